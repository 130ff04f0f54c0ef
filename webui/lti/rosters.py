"""Reads a course's roster from its learning system."""

import datetime as dt
from contextlib import closing

from django.utils import timezone

from ..core.problems import ProblemError
from . import learners
from .claims import Person, member_of
from .client import Connector
from .failures import PlatformError, next_try
from .models import CourseLink

SCOPE = "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly"
MEDIA_TYPE = "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"
EVERY = dt.timedelta(hours=6)


def read_roster(link: CourseLink) -> None:
    """Changes nothing unless every page has been read."""
    stored = CourseLink.objects.filter(pk=link.pk)
    # Someone who comes in while the pages are being read may not be on them.
    known = set(link.learners().values_list("sub", flat=True))
    try:
        students = _students(link)
        _admit(link, students)
    except PlatformError as error:
        error.log("roster", link.platform.name, link.course_id)
        tries = link.roster_tries + 1
        stored.update(roster_tries=tries, roster_failure=error.failure, roster_due=link.later(next_try(tries)))
        return
    # A course that has ended in the system may list nobody.
    if students:
        learners.drop(link, known - {student.sub for student in students})
    now = timezone.now()
    stored.update(
        roster_tries=0,
        roster_failure=[],
        roster_read=now,
        roster_empty=not students,
        roster_due=link.later(now + EVERY),
    )
    link.platform.note_success()


def _admit(link: CourseLink, students: list[Person]) -> None:
    # Asked afresh, since a student may have been erased while the pages were being read.
    if CourseLink.objects.filter(pk=link.pk, roster_adds=False).exists():
        known = set(link.learners().values_list("sub", flat=True))
        students = [student for student in students if student.sub in known]
    try:
        learners.admit(link, students)
    except ProblemError as error:
        raise PlatformError("too_many") from error


def _students(link: CourseLink) -> list[Person]:
    people = []
    with closing(Connector(link.platform)) as connector:
        for page in connector.pages(SCOPE, link.members_url, MEDIA_TYPE):
            members = page.get("members") if isinstance(page, dict) else None
            if not (isinstance(members, list) and all(isinstance(member, dict) for member in members)):
                raise PlatformError("unreadable")
            people += [member_of(member) for member in members if member.get("status") in (None, "Active")]
    return [person for person in people if person.sub and person.role == "student"]
