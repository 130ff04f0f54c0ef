"""For instructors: a market's roster, seats and member firms."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from msgspec import Struct
from ninja import Router

from exchange_sim.files.errors import FileError
from exchange_sim.files.rosters import read_roster
from exchange_sim.files.tables import MOST_MEGABYTES
from exchange_sim.files.text import MEGABYTE

from ..classes import roster
from ..models import Market, Member, Trader
from ..problems import ProblemError
from .answers import Nothing
from .conventions import SHEET_TYPES, SeatedRequest, read_body, takes
from .markets import checked_name, taught

router = Router(tags=["people"])


class Student(Struct):
    account: str
    name: str
    member: str
    student_id: str
    email: str
    personal_code: str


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


class RosterImport(Roster):
    rows: list[RosterRow]
    ignored_columns: list[str]


class SeatChange(Struct):
    member: str


class Firm(Struct):
    code: str
    name: str


class Participant(Struct):
    account: str
    name: str
    member: str
    instructor: bool


class Participants(Struct):
    traders: list[Participant]
    members: list[Firm]


@router.get("/traders")
def list_traders(request: SeatedRequest) -> Participants:
    """For instructors: who is behind each account, and the member firms."""
    market = taught(request)
    everyone = market.traders.filter(removed=False).select_related("member").order_by("name", "id")
    return Participants(
        [Participant(one.account, one.name, one.member.code, one.instructor) for one in everyone],
        [Firm(member.code, member.name) for member in market.members.all()],
    )


@router.post("/members")
@takes(Firm)
def add_member(request: SeatedRequest) -> Firm:
    """For instructors: adds a member firm, or renames the one with this code."""
    market, firm = taught(request), read_body(request, Firm)
    try:
        Member(market=market, code=firm.code, name=checked_name(firm.name)).clean_fields()
    except ValidationError as error:
        field, causes = next(iter(error.message_dict.items()))
        raise ProblemError("bad_request", f"{field}: {causes[0]}", field) from None
    market.members.update_or_create(code=firm.code, defaults={"name": firm.name})
    return firm


@router.get("/roster")
def list_roster(request: SeatedRequest) -> Roster:
    """For instructors: the students, with their personal codes."""
    return Roster(_students(taught(request)))


@router.post("/roster")
@takes(files=SHEET_TYPES)
def import_roster(request: SeatedRequest, name: str = "roster.csv", preview: bool = False) -> RosterImport:
    """For instructors: seats a class list, all or nothing. With `preview`, only shows how the file is read."""
    market, name = taught(request), name[-80:]
    try:
        found = read_roster(request.read(MOST_MEGABYTES * MEGABYTE + 1), name)
        if not preview and (faulty := next((one for one in found.students if one.fault), None)):
            raise FileError(name, faulty.fault, faulty.row, in_table=True)
    except FileError as error:
        raise ProblemError("bad_file", str(error), "file") from None
    known = roster.seated(market)
    if not preview:
        roster.enrol(market, found.students)
    rows = [
        RosterRow(one.row, one.name, one.student_id, one.email, one.team, one.identity in known, one.fault)
        for one in found.students
    ]
    return RosterImport(_students(market), rows, found.ignored_columns)


@router.patch("/roster/{account}")
@takes(SeatChange)
def move_student(request: SeatedRequest, account: str) -> Student:
    """For instructors: moves a student to another member firm."""
    trader, code = _find_student(request, account), read_body(request, SeatChange).member
    if (member := trader.market.members.filter(code=code).first()) is None:
        raise ProblemError("unknown_member", _("This market has no member '%s'.") % code[:20], "member")
    roster.move(trader, member)
    return _student(trader)


@router.post("/roster/{account}/code")
def renew_code(request: SeatedRequest, account: str) -> Student:
    """For instructors: gives a student a new personal code. The old one and all the seat's keys stop working."""
    trader = _find_student(request, account)
    roster.shut_out(trader, for_good=False)
    return _student(trader)


@router.delete("/roster/{account}")
def remove_student(request: SeatedRequest, account: str) -> Nothing:
    """For instructors: closes a student's seat for good. Their trades stay on the record."""
    roster.shut_out(_find_student(request, account), for_good=True)
    return Nothing()


def _find_student(request: SeatedRequest, account: str) -> Trader:
    trader = next((one for one in roster.students_of(taught(request)) if one.account == account), None)
    if trader is None:
        raise ProblemError("unknown_student", _("This market has no such student."), "account", status=404)
    return trader


def _students(market: Market) -> list[Student]:
    return [_student(trader) for trader in roster.students_of(market)]


def _student(trader: Trader) -> Student:
    return Student(trader.account, trader.name, trader.member.code, trader.student_id, trader.email, trader.spelt_code)
