"""Making an assignment, and the terms on which one student has it."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from exchange_sim.cases import Case
from exchange_sim.cases.documents import as_json
from exchange_sim.exercises import TOPICS

from ..models import Course, Student
from .content import copy_lessons
from .models import Assignment, Attempt, Extension


def create_assignment(
    course: Course,
    title: str,
    opens: dt.datetime,
    due: dt.datetime,
    *,
    lessons: Sequence[str] = (),
    exercises: Mapping[str, int] | None = None,
    case: Case | None = None,
    **fields: Any,
) -> Assignment:
    """Takes lessons by slug and a count of exercises by topic, or else a case. `fields` are any others of the model.

    It is a draft unless `published` is given.
    """
    if bool(lessons or exercises) == bool(case):
        raise ValueError("An assignment has either lessons and exercises, or a case.")
    if unknown := set(exercises or ()) - TOPICS.keys():
        raise ValueError(f"There is no such topic: {', '.join(sorted(unknown))}.")
    if due <= opens:
        raise ValueError("An assignment opens before it is due.")
    return Assignment.objects.create(
        course=course,
        title=title,
        opens=opens,
        due=due,
        lessons=copy_lessons(lessons),
        topics=[topic for topic, count in (exercises or {}).items() for _ in range(count)],
        case=case.key if case else "",
        case_document=as_json(case.document) if case else "",
        **fields,
    )


def published_in(course: Course) -> QuerySet[Assignment]:
    return Assignment.objects.filter(course=course, published=True)


@dataclass(frozen=True)
class Terms:
    """A student's due time and attempts, with any extension."""

    due: dt.datetime
    attempts: int
    # They are better than the class's.
    extended: bool = False

    @classmethod
    def of(cls, assignment: Assignment, extension: Extension | None) -> "Terms":
        if extension is None:
            return cls(assignment.due, assignment.attempts_allowed)
        # An extension never leaves a student with less time than the class.
        due = max(extension.due or assignment.due, assignment.due)
        extended = due > assignment.due or extension.extra_attempts > 0
        return cls(due, assignment.attempts_allowed + extension.extra_attempts, extended)

    def attempts_left(self, made: Sequence[Attempt]) -> int:
        """An attempt that was cut short by a due time is given back if that time has been put off since."""
        used = sum(not (one.timed_out and one.finished and one.finished < self.due) for one in made)
        return max(self.attempts - used, 0)


def terms_for(assignment: Assignment, student: Student | int) -> Terms:
    return Terms.of(assignment, assignment.extensions.filter(student=student).first())
