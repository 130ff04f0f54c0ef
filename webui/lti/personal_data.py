"""This feature's part in a course's export and in its erasure."""

from collections.abc import Iterator
from typing import Any

import msgspec
from django.dispatch import receiver

from exchange_sim.files.identities import Directory

from ..models import Course, Student
from ..routing import course_parts
from .matching import identity_of
from .models import CourseLink, Learner, Score


@course_parts.exporter
def _files(course: Course) -> Iterator[tuple[str, bytes]]:
    link = CourseLink.objects.filter(course=course).values("platform__issuer", "deployment_id", "context_id", "title")
    people = course.learners.order_by("pk").values("issuer", "sub", "student", "name", "email", "sourced_id", "left")
    scores = Score.objects.filter(learner__course=course).order_by("pk")
    if link or people:
        exported: dict[str, Any] = {
            "course": link.first(),
            "people": list(people),
            "grades": [
                {
                    "student": score.learner.student_id,
                    "column": str(score.column),
                    "percent": score.percent,
                    "accepted": score.next_try is None,
                    "timestamp": score.timestamp,
                }
                for score in scores.select_related("learner", "column__assignment")
            ],
        }
        yield "learning-system.json", msgspec.json.format(msgspec.json.encode(exported))


@receiver(course_parts.erasing)
def _erase_unmatched(course: Course, students: list[Student], **_: Any) -> None:
    """A matched learner goes with their student. One who was never matched may hold the same name or ids.

    If the system may still list them, its roster stops adding students.
    """
    unmatched: Directory[Learner] = Directory()
    for learner in course.learners.filter(student=None):
        unmatched.add(learner, identity_of(learner))
    for student in students:
        found = unmatched.sharing(student.identity, across_kinds=True) + unmatched.namesakes(student.identity)
        namesakes = course.learners.filter(pk__in=[match.entry.pk for match in found])
        if namesakes.exists() or student.learners.filter(left=False).exists():
            CourseLink.objects.filter(course=course).update(roster_adds=False)
        namesakes.delete()


@course_parts.erase_course_sections.add("lti/erase_course.html", order=10)
def _course_warning(course: Course) -> course_parts.Context:
    link = CourseLink.objects.filter(course=course).first()
    return {"system": link.platform.name} if link else None


@course_parts.erase_student_sections.add("lti/erase_student.html", order=10)
def _student_warning(student: Student) -> course_parts.Context:
    return _course_warning(student.course)
