"""Seats made from a class list."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from exchange_sim.engine.vocabulary import DEALER, MAKER
from exchange_sim.files.identities import STUDENT_ID, Directory, Identity, Match
from exchange_sim.files.rosters import MOST_STUDENTS, Student, better_spelling

from ..access.seats import smallest_member
from ..core.problems import ProblemError
from ..models import Market, Member, Trader
from .seat_changes import dismiss

LONGEST_MEMBER_CODE = 6


class Placement(NamedTuple):
    """A row of a class list, and the seat that its student has already."""

    student: Student
    seat: Trader | None
    by_name: bool = False


def students_of(market: Market) -> QuerySet[Trader]:
    return market.traders.filter(instructor=False, removed=False).select_related("member").order_by("name", "id")


def placed(market: Market, students: Sequence[Student]) -> list[Placement]:
    """Finds each student's seat by any identifier that they share, or else by a name that only one seat has."""
    directory: Directory[Trader] = Directory()
    for trader in students_of(market):
        directory.add(trader, Identity(trader.name, trader.known_as))
    identities = [student.identity for student in students]
    found = [directory.sharing(identity) or directory.sharing(identity, across_kinds=True) for identity in identities]
    claimed = {match.entry for matches in found for match in matches}
    unplaced = Counter(identity.name for identity, matches in zip(identities, found, strict=True) if not matches)
    rows: dict[Trader, int] = {}
    placements = []
    for student, identity, shared in zip(students, identities, found, strict=True):
        matches = shared
        if not shared and unplaced[identity.name] == 1:
            namesakes = [match for match in directory.namesakes(identity) if match.entry not in claimed]
            namesakes = [match for match in namesakes if match.entry.rostered] or namesakes
            matches = namesakes if len(namesakes) == 1 or not student.identifiers else []
        if fault := student.fault or _conflict(identity, matches, rows):
            placements.append(Placement(replace(student, fault=fault), None))
            continue
        seat = matches[0].entry if matches else None
        name = better_spelling(seat.name, student.name) if seat else student.name
        placements.append(Placement(replace(student, name=name), seat, by_name=not shared))
        rows.update((match.entry, student.row) for match in matches)
    return placements


def _conflict(identity: Identity, matches: list[Match[Trader]], rows: dict[Trader, int]) -> str:
    if not matches:
        return ""
    seats = [f"{one.entry.name} ({one.entry.student_id or one.entry.email or one.entry.account})" for one in matches]
    if len(matches) > 1:
        why = _("This row fits more than one seat: %s. Merge them on the roster, or give the row its own id.")
        return why % "; ".join(seats[:3])
    if identity.differs_in(matches[0].identity, STUDENT_ID):
        why = _("%(seat)s has %(id)s too, but another student ID. Correct the file or that seat.")
        return why % {"seat": seats[0], "id": matches[0].shared}
    if earlier := rows.get(matches[0].entry):
        return _("Row %(row)d is the same student: both fit the seat of %(seat)s.") % {"row": earlier, "seat": seats[0]}
    return ""


def enrol(market: Market, students: Sequence[Student]) -> None:
    """All or nothing. A student who has a seat already keeps it, with its code, its trades and its other ids."""
    moved = []
    with transaction.atomic():
        Market.objects.select_for_update().get(pk=market.pk)
        for student, seat, _by_name in placed(market, students):
            if student.fault:
                why = _("Row %(row)d: %(fault)s Nothing was imported.") % {"row": student.row, "fault": student.fault}
                raise ProblemError("bad_file", why, "file")
            trader = seat or Trader(market=market)
            if student.team or not trader.pk:
                member = _member_for(market, student.team) if student.team else smallest_member(market)
                moved += [trader] if trader.pk and trader.member != member else []
                trader.member = member
            trader.name, trader.rostered = student.name, True
            trader.identify([*student.identifiers, *trader.known_as])
            trader.save()
        if students_of(market).count() > MOST_STUDENTS:
            raise ProblemError(
                "too_many",
                ngettext("A market has at most %d seat.", "A market has at most %d seats.", MOST_STUDENTS)
                % MOST_STUDENTS,
            )
    for trader in moved:
        dismiss(trader)


def _member_for(market: Market, team: str) -> Member:
    members = list(market.members.all())
    if found := next((one for one in members if team.casefold() in (one.code.casefold(), one.name.casefold())), None):
        return found
    # "Team 12" becomes TEAM12, and "Les Ours" LESO.
    plain = unicodedata.normalize("NFKD", team).upper()
    digits = re.sub(r"[^0-9]", "", plain)[-3:]
    stem = re.sub(r"[^A-Z]", "", plain)[: min(4, LONGEST_MEMBER_CODE - len(digits))] + digits or "TEAM"
    taken = {DEALER, MAKER, *(one.code for one in members)}
    suffixes = (str(number) if number > 1 else "" for number in count(1))
    codes = (stem[: LONGEST_MEMBER_CODE - len(suffix)] + suffix for suffix in suffixes)
    return market.members.create(code=next(code for code in codes if code not in taken), name=team)
