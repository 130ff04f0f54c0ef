"""For instructors: a course's grades, as JSON or in a learning system's own file."""

import json
from decimal import Decimal
from typing import Annotated

from django.http import HttpRequest, HttpResponse
from django.utils.formats import date_format
from msgspec import Struct
from ninja import Field

from exchange_sim.files.grade_files import MOST_MEGABYTES
from exchange_sim.files.text import MEGABYTE

from .. import jobs
from ..routing.bodies import SHEET_TYPES, file_body
from ..routing.routes import Router, taught_course
from .exports import USUAL_TITLE, attachment, grade_file, rounded_percent
from .forms import MOST_POINTS
from .grades import Grade, gradebook_of
from .items import Item
from .models import Category

router = Router("courses")

# A proxy may refuse an answer whose headers are over 4 kB.
LONGEST_HEADER = 1_200

Points = Annotated[Decimal | None, Field(ge=1, le=MOST_POINTS, decimal_places=2)]
_takes_a_file = file_body(SHEET_TYPES, MOST_MEGABYTES * MEGABYTE)


class GradebookItem(Struct):
    key: str
    category: str
    title: str
    weight: int
    left_out: bool


class GradebookMark(Struct):
    """`status` is earned, missed, pending, joined_later, excused or overridden."""

    percent: Decimal | None
    status: str
    counts: bool


class GradebookStudent(Struct):
    """`grade` is out of 100, or null for a student with no marks. `marks` are by the item's key."""

    id: int
    name: str
    student_id: str
    grade: Decimal | None
    marks: dict[str, GradebookMark]


class CourseGrades(Struct):
    items: list[GradebookItem]
    students: list[GradebookStudent]


class UnmatchedRow(Struct):
    row: int
    name: str
    why: str


class UnmatchedStudent(Struct):
    id: int
    name: str
    student_id: str


class GradeFileCheck(Struct):
    """`unmatched_rows` are in the file and not the course, and `unmatched_students` in the course and not the file."""

    system: str
    heading: str
    points: Decimal
    new_column: bool
    grades_written: int
    unmatched_rows: list[UnmatchedRow]
    unmatched_students: list[UnmatchedStudent]
    advice: list[str]


@router.route("GET", "/courses/{course_id}/grades", role="user")
@jobs.heavy()
def course_grades(request: HttpRequest, course_id: int) -> CourseGrades:
    """For instructors: every student's marks and course grade."""
    book = gradebook_of(taught_course(request, course_id))
    items = [
        GradebookItem(key, one.category.value, _title(one), one.setting.weight, one.setting.left_out)
        for key, one in book.items.items()
    ]
    return CourseGrades(items, [_student(grade) for grade in book.grades.values()])


@router.route("POST", "/courses/{course_id}/grades", role="user", body=_takes_a_file)
@jobs.heavy()
def fill_grade_file(
    request: HttpRequest, course_id: int, body: bytes, name: str = "", column: str = USUAL_TITLE, points: Points = None
) -> HttpResponse:
    """For instructors: takes a learning system's gradebook export, and gives it back with the course grade in `column`.

    The headers X-Unmatched-Rows and X-Unmatched-Students tell who was not matched.
    """
    made = grade_file(taught_course(request, course_id), body, name, column, points)
    response = attachment(made.filled.data, made.name, made.filled.media_type)
    response["X-Unmatched-Rows"] = _names_header([one.name for one in made.filled.unmatched])
    response["X-Unmatched-Students"] = _names_header([one.name for one in made.missing])
    return response


@router.route("POST", "/courses/{course_id}/grades/check", role="user", body=_takes_a_file)
@jobs.heavy()
def check_grade_file(
    request: HttpRequest, course_id: int, body: bytes, name: str = "", column: str = USUAL_TITLE, points: Points = None
) -> GradeFileCheck:
    """For instructors: takes the same export, and tells in full who would not be matched and why."""
    made = grade_file(taught_course(request, course_id), body, name, column, points)
    filled = made.filled
    return GradeFileCheck(
        system=filled.system,
        heading=filled.heading,
        points=filled.points,
        new_column=filled.new_column,
        grades_written=sum(one.grade is not None for one in filled.matched),
        unmatched_rows=[UnmatchedRow(*one) for one in filled.unmatched],
        unmatched_students=[UnmatchedStudent(one.pk, one.name, one.student_id) for one in made.missing],
        advice=filled.advice,
    )


def _names_header(names: list[str]) -> str:
    """JSON in ASCII, with the count and as many of the names as fit."""
    shown = names[:50]
    while len(text := json.dumps({"count": len(names), "names": shown})) > LONGEST_HEADER:
        shown.pop()
    return text


def _student(grade: Grade) -> GradebookStudent:
    marks = {
        key: GradebookMark(rounded_percent(one.fraction), one.status.value, one.counts)
        for key, one in grade.marks.items()
    }
    return GradebookStudent(
        grade.student.pk, grade.student.name, grade.student.student_id, rounded_percent(grade.fraction), marks
    )


def _title(item: Item) -> str:
    """Programs may match a day by its title, so it does not follow the pages' form of date."""
    if item.category is not Category.ATTENDANCE:
        return item.title
    return date_format(item.when.astimezone(item.sources.course.zone), use_l10n=False)
