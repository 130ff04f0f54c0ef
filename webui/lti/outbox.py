"""Compares the gradebook with what the learning system has been sent, and puts each difference in the outbox.

A grade can change with no event, as when a due time passes. So events only bring the next comparison forward.
"""

import datetime as dt
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models.signals import post_delete, post_save
from django.dispatch import receiver
from django.utils import timezone

from ..gradebook.assignments import AssignmentItem, assignment_key
from ..gradebook.exports import rounded_percent
from ..gradebook.grades import Gradebook, gradebook_of
from ..gradebook.models import Grading, ItemSetting, Override
from ..homework.models import Assignment
from ..homework.signals import mark_changed
from .models import Column, CourseLink, Score

WHILE_IN_USE = dt.timedelta(minutes=5)
AFTERWARDS = dt.timedelta(days=1)


class Wanted(NamedTuple):
    percent: Decimal | None
    submitted: dt.datetime | None = None


def fill(link: CourseLink) -> None:
    # Set first, so that a change while the gradebook is being read brings it forward again.
    pause = WHILE_IN_USE if link.is_in_use else AFTERWARDS
    CourseLink.objects.filter(pk=link.pk).update(grades_due=timezone.now() + pause)
    if not link.columns.exists():
        return
    book = gradebook_of(link.course)
    learners = dict(link.learners().filter(student__removed=False).values_list("student", "pk"))
    for column in link.columns.all():
        wanted = _wanted(book, column)
        _store(column, {learner: wanted[student] for student, learner in learners.items() if student in wanted})


def _wanted(book: Gradebook, column: Column) -> dict[int, Wanted]:
    """By student's id. An assignment that is not published has no grades."""
    if column.assignment_id is None:
        return {student: Wanted(rounded_percent(grade.fraction)) for student, grade in book.grades.items()}
    item = book.items.get(assignment_key(column.assignment_id))
    if not isinstance(item, AssignmentItem):
        return {}
    return {
        student: Wanted(rounded_percent(grade.marks[item.key].fraction), item.handed_in(student))
        for student, grade in book.grades.items()
    }


def _store(column: Column, wanted: dict[int, Wanted]) -> None:
    stored, now = {score.learner_id: score for score in column.scores.all()}, timezone.now()
    changed = []
    for learner, (percent, submitted) in wanted.items():
        score = stored.get(learner) or Score(column=column, learner_id=learner)
        if score.percent != percent:
            # A grade that is being refused keeps its pause.
            changed.append(
                Score(
                    column=column,
                    learner_id=learner,
                    percent=percent,
                    submitted=submitted,
                    next_try=score.next_try or now,
                )
            )
    # The system would refuse for ever the grade of a student who has left. It is made again if they come back.
    unwanted = [score.pk for learner, score in stored.items() if score.next_try and learner not in wanted]
    if changed or unwanted:
        with transaction.atomic():
            Score.objects.filter(pk__in=unwanted).delete()
            Score.objects.bulk_create(
                changed,
                update_conflicts=True,
                unique_fields=["column", "learner"],
                update_fields=["percent", "submitted", "next_try"],
            )


def compare_soon(course_id: int) -> None:
    links = CourseLink.objects.filter(course=course_id, grades_due__gt=timezone.now())
    # Most courses have no link, and an update would take SQLite's write lock even so.
    if links.exists():
        links.update(grades_due=timezone.now())


@receiver(mark_changed)
def _mark_changed(assignment: Assignment, **_: Any) -> None:
    compare_soon(assignment.course_id)


@receiver(post_save, sender=Override)
def _overridden(instance: Override, **_: Any) -> None:
    transaction.on_commit(partial(compare_soon, instance.student.course_id))


@receiver([post_save, post_delete], sender=Grading)
@receiver([post_save, post_delete], sender=ItemSetting)
def _grading_changed(instance: Grading | ItemSetting, **_: Any) -> None:
    transaction.on_commit(partial(compare_soon, instance.course_id))
