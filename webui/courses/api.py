"""For instructors: their courses, and each one's roster."""

from django.http import HttpRequest
from msgspec import Struct

from exchange_sim.files.errors import FileError
from exchange_sim.files.rosters import read_roster
from exchange_sim.files.tables import MOST_MEGABYTES
from exchange_sim.files.text import MEGABYTE

from .. import jobs
from ..access import courses
from ..core.problems import ProblemError
from ..markets.api import checked_name
from ..models import Course, Student
from ..models.courses import default_time_zone
from ..roster.api import RosterRow, SkippedRow
from ..routing.bodies import SHEET_TYPES, file_body
from ..routing.routes import Router, signed_in, taught_course
from . import lifecycle, roster
from .forms import CourseForm

router = Router("courses")


class NewCourse(Struct):
    """`time_zone` is a name such as America/Vancouver. Left out, it is America/Toronto."""

    name: str
    time_zone: str | None = None


class CourseSummary(Struct):
    id: int
    name: str
    time_zone: str


class Courses(Struct):
    courses: list[CourseSummary]


class CourseStudent(Struct):
    """`personal_code` opens the student's page, and their seat in every market of the course."""

    id: int
    name: str
    team: str
    student_id: str
    email: str
    personal_code: str


class CourseRoster(Struct):
    students: list[CourseStudent]


class CourseRosterImport(CourseRoster):
    """`missing` are the students of the course whom the file leaves out."""

    rows: list[RosterRow]
    ignored_columns: list[str]
    skipped: list[SkippedRow]
    missing: list[CourseStudent]


@router.route("GET", "/courses", role="user")
def list_courses(request: HttpRequest) -> Courses:
    """For instructors: the courses that they teach, newest first."""
    return Courses([_summary(course) for course in courses.taught_by(signed_in(request)).order_by("-id")])


@router.route("POST", "/courses", role="user", body=NewCourse)
def make_course(request: HttpRequest, body: NewCourse) -> CourseSummary:
    """For instructors: a course with no students yet."""
    zone = default_time_zone() if body.time_zone is None else body.time_zone
    form = CourseForm({"name": checked_name(body.name), "time_zone": zone})
    if not form.is_valid():
        field, errors = next(iter(form.errors.items()))
        raise ProblemError("bad_request", str(errors[0]), field)
    return _summary(lifecycle.create(signed_in(request), **form.cleaned_data))


@router.route("GET", "/courses/{course_id}/roster", role="user")
@jobs.heavy(when=lambda request, course_id: roster.is_large(taught_course(request, course_id).pk))
def list_course_roster(request: HttpRequest, course_id: int) -> CourseRoster:
    """For instructors: the students, with their personal codes."""
    return CourseRoster([_student(one) for one in taught_course(request, course_id).roster()])


@router.route(
    "POST", "/courses/{course_id}/roster", role="user", body=file_body(SHEET_TYPES, MOST_MEGABYTES * MEGABYTE)
)
@jobs.heavy()
def import_course_roster(
    request: HttpRequest,
    course_id: int,
    body: bytes,
    name: str = "roster.csv",
    preview: bool = False,
    drop_missing: bool = False,
) -> CourseRosterImport:
    """For instructors: enrols a class list, all or nothing. With `preview`, only shows how the file is read.

    Students whom the file leaves out stay in the course, unless `drop_missing` is true.
    """
    course, name = taught_course(request, course_id), name[-80:]
    try:
        found = read_roster(body, name)
        placed = roster.placed(course, found.students)
        if not preview and (faulty := next((one.student for one in placed if one.student.fault), None)):
            raise FileError(name, faulty.fault, faulty.row, in_table=True)
    except FileError as error:
        raise ProblemError("bad_file", str(error), "file") from None
    missing = roster.missing_from(course, placed)
    if not preview:
        roster.enrol(course, found.students)
        roster.drop(missing if drop_missing else [])
    return CourseRosterImport(
        students=[_student(one) for one in course.roster()],
        rows=[
            RosterRow(one.row, one.name, one.student_id, one.email, one.team, student is not None, one.fault)
            for one, student, _by_name in placed
        ],
        ignored_columns=found.ignored_columns,
        skipped=[SkippedRow(one.row, one.text, one.why) for one in found.skipped],
        missing=[_student(one) for one in missing],
    )


def _summary(course: Course) -> CourseSummary:
    return CourseSummary(course.pk, course.name, course.time_zone)


def _student(one: Student) -> CourseStudent:
    return CourseStudent(one.pk, one.name, one.team, one.student_id, one.email, one.spelt_code)
