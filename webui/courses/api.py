"""For instructors: their courses, and each one's roster."""

from django.http import HttpRequest
from msgspec import Struct

from exchange_sim.files.errors import FileError
from exchange_sim.files.rosters import read_roster
from exchange_sim.files.tables import MOST_MEGABYTES
from exchange_sim.files.text import MEGABYTE

from ..core.problems import ProblemError
from ..markets.api import checked_name
from ..models import Course
from ..routing.bodies import SHEET_TYPES, file_body
from ..routing.routes import Router, signed_in, taught_course
from . import roster

router = Router("courses")


class NewCourse(Struct):
    name: str


class CourseSummary(Struct):
    id: int
    name: str
    time_zone: str


class CourseStudent(Struct):
    id: int
    name: str
    personal_code: str


class CourseRoster(Struct):
    students: list[CourseStudent]


@router.route("POST", "/courses", role="user", body=NewCourse)
def make_course(request: HttpRequest, body: NewCourse) -> CourseSummary:
    """For instructors: a course with no students yet."""
    course = Course.objects.create(name=checked_name(body.name))
    course.instructors.add(signed_in(request))
    return CourseSummary(course.pk, course.name, course.time_zone)


@router.route(
    "POST", "/courses/{course_id}/roster", role="user", body=file_body(SHEET_TYPES, MOST_MEGABYTES * MEGABYTE)
)
def import_course_roster(request: HttpRequest, course_id: int, body: bytes, name: str = "roster.csv") -> CourseRoster:
    """For instructors: enrols a class list, all or nothing."""
    course = taught_course(request, course_id)
    try:
        roster.enrol(course, read_roster(body, name[-80:]).students)
    except FileError as error:
        raise ProblemError("bad_file", str(error), "file") from None
    return CourseRoster([CourseStudent(one.pk, one.name, one.spelt_code) for one in course.roster()])
