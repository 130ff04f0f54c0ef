"""Homework's part in a course: its tab, what is due on a student's page, the export and a copy."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from django.dispatch import receiver
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ..models import Course, Student
from ..routing import course_parts
from . import export, summaries
from .assignments import Terms, published_in
from .marks import close_overdue, mark_of
from .models import Assignment

course_parts.add_tab(_("Homework"), "assignments", order=20)
course_parts.exporter(export.files_of)


@course_parts.student_sections.add("homework/due.html", order=20)
def what_is_due(student: Student) -> dict[str, object]:
    assignments, now = list(published_in(student.course).defer("lessons", "case_document")), timezone.now()
    for unfinished in student.attempts.filter(finished=None).select_related("assignment"):
        close_overdue(unfinished.assignment)
    made = defaultdict(list)
    for attempt in student.attempts.prefetch_related("answers", "assignment"):
        made[attempt.assignment_id].append(attempt)
    extensions = {one.assignment_id: one for one in student.extensions.all()}
    groups: dict[str, list[dict[str, Any]]] = {"current": [], "coming": [], "past": []}
    for assignment in assignments:
        mark = mark_of(assignment, made[assignment.pk], Terms.of(assignment, extensions.get(assignment.pk)))
        is_current = mark.open_attempt or assignment.opens <= now < mark.due
        groups["current" if is_current else "coming" if now < assignment.opens else "past"].append(
            {
                "assignment": assignment,
                "due": mark.due,
                "extended": mark.terms.extended,
                "status": summaries.status_of(mark),
                "mark": summaries.percent(mark.fraction),
                "to_do": bool(mark.open_attempt or not mark.counted),
            }
        )
    groups["current"].sort(key=lambda row: (not row["to_do"], row["due"]))
    groups["past"].reverse()
    return dict(groups)


@receiver(course_parts.copied)
def copy_assignments(original: Course, course: Course, **_: Any) -> None:
    """As drafts, since they still have the old term's dates."""
    for assignment in Assignment.objects.filter(course=original):
        assignment.pk, assignment.course, assignment.published = None, course, False
        assignment.save()


@receiver(course_parts.erasing)
def erase_mentions(course: Course, clean: Callable[[str], str] | None = None, **_: Any) -> None:
    """An assignment may have been written for one student."""
    if clean is None:
        return
    for number, title, instructions in course.assignments.values_list("pk", "title", "instructions"):
        course.assignments.filter(pk=number).update(title=clean(title), instructions=clean(instructions))
