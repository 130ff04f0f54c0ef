"""The ready course's part in a course: its tab, this week on both pages, the export and a copy."""

from collections.abc import Iterator
from typing import Any

import msgspec
from django.dispatch import receiver
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ...models import Course, Student
from ...routing import course_parts

# Its receiver copies the assignments, so it must be connected before the one here.
from .. import course_parts as homework_parts  # noqa: F401
from .models import Schedule, Week
from .pages import dated_row
from .scheduling import this_week, title_of, weeks_of

course_parts.add_tab(_("Ready course"), "ready_course", order=15)


@course_parts.student_sections.add("ready_course/this_week.html", order=15)
def current_week(student: Student) -> dict[str, object] | None:
    week = this_week(student.course)
    return {"title": title_of(week), "aim": week.plan.aim} if week else None


@course_parts.overview_sections.add("ready_course/next_class.html", order=5)
def next_class(course: Course) -> dict[str, object] | None:
    """Today's class or the next one. A course that has nothing yet is offered the ready course."""
    weeks = weeks_of(course)
    if week := weeks.filter(day__gte=timezone.localdate(timezone=course.zone)).first():
        return {"course": course, "row": dated_row(week)}
    return None if weeks.exists() or course.assignments.exists() else {"course": course}


@course_parts.exporter
def files_of(course: Course) -> Iterator[tuple[str, bytes]]:
    weeks = [
        {"title": title_of(week), "day": week.day, "assignments": [one.pk for one in week.assignments.all()]}
        | {"market": week.market and week.market.code}
        for week in weeks_of(course)
    ]
    if weeks:
        yield "weeks.json", msgspec.json.format(msgspec.json.encode(weeks))


@receiver(course_parts.copied)
def copy_weeks(original: Course, course: Course, **_kwargs: Any) -> None:
    """With the old term's dates, which the instructor then changes all at once."""
    if (schedule := Schedule.objects.filter(course=original).first()) is None:
        return
    # The copies were made in this order, and keep the due times by which it goes.
    copies = dict(zip(original.assignments.all(), course.assignments.all(), strict=True))
    weeks = list(schedule.weeks.prefetch_related("assignments"))
    schedule.pk, schedule.course = None, course
    schedule.save()
    for week in weeks:
        copy = Week.objects.create(schedule=schedule, number=week.number, key=week.key, day=week.day)
        copy.assignments.set([copies[one] for one in week.assignments.all()])
