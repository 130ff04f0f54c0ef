"""An assignment's marks, as the homework gives them."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property

from django.db.models import Count, Q
from django.urls import reverse
from django.utils import timezone

from ..homework.assignments import Terms, published_in
from ..homework.marks import Mark, close_overdue, fraction_of, mark_of, marks_for, open_alerts_in
from ..homework.models import Assignment, Attempt, Extension
from ..models import Student
from .items import Item, Sources, Status
from .models import Category


class AssignmentItem(Item):
    category = Category.ASSIGNMENTS
    template = "gradebook/evidence/assignment.html"

    def __init__(self, sources: Sources, assignment: Assignment) -> None:
        super().__init__(sources, assignment_key(assignment.pk), assignment.title, assignment.due)
        self.assignment = assignment
        self.attempts: defaultdict[int | None, list[Attempt]] = defaultdict(list)
        # For each attempt at questions that is in, the share that it had right.
        self.shares: defaultdict[int | None, list[Fraction]] = defaultdict(list)
        self.finish_times: defaultdict[int | None, list[dt.datetime | None]] = defaultdict(list)
        self.extensions: dict[int, Extension] = {}
        # A course that was dated from a past week has assignments that nobody could have done.
        before_the_roster = sources.first_joined is not None and assignment.due < sources.first_joined
        self._nobody_could = before_the_roster and not assignment.attempts.filter(student__isnull=False).exists()

    def earned(self, student: Student) -> Fraction | Status:
        if shares := self.shares[student.pk]:
            return max(shares) if self.assignment.counts == Assignment.Counts.BEST else shares[-1]
        terms = Terms.of(self.assignment, self.extensions.get(student.pk))
        mark = mark_of(self.assignment, self.attempts[student.pk], terms)
        if mark.fraction is None:
            return Status.PENDING
        if mark.counted:
            return mark.fraction
        too_late = self.sources.joined_after(student, mark.due) or (self._nobody_could and mark.due < student.joined)
        return Status.JOINED_LATER if too_late else Status.MISSED

    def open_alerts(self, student: Student) -> int:
        return open_alerts_in(self.attempts[student.pk])

    def handed_in(self, student_id: int) -> dt.datetime | None:
        """When the attempt that counts came in."""
        if shares := self.shares[student_id]:
            is_best = self.assignment.counts == Assignment.Counts.BEST
            return self.finish_times[student_id][shares.index(max(shares)) if is_best else -1]
        terms = Terms.of(self.assignment, self.extensions.get(student_id))
        counted = mark_of(self.assignment, self.attempts[student_id], terms).counted
        return counted.finished if counted else None

    @cached_property
    def marks(self) -> dict[int, Mark]:
        """With every attempt and answer, and so slow for a whole class."""
        return marks_for(self.assignment, [student.pk for student in self.sources.students])

    @property
    def address(self) -> str:
        return reverse("assignment", args=[self.assignment.course_id, self.assignment.pk])

    @property
    def shown_to_students(self) -> bool:
        return self.assignment.opens <= timezone.now()

    def evidence(self, student: Student) -> dict[str, object]:
        mark = self.marks[student.pk]
        attempts = [(one, fraction_of(one) if one.finished else None) for one in mark.attempts]
        return {"attempts": attempts, "counted": mark.counted, "due": mark.due}


def assignment_key(assignment_id: int) -> str:
    return f"assignment-{assignment_id}"


def assignment_items(sources: Sources) -> Iterator[Item]:
    """The database counts the right answers, since a term has too many for `marks_for` to load each one."""
    items = {one.pk: AssignmentItem(sources, one) for one in published_in(sources.course)}
    theirs = Q(assignment__in=list(items), student__isnull=False)
    if sources.only is not None:
        theirs &= Q(student__in=sources.only)
    attempts = Attempt.objects.filter(theirs).order_by("number")
    for unfinished in set(attempts.filter(finished=None).values_list("assignment", flat=True)):
        close_overdue(items[unfinished].assignment)
    marked_by_answers = Q(assignment__case="", finished__isnull=False)
    counts = attempts.filter(marked_by_answers).annotate(
        right=Count("answers", filter=Q(answers__right=True)), asked=Count("answers")
    )
    rows = counts.values_list("assignment", "student", "right", "asked", "finished")
    for assignment, student, right, asked, finished in rows:
        items[assignment].finish_times[student].append(finished)
        items[assignment].shares[student].append(Fraction(right, asked or 1))
    for attempt in attempts.exclude(marked_by_answers):
        attempt.assignment = items[attempt.assignment_id].assignment
        items[attempt.assignment_id].attempts[attempt.student_id].append(attempt)
    for extension in Extension.objects.filter(theirs):
        items[extension.assignment_id].extensions[extension.student_id] = extension
    return iter(items.values())
