"""The gradebook as tables, and the course grade in a learning system's own file."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from exchange_sim.files.errors import FieldError, FileError
from exchange_sim.files.grade_files import Filled, Graded, fill_grades, rounded
from exchange_sim.files.grade_files.matching import DROPPED
from exchange_sim.files.sheets import Cell, write_csv
from exchange_sim.language import say

from ..core.problems import ProblemError
from ..models import Course, Student
from .grades import Grade, Gradebook, Mark, gradebook_of
from .items import Item, Status
from .models import COURSE_GRADE, Category, Override
from .wording import STATUSES, rule_in_words

USUAL_TITLE = "Exchange Sim"


class GradeFile(NamedTuple):
    """`students` is the list that the places in `filled` refer to."""

    name: str
    filled: Filled
    students: list[Student]

    @property
    def missing(self) -> list[Student]:
        return [self.students[place] for place in self.filled.missing]

    @property
    def only_dropped_unmatched(self) -> bool:
        return all(row.why == say(DROPPED) for row in self.filled.unmatched)


def grade_file(course: Course, data: bytes, name: str, title: str, points: Decimal | None) -> GradeFile:
    name = "".join(filter(str.isprintable, name.replace("\\", "/").rpartition("/")[2]))[-100:] or "grades.csv"
    grades = list(gradebook_of(course).grades.values())
    graded = [Graded(one.student.name, one.student.known_as, one.fraction) for one in grades]
    dropped = [one.identity for one in course.students.filter(removed=True)]
    try:
        return GradeFile(name, fill_grades(data, name, title, graded, points, dropped), [one.student for one in grades])
    except FileError as error:
        raise ProblemError("bad_file", str(error), "file") from None
    except FieldError as error:
        raise ProblemError("bad_request", error.sentence, error.field) from None


def attachment(data: bytes, name: str, media_type: str) -> HttpResponse:
    response = HttpResponse(data, content_type=media_type)
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return response


def gradebook_csv(book: Gradebook) -> bytes:
    """Every mark is out of 100. A category's column has its average after any drops."""
    header = [_("Name"), _("Student ID"), _("Email"), _("Team"), _("Course grade"), _("Calculated grade")]
    header += [*map(str, Category.labels), *map(_heading, book.items.values())]
    return write_csv(header, map(_row, book.grades.values()))


def _heading(item: Item) -> str:
    """A title has no semicolon here and comes after its category, so no part of it can start a formula."""
    heading = f"{item.category.label}: {item.title.replace(';', ',')}"
    return _("%s (left out)") % heading if item.setting.left_out else heading


def _row(grade: Grade) -> list[Cell]:
    student, totals = grade.student, (grade.fraction, grade.calculated, *(part.average for part in grade.parts))
    return [
        student.name,
        student.student_id,
        student.email,
        student.team,
        *map(rounded_percent, totals),
        *map(_cell, grade.marks.values()),
    ]


def _cell(mark: Mark) -> Cell:
    return str(STATUSES[mark.status]) if mark.status is Status.EXCUSED else rounded_percent(mark.fraction)


def rounded_percent(fraction: Fraction | None) -> Decimal | None:
    return None if fraction is None else rounded(fraction)


def files_of(course: Course) -> Iterator[tuple[str, bytes]]:
    book = gradebook_of(course)
    yield "gradebook.csv", gradebook_csv(book)
    yield "gradebook-weights.csv", _weights_csv(book)
    yield "gradebook-overrides.csv", _overrides_csv(book)
    if dropped := list(course.students.filter(removed=True).values_list("pk", flat=True)):
        yield "gradebook-dropped-students.csv", gradebook_csv(gradebook_of(course, dropped))


def _weights_csv(book: Gradebook) -> bytes:
    grading = book.sources.grading
    rows: list[list[Cell]] = [
        [str(one.label), grading.weights[one], grading.drops.get(one, 0), None] for one in Category
    ]
    for item in book.items.values():
        weight = 0 if item.setting.left_out else item.setting.weight
        rows.append([_heading(item), weight, None, rule_in_words(item.rule) if item.rule else None])
    return write_csv([_("Item"), _("Weight"), _("Lowest marks dropped"), _("How a case is marked")], rows)


def _overrides_csv(book: Gradebook) -> bytes:
    course = book.sources.course
    titles = {key: _heading(item) for key, item in book.items.items()} | {COURSE_GRADE: _("Course grade")}
    header = [_("Name"), _("Student ID"), _("Item"), _("New mark (%)"), _("Note on why"), _("Set by"), _("Set on")]
    rows: list[list[Cell]] = []
    for one in Override.objects.filter(student__course=course).select_related("student", "by", "undone_by"):
        made, undone = (f"{at.astimezone(course.zone):%Y-%m-%d %H:%M}" if at else None for at in (one.made, one.undone))
        mark = str(STATUSES[Status.EXCUSED]) if one.percent is None else one.percent
        who = [one.student.name, one.student.student_id]
        rows.append(
            [
                *who,
                titles.get(one.key, one.key),
                mark,
                one.note,
                str(one.by or ""),
                made,
                str(one.undone_by or ""),
                undone,
            ]
        )
    return write_csv([*header, _("Undone by"), _("Undone on")], rows)
