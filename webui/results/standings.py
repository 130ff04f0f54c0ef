"""How each student did in a round. Amounts are exact, in ten-thousandths of a dollar."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from exchange_sim.classroom.scores import Score
from exchange_sim.engine.commands import NewOrder

from ..history import entries
from ..history.queries import Rows
from ..history.rows import decode_order, orders_in
from ..history.tables import OrderRow
from ..models import Round, Trader
from ..surveillance.adjustments import total_adjustments
from ..teaching.scores import lesson_scores
from .outcomes import Outcome, outcome_of
from .vwap import against_vwap


@dataclass
class Result:
    """The two costs are what the fills cost beyond a benchmark, so less is better."""

    trader: Trader
    # More than one for a student whose seats were merged.
    accounts: list[str]
    # After fees.
    profit: int = 0
    unrealised: int = 0
    fees: int = 0
    fines: int = 0
    # The gains of speculation, where the case drops them.
    dropped: int = 0
    # What came from the role alone, in an experiment.
    luck: int = 0
    # What the instructor has added to the score.
    adjustment: int = 0
    shares: Counter[str] = field(default_factory=Counter)
    ordered: int = 0
    filled: int = 0
    traded: int = 0
    against_arrival: int = 0
    against_vwap: int = 0
    has_target: bool = False
    right_answers: int = 0
    answers: int = 0
    present: bool = True
    # Had a role in an experiment, and sent no order.
    sat_out: bool = False
    # None for a student who was absent or has been removed.
    rank: int | None = None

    @property
    def realised(self) -> int:
        return self.profit + self.fees - self.unrealised

    @property
    def adjusted(self) -> int:
        return Score(self.profit, self.fines, self.dropped, self.luck).adjusted + self.adjustment

    @property
    def fill_rate(self) -> Fraction | None:
        return Fraction(self.filled, self.ordered) if self.ordered else None


def standings(
    played: Round, *, removed_too: bool = False, everyone: bool = False, outcome: Outcome | None = None
) -> list[Result]:
    """Scores alone, best adjusted profit first, and then those with no rank. Equal scores share a rank.

    `removed_too` adds the removed students who traded, unless they were erased. `everyone` leaves out no seat.
    """
    traders = list(played.market.traders.filter(instructor=False).select_related("member").order_by("name", "id"))
    seats: defaultdict[int, list[Trader]] = defaultdict(list)
    for trader in traders:
        seats[trader.merged_into_id or trader.pk].append(trader)
    found, outcome = [], outcome or outcome_of(played)
    for trader in (one for one in traders if not one.merged_into_id and (everyone or not one.erased)):
        came = [one.account for one in seats[trader.pk] if outcome.attendance.includes(one)]
        traded = [account for account in came if account in outcome.attendance.active]
        if everyone or not trader.removed or (removed_too and traded):
            # The starting shares of a second seat that was never used do not count.
            found.append(_result(outcome, trader, traded or came[:1]))
    adjustments = total_adjustments(played)
    for result in found:
        result.adjustment = adjustments[result.trader.pk]
    ranked = [result for result in found if result.present and not result.trader.removed]
    ranked.sort(key=_rank_order)
    for place, result in enumerate(ranked):
        tied = place and _rank_order(ranked[place - 1]) == _rank_order(result)
        result.rank = ranked[place - 1].rank if tied else place + 1
    return ranked + [result for result in found if result.rank is None]


def _rank_order(result: Result) -> tuple[bool, int]:
    """Once the luck of a role is taken off, ordinary trading often scores below zero. Sitting out must not win."""
    return result.sat_out, -result.adjusted


def add_details(played: Round, found: Sequence[Result]) -> None:
    """Fills in the figures beyond profit. For one student, only their own orders are read."""
    by_account = {account: result for result in found for account in result.accounts}
    if len(found) > 1:
        totals = _class_order_totals(played, played.started, entries.last_sequence(played.pk))
    else:
        totals = _order_totals(orders_in(played.pk).filter(account__in=by_account))
    for account, result in by_account.items():
        ordered, filled, cost = totals.get(account, (0, 0, 0))
        result.ordered += ordered
        result.filled += filled
        result.against_arrival += cost
    for account, (traded, cost) in against_vwap(played, by_account).items():
        by_account[account].traded += traded
        by_account[account].against_vwap += 0 if by_account[account].has_target else cost
    scores = lesson_scores(played)
    for result in found:
        result.right_answers, result.answers = scores.get(result.trader.pk, (0, 0))


@lru_cache(maxsize=8)
def _class_order_totals(played: Round, started: dt.datetime, sequence: int) -> dict[str, tuple[int, int, int]]:
    """`started` and `sequence` only key the cache, which spares a finished round from being read again."""
    return _order_totals(orders_in(played.pk))


def _order_totals(orders: Rows[OrderRow]) -> dict[str, tuple[int, int, int]]:
    """By account: the shares ordered, the shares filled, and their cost beyond the arrival price."""
    totals: dict[str, tuple[int, int, int]] = {}
    for row in orders.filter(status__not="rejected"):
        account, record = row.account, decode_order(row.record)
        if isinstance(record.terms, NewOrder):
            ordered, filled, cost = totals.get(account, (0, 0, 0))
            cost += (1 if record.terms.side == "buy" else -1) * (record.value - record.filled * record.arrival)
            totals[account] = (ordered + record.quantity, filled + record.filled, cost)
    return totals


def _result(outcome: Outcome, trader: Trader, accounts: list[str]) -> Result:
    result = Result(trader, accounts, present=bool(accounts))
    for own in filter(None, map(outcome.accounts.get, accounts)):
        result.profit += own.score.profit
        result.fines += own.score.fines
        result.dropped += own.score.dropped
        result.luck += own.score.luck
        result.unrealised += own.unrealised
        result.fees += own.fees
        result.shares.update(own.shares)
        result.against_vwap += own.against_vwap or 0
        result.has_target |= own.against_vwap is not None
    result.sat_out = outcome.is_experiment and outcome.attendance.active.isdisjoint(accounts)
    if result.sat_out and result.luck < 0:
        # A poor role makes up for a loss, but earns no gain for a student who did nothing with it.
        result.luck = min(max(result.luck, result.profit - result.fines - result.dropped), 0)
    return result
