"""A course's roster: importing a class list, and changes to one student. No change here loses a code or a mark."""

import unicodedata
from collections.abc import Collection, Sequence
from typing import NamedTuple

from django.db import transaction
from django.db.models import TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from exchange_sim.files import rosters
from exchange_sim.files.rosters import LONGEST, MOST_STUDENTS

from .. import jobs
from ..access.courses import seat_class
from ..access.members import LARGE_CLASS
from ..access.seats import clean_name
from ..core.problems import ProblemError
from ..models import Course, Student
from ..models.bulk import Rows, plan_then_write
from ..models.people import new_personal_code
from ..roster import seat_changes
from ..roster.class_lists import Placement, placed_among
from ..roster.identifiers import replace_identifiers
from . import matching, seats


class Changes(NamedTuple):
    added: list[Student]
    changed: list[Student]
    new_team: set[Student]
    returned: list[Student]


def is_large(course_id: int) -> bool:
    """Whether listing the course's students is heavy work."""
    return Student.objects.filter(course=course_id).count() > LARGE_CLASS


def placed(course: Course, rows: Sequence[rosters.Student]) -> list[Placement[Student]]:
    """A dropped student is found too, and so comes back with their code and their marks."""
    return placed_among(course.students.order_by("name", "id"), rows, lambda student: not student.removed)


def missing_from(course: Course, placements: Sequence[Placement[Student]]) -> list[Student]:
    listed = {one.seat for one in placements}
    return [student for student in course.roster() if student not in listed]


def enrol(course: Course, rows: Sequence[rosters.Student]) -> Changes:
    """All or nothing. Students whom the list leaves out stay, since it may be the list of one section."""
    # As text, because decoding the identifiers would take longer than all the writing.
    stored = course.students.order_by("id").values_list(
        "id", "removed", "name", "team", Cast("identifiers", TextField())
    )
    changes, _rows = plan_then_write(
        lock=Course.objects.filter(pk=course.pk),
        depends_on=[stored],
        plan=lambda: _plan(course, rows),
        write=lambda planned: planned[1].save(),
    )
    seats.update(changes.changed, changes.new_team)
    seats.reopen(changes.returned)
    seat_everyone(course)
    return changes


def _plan(course: Course, rows: Sequence[rosters.Student]) -> tuple[Changes, Rows]:
    changes = Changes([], [], set(), [])
    for row, found, _by_name in jobs.counted(placed(course, rows), _("Enrolling the students…")):
        if row.fault:
            why = _("Row %(row)d: %(fault)s Nothing was imported.") % {"row": row.row, "fault": row.fault}
            raise ProblemError("bad_file", why, "file")
        _take_row(found or Student(course=course), row, changes)
    _check_size(course, len(changes.added) + len(changes.returned))
    return changes, Rows(Student, [*changes.added, *changes.changed], [*seats.LISTED, "team", "removed"])


def _take_row(student: Student, row: rosters.Student, changes: Changes) -> None:
    name, team, identifiers, removed = student.name, student.team, student.identifiers, student.removed
    student.name, student.team, student.removed = row.name, row.team or team, False
    student.identify([*row.identifiers, *student.known_as])
    if student.pk is None:
        changes.added.append(student)
    elif (student.name, student.team, student.identifiers, False) != (name, team, identifiers, removed):
        changes.changed.append(student)
        if student.team != team:
            changes.new_team.add(student)
        if removed:
            changes.returned.append(student)


def save(student: Student, *, name: str, student_id: str, email: str, team: str) -> None:
    """Adds a student, or changes one."""
    course, old_team = student.course, student.team
    student.name, student.team = clean_name(name), _clean_team(team)
    with transaction.atomic():
        Course.objects.select_for_update().get(pk=course.pk)
        others = list(course.students.exclude(pk=student.pk or 0))
        replace_identifiers(student, others, student_id, email)
        if not student.identifiers and any(one.identity.name == student.identity.name for one in others):
            why = _("The course has a student of this name. Give a student ID or an email, to tell them apart.")
            raise ProblemError("taken", why, "student_id", status=409)
        student.save(update_fields=[*seats.LISTED, "team"] if student.pk else None)
        _check_size(course)
    seats.update([student], [student] if student.team != old_team else [])
    seat_everyone(course)


def renew_code(student: Student) -> None:
    """The old code stops working, with the browsers that it signed in and the keys and codes of the student's seats."""
    student.personal_code = new_personal_code()
    student.save(update_fields=["personal_code"])
    for seat in seats.seats_of([student]):
        seat_changes.renew_code(seat)


def drop(students: Collection[Student]) -> None:
    Student.objects.filter(pk__in=[student.pk for student in students]).update(removed=True)
    seats.close(students)


def restore(student: Student) -> None:
    with transaction.atomic():
        Student.objects.filter(pk=student.pk).update(removed=False)
        _check_size(student.course)
    seats.reopen([student])
    seat_everyone(student.course)


def seat_everyone(course: Course) -> None:
    """A seat that was in a market before its student was in the course is found by its ids."""
    for market in jobs.counted(course.class_markets(), _("Seating the students…")):
        found = matching.proposals(course, market)
        matching.link(market, {one.seat: one.student for one in found if one.student and not one.by_name})
        if not market.archived:
            seat_class(market)


def _clean_team(team: str) -> str:
    team = " ".join(unicodedata.normalize("NFC", team).split())
    if len(team) > LONGEST or any(unicodedata.category(character) in ("Cc", "Cs") for character in team):
        raise ProblemError("bad_name", _("A name is at most 60 characters of ordinary text."), "team")
    return team


def _check_size(course: Course, more: int = 0) -> None:
    if course.roster().count() + more > MOST_STUDENTS:
        why = ngettext("A course has at most %d student.", "A course has at most %d students.", MOST_STUDENTS)
        raise ProblemError("too_many", why % MOST_STUDENTS)
