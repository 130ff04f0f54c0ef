"""A course's roster: importing a class list, and changes to one student."""

from collections.abc import Sequence

from django.db import transaction
from django.utils.translation import gettext as _

from exchange_sim.files import rosters

from ..access.courses import seat_class
from ..core.problems import ProblemError
from ..models import Course, Student
from ..roster.class_lists import Placement, placed_among


def placed(course: Course, rows: Sequence[rosters.Student]) -> list[Placement[Student]]:
    """A dropped student is found too, and so comes back with their code and their marks."""
    return placed_among(course.students.order_by("name", "id"), rows, lambda student: not student.removed)


@transaction.atomic
def enrol(course: Course, rows: Sequence[rosters.Student]) -> None:
    Course.objects.select_for_update().get(pk=course.pk)
    for row, found, _by_name in placed(course, rows):
        if row.fault:
            why = _("Row %(row)d: %(fault)s Nothing was imported.") % {"row": row.row, "fault": row.fault}
            raise ProblemError("bad_file", why, "file")
        student = found or Student(course=course)
        student.name, student.team, student.removed = row.name, row.team or student.team, False
        student.identify([*row.identifiers, *student.known_as])
        student.save()
    for market in course.class_markets().filter(archived=False):
        seat_class(market)
