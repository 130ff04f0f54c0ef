"""Takes an erased student's name out of what the gradebook keeps about their classmates."""

from collections.abc import Callable
from typing import Any

from django.dispatch import receiver

from ..models import Course
from ..routing import course_parts
from .models import Override, RoundRecord


@receiver(course_parts.erasing)
def erase_mentions(course: Course, clean: Callable[[Any], Any] | None = None, **_: Any) -> None:
    if clean is None:
        return
    for number, note in Override.objects.filter(student__course=course).values_list("pk", "note"):
        if clean(note) != note:
            Override.objects.filter(pk=number).update(note=clean(note))
    # The scores hold the names of teams.
    for number, scores in RoundRecord.objects.filter(round__market__course=course).values_list("pk", "scores"):
        if clean(scores) != scores:
            RoundRecord.objects.filter(pk=number).update(scores=clean(scores))
