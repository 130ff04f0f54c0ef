"""For instructors: a market's roster, seats and member firms."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from msgspec import Struct

from exchange_sim.files.errors import FileError
from exchange_sim.files.rosters import read_roster
from exchange_sim.files.tables import MOST_MEGABYTES
from exchange_sim.files.text import MEGABYTE

from .. import jobs
from ..core.problems import ProblemError
from ..history.attendance import present_now
from ..markets.api import checked_name
from ..models import Member, Trader
from ..routing.bodies import SHEET_TYPES, file_body
from ..routing.routes import Nothing, Router, SeatedRequest, taught, teacher
from . import class_lists, seat_changes

router = Router("people")


class Student(Struct):
    """`rostered` is false for a guest, whom no class list names. `present` is whether they came to this round."""

    account: str
    name: str
    member: str
    student_id: str
    email: str
    personal_code: str
    rostered: bool
    present: bool


class Roster(Struct):
    students: list[Student]


class RosterRow(Struct):
    """`seated` is whether this student had a seat already. `fault` is empty, or says what to mend."""

    row: int
    name: str
    student_id: str
    email: str
    team: str
    seated: bool
    fault: str


class SkippedRow(Struct):
    """A row that is not a student."""

    row: int
    text: str
    why: str


class RosterImport(Roster):
    rows: list[RosterRow]
    ignored_columns: list[str]
    skipped: list[SkippedRow]


class SeatChange(Struct):
    """What is not given stays as it is."""

    member: str | None = None
    name: str | None = None
    student_id: str | None = None
    email: str | None = None


class Merging(Struct):
    """`into` is the account of the same student's other seat."""

    into: str


class Firm(Struct):
    code: str
    name: str


class Participant(Struct):
    account: str
    name: str
    member: str
    instructor: bool
    present: bool


class Participants(Struct):
    traders: list[Participant]
    members: list[Firm]


@router.route("GET", "/traders", role="instructor")
def list_traders(request: SeatedRequest) -> Participants:
    """For instructors: who is behind each account, and the member firms."""
    market = taught(request)
    everyone = market.traders.filter(removed=False).select_related("member").order_by("name", "id")
    here = present_now(market)
    return Participants(
        [Participant(one.account, one.name, one.member.code, one.instructor, one.pk in here) for one in everyone],
        [Firm(member.code, member.name) for member in market.members.all()],
    )


@router.route("POST", "/members", role="instructor", body=Firm)
def add_member(request: SeatedRequest, body: Firm) -> Firm:
    """For instructors: adds a member firm, or renames the one with this code."""
    market = taught(request)
    try:
        Member(market=market, code=body.code, name=checked_name(body.name)).clean_fields()
    except ValidationError as error:
        field, causes = next(iter(error.message_dict.items()))
        raise ProblemError("bad_request", causes[0], field) from None
    market.members.update_or_create(code=body.code, defaults={"name": body.name})
    return body


@router.route("GET", "/roster", role="instructor")
@jobs.heavy(when=lambda request: class_lists.is_large(request.auth.code))
def list_roster(request: SeatedRequest) -> Roster:
    """For instructors: the students, with their personal codes."""
    return Roster(_students(request))


@router.route("POST", "/roster", role="instructor", body=file_body(SHEET_TYPES, MOST_MEGABYTES * MEGABYTE))
@jobs.heavy()
def import_roster(request: SeatedRequest, body: bytes, name: str = "roster.csv", preview: bool = False) -> RosterImport:
    """For instructors: seats a class list, all or nothing. With `preview`, only shows how the file is read."""
    market, name = taught(request), name[-80:]
    jobs.report(_("Reading the file…"))
    try:
        found = read_roster(body, name)
        placed = class_lists.placed(market, found.students)
        if not preview and (faulty := next((one.student for one in placed if one.student.fault), None)):
            raise FileError(name, faulty.fault, faulty.row, in_table=True)
    except FileError as error:
        raise ProblemError("bad_file", str(error), "file") from None
    if not preview:
        class_lists.enrol(market, found.students)
    rows = [
        RosterRow(one.row, one.name, one.student_id, one.email, one.team, seat is not None, one.fault)
        for one, seat, _by_name in placed
    ]
    skipped = [SkippedRow(one.row, one.text, one.why) for one in found.skipped]
    return RosterImport(_students(request), rows, found.ignored_columns, skipped)


@router.route("PATCH", "/roster/{account}", role="instructor", body=SeatChange)
def move_student(request: SeatedRequest, account: str, body: SeatChange) -> Student:
    """For instructors: changes a student's member firm, name, student ID or email."""
    trader = _find_student(request, account)
    seat_changes.edit(trader, member=body.member, name=body.name, student_id=body.student_id, email=body.email)
    return _students(request, trader)[0]


@router.route("POST", "/roster/{account}/merge", role="instructor", body=Merging)
def merge_seats(request: SeatedRequest, account: str, body: Merging) -> Student:
    """For instructors: makes one seat of a student's two. It has the name of `into`, and the results of both."""
    trader = _find_student(request, account)
    kept = seat_changes.merge(trader, _find_student(request, body.into, "into"))
    return _students(request, kept)[0]


@router.route("POST", "/roster/{account}/code", role="instructor")
def renew_code(request: SeatedRequest, account: str) -> Student:
    """For instructors: gives a student a new personal code. The old one and all the seat's keys stop working."""
    trader = _own_student(request, account)
    seat_changes.renew_code(trader)
    return _students(request, trader)[0]


@router.route("DELETE", "/roster/{account}", role="instructor")
def remove_student(request: SeatedRequest, account: str) -> Nothing:
    """For instructors: closes a student's seat for good. Their trades stay on the record."""
    seat_changes.remove([_own_student(request, account)])
    return Nothing()


@router.route("POST", "/roster/{account}/erase", role="instructor")
def erase_student(request: SeatedRequest, account: str) -> Nothing:
    """For instructors: removes a student, and erases their name, ids and answers. A removed one can be erased too."""
    seat_changes.erase([_own_student(request, account, removed_too=True)])
    return Nothing()


def _find_student(request: SeatedRequest, account: str, field: str = "account", *, removed_too: bool = False) -> Trader:
    market = taught(request)
    ever_seated = market.traders.filter(instructor=False, merged_into=None)
    among = ever_seated if removed_too else class_lists.students_of(market)
    trader = next((one for one in among if one.account == account), None)
    if trader is None:
        raise ProblemError("unknown_student", _("This market has no such student."), field, status=404)
    return trader


def _own_student(request: SeatedRequest, account: str, *, removed_too: bool = False) -> Trader:
    trader = _find_student(request, account, removed_too=removed_too)
    seat_changes.require_no_course(trader)
    return trader


def _students(request: SeatedRequest, only: Trader | None = None) -> list[Student]:
    market = taught(request)
    here, of_course = present_now(market), class_lists.shows_course_codes(teacher(request), market)
    return [
        Student(
            *(one.account, one.name, one.member.code, one.student_id, one.email),
            personal_code=(one.course_student if of_course and one.course_student else one).spelt_code,
            rostered=one.rostered,
            present=one.pk in here,
        )
        for one in ([only] if only else class_lists.students_of(market))
    ]
