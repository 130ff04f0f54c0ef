from fractions import Fraction

import pytest
from django.utils import timezone

from exchange_sim.cases import CASES
from exchange_sim.engine.prices import DOLLAR
from tests.web.homework.conftest import HOUR
from webui.homework.marks import marks_for
from webui.homework.signals import mark_changed


def attempt(assignment, student, *rights, finished=True, **fields):
    number = assignment.attempts.filter(student=student).count() + 1
    made = assignment.attempts.create(
        student=student, number=number, finished=timezone.now() if finished else None, **fields
    )
    for position, right in enumerate(rights, 1):
        made.answers.create(number=position, topic="pro-rata", right=right)
    return made


@pytest.mark.parametrize(("counts", "fraction", "number"), [("best", Fraction(1), 1), ("last", Fraction(1, 2), 2)])
def test_the_best_or_the_last_attempt_counts_and_never_one_that_is_open(taught, counts, fraction, number):
    assignment, ada = taught.assign(exercises={"pro-rata": 2}, counts=counts), taught.course.students.create(name="Ada")
    attempt(assignment, ada, True, True)
    attempt(assignment, ada, True, False)
    attempt(assignment, ada, False, False, finished=False)

    mark = marks_for(assignment)[ada.pk]

    assert (mark.fraction, mark.counted.number) == (fraction, number)


def test_the_due_time_takes_in_what_was_saved_and_spares_an_extension(taught, django_capture_on_commit_callbacks):
    assignment = taught.assign(due=-HOUR, exercises={"pro-rata": 2})
    ada, ben, cy, dee = (taught.course.students.create(name=name) for name in ("Ada", "Ben", "Cy", "Dee"))
    for student in (ada, ben):
        attempt(assignment, student, True, False, finished=False)
    for student in (ben, dee):
        assignment.extensions.create(student=student, due=timezone.now() + HOUR)
    told = []

    def receiver(students, **_):
        told.extend(students)

    mark_changed.connect(receiver)
    with django_capture_on_commit_callbacks(execute=True):
        marks = marks_for(assignment)

    assert [marks[one.pk].fraction for one in (ada, ben, cy, dee)] == [Fraction(1, 2), None, 0, None]
    assert told == [ada.pk]


@pytest.mark.parametrize(
    ("marking", "expected"),
    [("participation", [1, 1, 1, 0]), ("threshold", [0, 0, 1, 0]), ("scale", [0, Fraction(1, 2), 1, 0])],
)
def test_a_score_becomes_a_mark_but_not_without_a_trade(taught, marking, expected):
    assignment = taught.assign(case=CASES["agency"], marking=marking, zero_at=-300 * DOLLAR, full_at=-100 * DOLLAR)
    for dollars, traded in ((-301, True), (-200, True), (-100, True), (0, False)):
        attempt(assignment, taught.course.students.create(name="Ada"), score=dollars * DOLLAR, traded=traded)

    assert [mark.fraction for _, mark in sorted(marks_for(assignment).items())] == expected


def test_a_student_is_told_of_their_extension_and_sees_the_mark_as_the_gradebook_has_it(taught):
    assignment, ada, ben = taught.assign(exercises={"pro-rata": 3}), *map(taught.student, "AB")
    assignment.extensions.create(student=ada.student, due=timezone.now() + 2 * HOUR)
    attempt(assignment, ada.student, True, True, False)

    for path in (f"/c/{taught.course.pk}/", f"/c/{taught.course.pk}/homework/{assignment.pk}/"):
        assert ["You have an extension" in one.get(path).text for one in (ada, ben)] == [True, False]
    assert "66.67%" in ada.get(path).text
