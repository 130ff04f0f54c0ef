"""What each account's trades cost beyond the day's average price."""

import datetime as dt
import threading
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from exchange_sim.classroom import marks

from ..history import entries
from ..history.restatements import restatements
from ..history.rows import decode_trade, trades_in
from ..models import Round

_CORRECTIONS = entries.with_events("corrected")

_lock = threading.Lock()


@dataclass
class _Totals:
    """The public trades up to the entry `sequence`. A day is a date, a symbol and its number of corporate actions."""

    sequence: int = 0
    row: int = 0
    volume: Counter[object] = field(default_factory=Counter)
    turnover: Counter[object] = field(default_factory=Counter)
    traded: Counter[str] = field(default_factory=Counter)
    paid: defaultdict[str, Counter[object]] = field(default_factory=lambda: defaultdict(Counter))
    bought: defaultdict[str, Counter[object]] = field(default_factory=lambda: defaultdict(Counter))

    def add_trades(self, played: Round, up_to: int) -> None:
        restated = restatements(played)
        for row in trades_in(played.pk).filter(id__gt=self.row, sequence__lte=up_to, number__gt=0, quantity__gt=0):
            trade, quantity, price = decode_trade(row.event), row.quantity, row.price
            day = row.date, trade.symbol, sum(one.sequence <= row.sequence for one in restated.get(trade.symbol, ()))
            if marks.counts(trade):
                self.volume[day] += quantity
                self.turnover[day] += quantity * price
            for account, sign in ((trade.buy.owner, 1), (trade.sell.owner, -1)):
                self.traded[account] += quantity
                self.paid[account][day] += sign * quantity * price
                self.bought[account][day] += sign * quantity
            self.row = row.id
        self.sequence = up_to

    def cost(self, account: str) -> int:
        days = ((day, shares) for day, shares in self.bought[account].items() if self.volume[day])
        paid = self.paid[account]
        return round(sum(paid[day] - Fraction(shares * self.turnover[day], self.volume[day]) for day, shares in days))


@dataclass
class _Kept:
    totals: _Totals | None = None


@lru_cache(maxsize=64)
def _kept(round_id: int, started: dt.datetime) -> _Kept:
    return _Kept()


def against_vwap(played: Round, accounts: Collection[str]) -> dict[str, tuple[int, int]]:
    """Each account's shares traded, and their cost beyond each symbol's average price of that day's public trades.

    Crosses and trades with oneself are left out of the average, since one trader chooses their price. A corporate
    action starts a new average, because prices before and after it are not comparable. A whole class asks every few
    seconds, so each trade is read once, unless a correction changes one that was already counted.
    """
    with _lock:
        kept, last = _kept(played.pk, played.started), entries.last_sequence(played.pk)
        totals, kept.totals = kept.totals, None
        if totals is None or entries.read(played.pk, totals.sequence, last, _CORRECTIONS):
            totals = _Totals()
        if last > totals.sequence:
            totals.add_trades(played, last)
        kept.totals = totals
        return {account: (totals.traded[account], totals.cost(account)) for account in accounts}
