"""The gradebook's part in a course: its tabs, the marks on a student's page, the export and a copy."""

from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from ..models import Course, Market, Student
from ..routing import course_parts
from . import exports
from .grades import gradebook_of
from .models import Grading
from .moved_markets import count_past_rounds

course_parts.add_tab(_("Grades"), "gradebook", order=30)
course_parts.add_tab(_("Mistakes"), "class_mistakes", order=40)
course_parts.exporter(exports.files_of)


@course_parts.student_sections.add("gradebook/section.html", order=30)
def marks(student: Student) -> dict[str, object]:
    """A whole class opens this page on its way to a live market, so it waits for no round to be read."""
    return {"grade": gradebook_of(student.course, [student.pk], fresh=False).grades[student.pk]}


@receiver(course_parts.copied)
def copy_grading(original: Course, course: Course, **_: Any) -> None:
    if grading := Grading.objects.filter(course=original).first():
        grading.pk, grading.course = None, course
        grading.save()


@receiver(course_parts.moved_in)
def mark_moved_market(market: Market, past_counts: bool, **_: Any) -> None:
    count_past_rounds(market, counts=past_counts)
