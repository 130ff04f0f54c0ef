"""Seats made from a class list."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Generic, NamedTuple, TypeVar

from django.contrib.auth.models import AnonymousUser, User
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from exchange_sim.files.identities import STUDENT_ID, Directory, Identity, Match
from exchange_sim.files.rosters import MOST_STUDENTS, Student, better_spelling

from .. import jobs
from ..access import courses
from ..access.members import LARGE_CLASS, Firms, Seating, save_seating
from ..core.problems import ProblemError
from ..models import Market, Trader
from ..models.bulk import Rows
from ..models.people import Person
from .seat_changes import dismiss

P = TypeVar("P", bound=Person)


class Placement(NamedTuple, Generic[P]):
    """A row of a class list, and the seat, or the place in a course, that its student has already."""

    student: Student
    seat: P | None
    by_name: bool = False


def students_of(market: Market) -> QuerySet[Trader]:
    seated = market.traders.filter(instructor=False, removed=False)
    return seated.select_related("member", "course_student").order_by("name", "id")


def is_large(code: str) -> bool:
    """Whether listing this market's seats is heavy work."""
    return Trader.objects.filter(market__code=code.upper()).count() > LARGE_CLASS


def placed(market: Market, students: Sequence[Student]) -> list[Placement[Trader]]:
    return placed_among(students_of(market), students, lambda seat: seat.rostered)


def placed_among(people: Iterable[P], students: Sequence[Student], listed: Callable[[P], bool]) -> list[Placement[P]]:
    """Finds each student by any identifier that they share, or else by a name that only one person has.

    Of several with that name, those who are `listed` come first.
    """
    directory: Directory[P] = Directory()
    for person in people:
        directory.add(person, person.identity)
    identities = [student.identity for student in students]
    found = [directory.sharing(identity) or directory.sharing(identity, across_kinds=True) for identity in identities]
    claimed = {match.entry for matches in found for match in matches}
    unplaced = Counter(identity.name for identity, matches in zip(identities, found, strict=True) if not matches)
    rows: dict[P, int] = {}
    placements: list[Placement[P]] = []
    for student, identity, shared in zip(students, identities, found, strict=True):
        matches = shared
        if not shared and unplaced[identity.name] == 1:
            namesakes = [match for match in directory.namesakes(identity) if match.entry not in claimed]
            namesakes = [match for match in namesakes if listed(match.entry)] or namesakes
            matches = namesakes if len(namesakes) == 1 or not student.identifiers else []
        if fault := student.fault or _conflict(identity, matches, rows):
            placements.append(Placement(replace(student, fault=fault), None))
            continue
        seat = matches[0].entry if matches else None
        name = better_spelling(seat.name, student.name) if seat else student.name
        placements.append(Placement(replace(student, name=name), seat, by_name=not shared))
        rows.update((match.entry, student.row) for match in matches)
    return placements


def _conflict(identity: Identity, matches: list[Match[P]], rows: dict[P, int]) -> str:
    if not matches:
        return ""
    seats = [f"{one.entry.name} ({one.entry.student_id or one.entry.email or one.entry.label})" for one in matches]
    if len(matches) > 1:
        why = _("This row fits more than one seat: %s. Merge them on the roster, or give the row its own id.")
        return why % "; ".join(seats[:3])
    if identity.differs_in(matches[0].identity, STUDENT_ID):
        why = _("%(seat)s has %(id)s too, but another student ID. Correct the file or that seat.")
        return why % {"seat": seats[0], "id": matches[0].shared}
    if earlier := rows.get(matches[0].entry):
        return _("Row %(row)d is the same student: both fit the seat of %(seat)s.") % {"row": earlier, "seat": seats[0]}
    return ""


def require_no_course(market: Market) -> None:
    if market.course_id:
        why = _("This market takes its students from its course. Make this change on the course's roster.")
        raise ProblemError("in_course", why, status=409)


def shows_course_codes(user: User | AnonymousUser, market: Market) -> bool:
    """A student's code opens the whole course, which an instructor of this market alone may not enter."""
    return market.course is not None and courses.instructs(user, market.course)


def enrol(market: Market, students: Sequence[Student]) -> None:
    """All or nothing. A student who has a seat already keeps it, with its code, its trades and its other ids."""
    require_no_course(market)
    for trader in save_seating(market, lambda: _plan(market, students)).changed:
        dismiss(trader)


def _plan(market: Market, students: Sequence[Student]) -> Seating:
    placements, firms, seats, moved = placed(market, students), Firms(market), [], []
    for student, seat, _by_name in jobs.counted(placements, _("Seating the students…")):
        if student.fault:
            why = _("Row %(row)d: %(fault)s Nothing was imported.") % {"row": student.row, "fault": student.fault}
            raise ProblemError("bad_file", why, "file")
        trader = seat or Trader(market=market)
        if student.team or not seat:
            before = trader.member_id
            firms.place(trader, student.team)
            moved += [trader] if seat and trader.member_id != before else []
        trader.name, trader.rostered = student.name, True
        trader.identify([*student.identifiers, *trader.known_as])
        seats.append(trader)
    if students_of(market).count() + sum(not seat.pk for seat in seats) > MOST_STUDENTS:
        why = ngettext("A market has at most %d seat.", "A market has at most %d seats.", MOST_STUDENTS)
        raise ProblemError("too_many", why % MOST_STUDENTS)
    changed = ("member", "name", "rostered", "student_id", "email", "identifiers")
    return Seating(firms.new, Rows(Trader, seats, changed), moved)
