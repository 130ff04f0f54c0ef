"""The background work: rosters to read, and grades to work out and send."""

import logging

from django.db import OperationalError
from django.db.models import Q
from django.utils import timezone

from .. import jobs
from . import outbox, rosters, sending
from .failures import PlatformError, next_try
from .models import CourseLink, Score

log = logging.getLogger(__name__)

LONGEST_TURN_SECONDS = 300


@jobs.chore(seconds=2)
def serve_links() -> None:
    now = timezone.now()
    waiting = Score.objects.filter(next_try__lte=now).values("column__link")
    due = Q(grades_due__lte=now) | Q(pk__in=waiting) | (Q(roster_due__lte=now) & ~Q(members_url=""))
    for link_id in list(CourseLink.objects.filter(due, platform__enabled=True).values_list("pk", flat=True)):
        try:
            jobs.run(serve, link_id, seconds=LONGEST_TURN_SECONDS)
        except OperationalError:
            raise
        except jobs.JobError as error:
            if error.reason != "too_slow":
                raise
            log.warning("The work for a learning system took too long, and was stopped")
            _rest(link_id, PlatformError("unreachable"))
        except Exception:
            # One course's trouble must not stop the grades of the others.
            log.exception("The work for a learning system failed")
            _rest(link_id, PlatformError("error"))


def serve(link_id: int) -> None:
    if (link := CourseLink.objects.select_related("course", "platform").filter(pk=link_id).first()) is None:
        return
    if link.members_url and link.roster_due and link.roster_due <= timezone.now():
        rosters.read_roster(link)
    if CourseLink.objects.filter(pk=link_id, grades_due__lte=timezone.now()).exists():
        outbox.fill(link)
    sending.send_due(link)


def _rest(link_id: int, error: PlatformError) -> None:
    """Puts off whatever is still due, so that work that fails is not tried again at once."""
    link, now = CourseLink.objects.filter(pk=link_id), timezone.now()
    for tries in link.filter(roster_due__lte=now).exclude(members_url="").values_list("roster_tries", flat=True):
        link.update(roster_tries=tries + 1, roster_due=next_try(tries + 1), roster_failure=error.failure)
    sending.put_off(Score.objects.filter(column__link=link_id, next_try__lte=now), error)
