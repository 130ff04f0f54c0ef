"""An assignment's marks, as the homework gives them."""

from collections.abc import Iterator
from fractions import Fraction

from django.utils import timezone

from ..homework.assignments import published_in
from ..homework.marks import fraction_of, marks_for
from ..homework.models import Assignment
from ..models import Student
from .items import Item, Sources, Status
from .models import Category


class AssignmentItem(Item):
    category = Category.ASSIGNMENTS
    template = "gradebook/evidence/assignment.html"

    def __init__(self, sources: Sources, assignment: Assignment) -> None:
        super().__init__(sources, assignment_key(assignment.pk), assignment.title, assignment.due)
        self.assignment = assignment
        self.marks = marks_for(assignment, [student.pk for student in sources.students])
        # A course that was dated from a past week has assignments that nobody could have done.
        before_the_roster = sources.first_joined is not None and assignment.due < sources.first_joined
        self._nobody_could = before_the_roster and not assignment.attempts.filter(student__isnull=False).exists()

    def earned(self, student: Student) -> Fraction | Status:
        mark = self.marks[student.pk]
        if mark.fraction is None:
            return Status.PENDING
        if mark.counted:
            return mark.fraction
        too_late = self.sources.joined_after(student, mark.due) or (self._nobody_could and mark.due < student.joined)
        return Status.JOINED_LATER if too_late else Status.MISSED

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
    return (AssignmentItem(sources, assignment) for assignment in published_in(sources.course))
