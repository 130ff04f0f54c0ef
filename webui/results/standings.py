"""How each student did in a round. Amounts are exact, in ten-thousandths of a dollar."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from django.db.models import QuerySet

from exchange_sim.classroom.classroom import Classroom
from exchange_sim.engine.commands import NewOrder

from ..history import entries
from ..history.attendance import active_accounts, was_present
from ..history.rows import decode_order
from ..history.state import as_it_stands
from ..models import OrderRow, Round, Trader
from ..teaching.scores import lesson_scores
from .vwap import against_vwap


@dataclass
class Result:
    """The two costs are what the fills cost beyond a benchmark, so less is better."""

    trader: Trader
    # More than one for a student whose seats were merged.
    accounts: list[str]
    realised: int
    unrealised: int
    fees: int
    ordered: int = 0
    filled: int = 0
    traded: int = 0
    against_arrival: int = 0
    against_vwap: int = 0
    right_answers: int = 0
    answers: int = 0
    present: bool = True
    # None for a student who was absent or has been removed.
    rank: int | None = None

    @property
    def profit(self) -> int:
        return self.realised + self.unrealised - self.fees

    @property
    def fill_rate(self) -> Fraction | None:
        return Fraction(self.filled, self.ordered) if self.ordered else None


def standings(played: Round, *, removed_too: bool = False) -> list[Result]:
    """Profits alone, best first, and then those with no rank. Equal profits share a rank.

    `removed_too` adds the removed students who traded, unless they were erased.
    """
    everyone = list(played.market.traders.filter(instructor=False).select_related("member").order_by("name", "id"))
    seats: defaultdict[int, list[Trader]] = defaultdict(list)
    for trader in everyone:
        seats[trader.merged_into_id or trader.pk].append(trader)
    found = []
    with as_it_stands(played.pk) as live:
        active = active_accounts(played.pk, live.classroom)
        for trader in (one for one in everyone if not (one.merged_into_id or one.erased)):
            came = [one.account for one in seats[trader.pk] if was_present(one, played.pk, live.classroom, active)]
            traded = [account for account in came if account in active]
            if not trader.removed or (removed_too and traded):
                # The starting shares of a second seat that was never used do not count.
                found.append(_profit(live.classroom, trader, traded or came[:1]))
    ranked = [result for result in found if result.present and not result.trader.removed]
    ranked.sort(key=lambda result: -result.profit)
    for place, result in enumerate(ranked):
        tied = place and ranked[place - 1].profit == result.profit
        result.rank = ranked[place - 1].rank if tied else place + 1
    return ranked + [result for result in found if result.rank is None]


def results(played: Round, *, removed_too: bool = False) -> list[Result]:
    found = standings(played, removed_too=removed_too)
    add_details(played, found)
    return found


def add_details(played: Round, found: Sequence[Result]) -> None:
    """Fills in the figures beyond profit. For one student, only their own orders are read."""
    by_account = {account: result for result in found for account in result.accounts}
    if len(found) > 1:
        totals = _class_order_totals(played, played.started, entries.last_sequence(played.pk))
    else:
        totals = _order_totals(played.orders.filter(account__in=by_account))
    for account, result in by_account.items():
        ordered, filled, cost = totals.get(account, (0, 0, 0))
        result.ordered += ordered
        result.filled += filled
        result.against_arrival += cost
    for account, (traded, cost) in against_vwap(played, by_account).items():
        by_account[account].traded += traded
        by_account[account].against_vwap += cost
    scores = lesson_scores(played.market)
    for result in found:
        result.right_answers, result.answers = scores.get(result.trader.pk, (0, 0))


@lru_cache(maxsize=8)
def _class_order_totals(played: Round, started: dt.datetime, sequence: int) -> dict[str, tuple[int, int, int]]:
    """`started` and `sequence` only key the cache, which spares a finished round from being read again."""
    return _order_totals(played.orders.all())


def _order_totals(orders: QuerySet[OrderRow]) -> dict[str, tuple[int, int, int]]:
    """By account: the shares ordered, the shares filled, and their cost beyond the arrival price."""
    totals: dict[str, tuple[int, int, int]] = {}
    for account, text in orders.exclude(status="rejected").values_list("account", "record").iterator():
        record = decode_order(text)
        if isinstance(record.terms, NewOrder):
            ordered, filled, cost = totals.get(account, (0, 0, 0))
            cost += (1 if record.terms.side == "buy" else -1) * (record.value - record.filled * record.arrival)
            totals[account] = (ordered + record.quantity, filled + record.filled, cost)
    return totals


def _profit(classroom: Classroom, trader: Trader, accounts: list[str]) -> Result:
    exchange, result = classroom.exchange, Result(trader, accounts, 0, 0, 0, present=bool(accounts))
    for account in accounts:
        positions = exchange.ledger.accounts.get(account, {})
        unrealised = sum(held.unrealised(exchange.mark(symbol)) for symbol, held in positions.items())
        result.unrealised += unrealised
        result.realised += exchange.profit(account) - unrealised
        result.fees += classroom.arrangements.fees.paid.get(account, 0)
    return result
