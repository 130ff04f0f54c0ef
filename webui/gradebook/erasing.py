"""Keeps classmates' marks as they are when a student is erased, and takes the name out of what is kept."""

from collections.abc import Callable
from typing import Any

from django.dispatch import receiver

from ..courses.mentions import kept_apart
from ..models import Course, Student
from ..routing import course_parts
from .items import Sources
from .models import Override, RoundRecord


@receiver(course_parts.erasing)
def erase_mentions(
    course: Course, students: list[Student], clean: Callable[[Any], Any] | None = None, **_: Any
) -> None:
    if clean is None:
        return
    _keep_places(course, students)
    for number, note in Override.objects.filter(student__course=course).values_list("pk", "note"):
        if clean(note) != note:
            Override.objects.filter(pk=number).update(note=clean(note))
    for number, scores in RoundRecord.objects.filter(round__market__course=course).values_list("pk", "scores"):
        if renamed := kept_apart({team for *_score, team in scores}, clean):
            cleaned = [[*score, renamed.get(team, team)] for *score, team in scores]
            RoundRecord.objects.filter(pk=number).update(scores=cleaned)


def _keep_places(course: Course, students: list[Student]) -> None:
    sources = Sources(course, [])
    erased, student_of = sources.erased, sources.student_of_seat
    erased.seats += [[seat for seat, owner in student_of.items() if owner == one.pk] for one in students]
    erased.first_joined = sources.first_joined
    erased.save()
