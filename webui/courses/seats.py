"""Keeps the seats in a course's markets in step with its roster."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from functools import partial

from exchange_sim.engine.commands import Reinstate

from ..access.members import Firms, Seating, save_seating
from ..core.problems import ProblemError
from ..history.state import as_it_stands
from ..live import worker_client
from ..models import Market, Student, Trader
from ..models.bulk import Rows
from ..roster import seat_changes

LISTED = ("name", "student_id", "email", "identifiers")


def by_market(seats: Iterable[Trader]) -> dict[Market, list[Trader]]:
    grouped = defaultdict(list)
    for seat in seats:
        grouped[seat.market].append(seat)
    return grouped


def seats_of(students: Collection[Student]) -> list[Trader]:
    return list(Trader.objects.filter(course_student__in=students).select_related("market", "member"))


def update(students: Collection[Student], new_team: Collection[Student] = ()) -> None:
    """Gives their seats their names and ids. Those with a `new_team` move to its firm, except in archived markets."""
    by_number = {student.pk: student for student in students}
    for market in Market.objects.filter(traders__course_student__in=students).distinct():
        changed = save_seating(market, partial(_updated, market, by_number, new_team)).changed
        for merged in market.traders.filter(merged_into__in=changed).select_related("merged_into"):
            Trader.objects.filter(pk=merged.pk).update(name=(merged.merged_into or merged).name)
        for seat in changed:
            seat_changes.dismiss(seat)


def _updated(market: Market, students: Mapping[int, Student], new_team: Collection[Student]) -> Seating:
    seats = list(market.traders.filter(course_student__in=students).select_related("member"))
    firms, changed = Firms(market), []
    for seat in seats:
        student, before = students[seat.course_student_id or 0], (seat.name, seat.member_id)
        seat.name = student.name
        seat.identify(student.known_as)
        if student in new_team and student.team and not (market.archived or market.solo_student_id):
            firms.place(seat, student.team)
        changed += [seat] if (seat.name, seat.member_id) != before else []
    return Seating(firms.new, Rows(Trader, seats, [*LISTED, "member"]), changed)


def close(students: Collection[Student]) -> None:
    for seats in by_market(seat for seat in seats_of(students) if not seat.removed).values():
        seat_changes.remove(seats)


def reopen(students: Collection[Student]) -> None:
    for market, seats in by_market(seat for seat in seats_of(students) if seat.removed).items():
        for seat in seats:
            seat.removed = False
            seat.save(update_fields=["removed"])
        # With no worker they stay suspended, which the console shows and can undo.
        with suppress(ProblemError):
            with as_it_stands(market.round_id or 0) as live:
                suspended = [seat.account for seat in seats if seat.account in live.engine.access.traders]
            for account in () if market.archived else suspended:
                worker_client.send_as_the_exchange(market.round_id or 0, Reinstate(trader=account))
