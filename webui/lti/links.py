"""Connects an instructor's account and a course to a learning system, and notes what each launch tells of them."""

import secrets

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.text import slugify

from ..homework.models import Assignment
from ..models import Course
from .claims import Launch, Person
from .models import Column, CourseLink, Instructor, Platform, Score


def link_of(launch: Launch) -> CourseLink | None:
    links = CourseLink.objects.select_related("course", "platform").filter(platform=launch.platform_id)
    return links.filter(deployment_id=launch.deployment_id, context_id=launch.context_id).first()


def account_of(platform: Platform, person: Person) -> User | None:
    known = Instructor.objects.filter(issuer=platform.issuer, sub=person.sub).select_related("user").first()
    return known.user if known else None


def connect_account(platform: Platform, person: Person, user: User | None) -> User:
    """With no `user`, makes an account that has no password. An account is never found by its name or its email."""
    # Colleagues add each other to a course by email, so one that its owner could have made up is not kept.
    email = person.email if platform.trusts_emails else ""
    user = user or User.objects.create_user(_free_username(person), email, first_name=person.name)
    Instructor.objects.create(issuer=platform.issuer, sub=person.sub, user=user)
    return user


def _free_username(person: Person) -> str:
    """The random end keeps anyone from taking a name that passes for a colleague's."""
    return f"{slugify(person.name)[:40] or 'instructor'}-{secrets.token_hex(3)}"


def linkable(user: User | None) -> QuerySet[Course]:
    return user.courses.filter(lti_link=None).order_by("-id") if user else Course.objects.none()


def connect_course(launch: Launch, course: Course, *, course_grade: bool) -> CourseLink:
    link = CourseLink.objects.create(
        course=course, platform_id=launch.platform_id, deployment_id=launch.deployment_id, context_id=launch.context_id
    )
    if course_grade:
        link.columns.create()
    return link


def assignment_of(link: CourseLink, launch: Launch) -> Assignment | None:
    """A course that was copied in the system still names the first course's assignments, which have the same titles."""
    if not (launch.assignment.isdecimal() and len(launch.assignment) < 16):
        return None
    named = Assignment.objects.filter(pk=int(launch.assignment)).first()
    if named and named.course_id == link.course_id:
        return named
    namesakes = list(link.course.assignments.filter(title=named.title if named else launch.link_title))
    return namesakes[0] if len(namesakes) == 1 else None


@transaction.atomic
def note_launch(link: CourseLink, launch: Launch) -> None:
    """Keeps the addresses of the system's services. Nothing calls them here, and each call checks its own."""
    stored = CourseLink.objects.select_for_update().get(pk=link.pk)
    now = stored.launched = timezone.now()
    if launch.members_url not in ("", stored.members_url) or stored.roster_due is None:
        stored.roster_due = now
    if _note_column(link, launch) or launch.line_items_url not in ("", stored.line_items_url):
        stored.grades_due = now
    stored.title = launch.context_title or stored.title
    stored.members_url = launch.members_url or stored.members_url
    stored.line_items_url = launch.line_items_url or stored.line_items_url
    stored.scopes = launch.scopes or stored.scopes
    stored.save()


def _note_column(link: CourseLink, launch: Launch) -> bool:
    """Whether there is anything new. A graded link to the course itself is the column for the course grade."""
    assignment, url = assignment_of(link, launch), launch.line_item_url
    if launch.deep_linking or (launch.assignment and not assignment):
        return False
    columns = link.columns.filter(assignment=assignment)
    if url and columns.filter(url=url).exists():
        return False
    if not url and (assignment is None or columns.filter(may_create=True).exists()):
        return False
    if url:
        # The instructor has pointed this link at something else.
        link.columns.filter(url=url).delete()
    if columns.filter(url="").update(url=url, may_create=True):
        Score.objects.filter(column__in=columns).exclude(next_try=None).update(next_try=timezone.now())
    elif assignment and (url or not columns.exists()):
        Column.objects.create(link=link, assignment=assignment, url=url)
    else:
        return False
    return True
