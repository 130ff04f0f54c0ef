"""Each student's mark for an assignment, with what earned it."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from django.db import transaction
from django.db.models import F, Max, Q
from django.utils import timezone

from .assignments import Terms
from .models import Answer, Assignment, Attempt
from .signals import mark_changed


@dataclass(frozen=True)
class Mark:
    """`fraction` is from 0 to 1, and `counted` is the attempt that earned it.

    With no attempt in, it is 0 once the student's `due` time has passed. It is None before that, and while their first
    market is still waiting or running. `attempts` includes one that is not in, whose answers the student must not see.
    """

    fraction: Fraction | None
    counted: Attempt | None
    attempts: list[Attempt]
    terms: Terms

    @property
    def due(self) -> dt.datetime:
        return self.terms.due

    @property
    def open_attempt(self) -> Attempt | None:
        return next((one for one in self.attempts if one.finished is None), None)

    @property
    def open_alerts(self) -> int:
        return open_alerts_in(self.attempts)

    @property
    def answers(self) -> list[Answer]:
        """Those of the attempt that counts. Each has `right`, and a `topic` and `mistake` or a `lesson` and `step`."""
        return list(self.counted.answers.all()) if self.counted else []


def open_alerts_in(attempts: Iterable[Attempt]) -> int:
    """Every attempt's, since a ruling on one can make another count."""
    return sum(one.open_alerts or 0 for one in attempts)


def marks_for(assignment: Assignment, students: Collection[int] | None = None) -> dict[int, Mark]:
    """By student's id, for these students or else for all of the course's. The number of queries is fixed."""
    close_overdue(assignment)
    attempts = assignment.attempts.filter(student__isnull=False).prefetch_related("answers")
    if students is None:
        students = list(assignment.course.students.values_list("pk", flat=True))
    elif len(students) == 1:
        attempts = attempts.filter(student__in=students)
    made: defaultdict[int | None, list[Attempt]] = defaultdict(list)
    for attempt in attempts:
        made[attempt.student_id].append(attempt)
    extensions = {one.student_id: one for one in assignment.extensions.all()}
    return {pk: mark_of(assignment, made[pk], Terms.of(assignment, extensions.get(pk))) for pk in students}


def mark_of(assignment: Assignment, attempts: list[Attempt], terms: Terms) -> Mark:
    finished = [one for one in attempts if one.finished]
    if not finished:
        is_missed = not attempts and timezone.now() >= terms.due
        return Mark(Fraction(0) if is_missed else None, None, attempts, terms)
    counted = max(finished, key=fraction_of) if assignment.counts == Assignment.Counts.BEST else finished[-1]
    return Mark(fraction_of(counted), counted, attempts, terms)


def fraction_of(attempt: Attempt) -> Fraction:
    """What one attempt that is in has earned."""
    assignment = attempt.assignment
    if not assignment.case:
        answers = attempt.answers.all()
        return Fraction(sum(answer.right for answer in answers), len(answers) or 1)
    # Doing next to nothing scores about zero, which would pass any threshold that allows for a loss.
    if attempt.score is None or not attempt.took_part:
        return Fraction(0)
    if assignment.marking == Assignment.Marking.PARTICIPATION or attempt.score >= assignment.full_at:
        return Fraction(1)
    if assignment.marking == Assignment.Marking.THRESHOLD or attempt.score <= assignment.zero_at:
        return Fraction(0)
    return Fraction(attempt.score - assignment.zero_at, assignment.full_at - assignment.zero_at)


def close_overdue(assignment: Assignment | None = None) -> None:
    """Takes in the questions whose due time has passed, with the answers that were saved. Markets end by themselves."""
    now = timezone.now()
    if assignment and (assignment.case or now < assignment.due):
        return
    unfinished = Attempt.objects.filter(finished=None, student__isnull=False, assignment__case="")
    own_extension = Q(assignment__extensions__student=F("student"))
    overdue = (
        unfinished.filter(Q(assignment=assignment) if assignment else Q(assignment__due__lte=now))
        .annotate(extended=Max("assignment__extensions__due", filter=own_extension))
        .filter(Q(extended=None) | Q(extended__lte=now))
    )
    for late in Assignment.objects.filter(pk__in=set(overdue.values_list("assignment", flat=True))):
        _close(late, now)


@transaction.atomic
def _close(assignment: Assignment, now: dt.datetime) -> None:
    # Read again under the lock, since the instructor may be putting the due time off at this moment.
    assignment, closed = locked(assignment), []
    extensions = {one.student_id: one for one in assignment.extensions.all()}
    by_due = defaultdict(list)
    for student in assignment.attempts.filter(finished=None, student__isnull=False).values_list("student", flat=True):
        by_due[Terms.of(assignment, extensions.get(student)).due].append(student)
    for due, students in by_due.items():
        if due <= now:
            assignment.attempts.filter(finished=None, student__in=students).update(finished=due, timed_out=True)
            closed += students
    announce(assignment, closed)


def locked(assignment: Assignment) -> Assignment:
    """As it is now. Every change to an assignment or its attempts takes this lock first."""
    return Assignment.objects.select_for_update().get(pk=assignment.pk)


def announce(assignment: Assignment, students: Iterable[int | None] | None = None) -> None:
    """Sends `mark_changed` for these students, or for the whole course. A preview has no student, and sends nothing."""
    ids = list(filter(None, assignment.course.students.values_list("pk", flat=True) if students is None else students))
    if ids:
        transaction.on_commit(partial(mark_changed.send_robust, Assignment, assignment=assignment, students=ids))
