"""Copying the ready course into a course, dating it, and starting a week's market."""

from collections import Counter
from collections.abc import Iterator
from typing import Literal

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from exchange_sim.cases import CASES

from ...markets import lifecycle
from ...models import Course, Market
from ..assignments import create_assignment
from ..attempts import changing
from ..marks import announce
from ..models import Assignment
from .dates import WEEK, Term
from .models import Schedule, Week
from .plans import week_plans

QUESTION_ATTEMPTS = 2
CASE_ATTEMPTS = 3

Outcome = Literal["dated", "started", "past"]


def this_week(course: Course) -> Week | None:
    """A week runs for seven days from the day of its class."""
    today = timezone.localdate(timezone=course.zone)
    return weeks_of(course).filter(day__lte=today, day__gt=today - WEEK).first()


def weeks_of(course: Course) -> QuerySet[Week]:
    return Week.objects.filter(schedule__course=course)


def title_of(week: Week) -> str:
    return _("Week %(number)d: %(title)s") % {"number": week.number, "title": week.plan.title}


def schedule(course: Course, term: Term, *, publish: bool) -> Counter[Outcome]:
    """Copies the ready course, unless the course has it, and dates it. Counts what became of its assignments."""
    with transaction.atomic():
        # Locked, so that a second click makes no second copy.
        Course.objects.select_for_update().get(pk=course.pk)
        Course.objects.filter(pk=course.pk).update(time_zone=term.zone.key)
        dating = {"first_day": term.first_day, "due_weekday": term.due_weekday, "due_time": term.due_time}
        dating["breaks"] = [day.isoformat() for day in term.breaks]
        made, is_new = Schedule.objects.update_or_create(course=course, defaults=dating)
        for number, (key, day) in enumerate(zip(week_plans(), term.class_days(), strict=False), 1):
            week, _created = made.weeks.update_or_create(number=number, defaults={"key": key, "day": day})
            if is_new:
                week.assignments.set(list(_new_homework(course, week, term)))
    weeks = made.weeks.prefetch_related("assignments")
    return Counter(_date(one, week, term, publish) for week in weeks for one in week.assignments.all())


def _new_homework(course: Course, week: Week, term: Term) -> Iterator[Assignment]:
    homework, times = week.plan.homework, (term.opens(week.day), term.due(week.day))
    yield create_assignment(
        course,
        title_of(week),
        *times,
        lessons=homework.lessons,
        exercises=homework.exercises,
        # A lesson's questions are the same each time.
        attempts_allowed=QUESTION_ATTEMPTS if homework.exercises else 1,
    )
    if homework.solo:
        case = CASES[homework.solo]
        title = _("Week %(number)d, against bots: %(title)s") % {"number": week.number, "title": case.title}
        yield create_assignment(course, title, *times, case=case, attempts_allowed=CASE_ATTEMPTS)


def _date(assignment: Assignment, week: Week, term: Term, publish: bool) -> Outcome:
    """One that is past due is a draft, since every student would have missed it."""
    with changing(assignment) as assignment:
        if assignment.attempts.filter(student__isnull=False).exists():
            return "started"
        assignment.opens, assignment.due = term.opens(week.day), term.due(week.day)
        is_past = assignment.due <= timezone.now()
        assignment.published = (publish or assignment.published) and not is_past
        assignment.save(update_fields=["opens", "due", "published"])
        announce(assignment)
    return "past" if is_past else "dated"


def remove(course: Course) -> None:
    """Its markets stay, and so does homework that a student has started."""
    for assignment in course.assignments.filter(pk__in=weeks_of(course).values("assignments")):
        with changing(assignment) as locked:
            if not locked.attempts.filter(student__isnull=False).exists():
                locked.delete()
    Schedule.objects.filter(course=course).delete()


@transaction.atomic
def market_for(user: User, course: Course, week: Week) -> Market:
    """The week's market, which is made if it has none that is running in this course."""
    week = Week.objects.select_for_update().get(pk=week.pk)
    if (market := course.class_markets().filter(pk=week.market_id or 0, archived=False).first()) is None:
        market = week.market = lifecycle.create(user, title_of(week), week.plan.live_case, course)
        week.save(update_fields=["market"])
    return market
