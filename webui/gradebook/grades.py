"""Each student's marks and course grade, as exact fractions from 0 to 1. They are rounded only to be shown."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..jobs import JobError
from ..models import Course, Student
from .assignments import assignment_items
from .attendance import day_items
from .cases import case_items
from .items import Item, Sources, Status
from .models import COURSE_GRADE, Category, Grading, Override
from .polls import poll_items, questions_of


@dataclass(slots=True)
class Mark:
    """`fraction` is None for work that is excused, not due yet, or from before the student joined."""

    item: Item
    fraction: Fraction | None
    status: Status
    override: Override | None = None
    dropped: bool = False

    @property
    def counts(self) -> bool:
        return self.fraction is not None and not (self.dropped or self.item.setting.left_out)

    def evidence(self, student: Student) -> dict[str, object]:
        """The context of the page that shows what earned it."""
        return {
            "mark": self,
            "item": self.item,
            "earned": _mark(self.item, student, None),
            **self.item.evidence(student),
        }


class Part(NamedTuple):
    """One category of a student's grade. Its `share` is its weight among the categories in which they have marks."""

    category: Category
    marks: list[Mark]
    average: Fraction | None
    share: Fraction

    @property
    def points(self) -> Fraction:
        return (self.average or 0) * self.share


@dataclass
class Grade:
    """One student's. `marks` are by the item's key, and `fraction` is None until one of them counts."""

    student: Student
    marks: dict[str, Mark]
    parts: list[Part]
    override: Override | None

    @property
    def calculated(self) -> Fraction | None:
        return sum((part.points for part in self.parts), Fraction()) if any(one.share for one in self.parts) else None

    @property
    def fraction(self) -> Fraction | None:
        return self.override.fraction if self.override else self.calculated


class Gradebook(NamedTuple):
    """`items` are by key, in order of category and time. `grades` are by student's id, in order of name."""

    items: dict[str, Item]
    grades: dict[int, Grade]
    sources: Sources


def gradebook_of(course: Course, students: Collection[int] | None = None, *, fresh: bool = True) -> Gradebook:
    """For these students' ids, or else for the roster. The number of queries does not grow with the students.

    With `fresh`, a job first reads the rounds that have changed, which can raise `JobError`.
    """
    sources = Sources(course, students, fresh=fresh)
    questions = questions_of(sources)
    kinds = (
        assignment_items(sources),
        case_items(sources),
        poll_items(sources, questions),
        day_items(sources, questions),
    )
    items = [item for kind in kinds for item in sorted(kind, key=lambda item: item.when)]
    overrides: defaultdict[int, dict[str, Override]] = defaultdict(dict)
    for override in Override.objects.filter(student__course=course, undone=None):
        overrides[override.student_id][override.key] = override
    grades = {one.pk: _grade(one, items, sources.grading, overrides[one.pk]) for one in sources.students}
    return Gradebook({item.key: item for item in items}, grades, sources)


def gradebook_to_show(course: Course, students: Collection[int] | None = None) -> Gradebook:
    """A page can do with the rounds as they were last read, if no job is free. Grades that are sent away cannot."""
    try:
        return gradebook_of(course, students)
    except JobError:
        return gradebook_of(course, students, fresh=False)


def _grade(student: Student, items: Sequence[Item], grading: Grading, overrides: Mapping[str, Override]) -> Grade:
    marks = {item.key: _mark(item, student, overrides.get(item.key)) for item in items}
    grouped = {category: [one for one in marks.values() if one.item.category is category] for category in Category}
    averages = {category: _average(theirs, grading.drops.get(category, 0)) for category, theirs in grouped.items()}
    weights = {category: grading.weights[category] for category, average in averages.items() if average is not None}
    total = sum(weights.values()) or 1
    parts = [Part(one, grouped[one], averages[one], Fraction(weights.get(one, 0), total)) for one in Category]
    return Grade(student, marks, parts, overrides.get(COURSE_GRADE))


def _mark(item: Item, student: Student, override: Override | None) -> Mark:
    if override:
        return Mark(
            item, override.fraction, Status.EXCUSED if override.percent is None else Status.OVERRIDDEN, override
        )
    earned = item.earned(student)
    if isinstance(earned, Status):
        return Mark(item, Fraction(0) if earned is Status.MISSED else None, earned)
    return Mark(item, earned, Status.EARNED)


def _average(marks: Sequence[Mark], drop: int) -> Fraction | None:
    """Drops the lowest marks, but never the last one. Of equal marks, the one that weighs most is dropped first."""
    counted = [(one.fraction, one.item.setting.weight, one) for one in marks if one.fraction is not None and one.counts]
    if not counted:
        return None
    if drop := min(drop, len(counted) - 1):
        counted.sort(key=lambda one: (one[0], -one[1]))
        for _fraction, _weight, mark in counted[:drop]:
            mark.dropped = True
    kept = counted[drop:]
    return sum((fraction * weight for fraction, weight, _mark in kept), Fraction()) / sum(one[1] for one in kept)
