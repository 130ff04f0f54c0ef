"""Each account's profit through a round, worked out from what the round has stored.

Playing a whole journal again would take minutes. So trades, tenders and starting shares are added up here, and the
market itself is read only after the rare entries that change accounts in some other way, such as a split. This needs
nothing but the journal and the trades, so it works for every round that was ever stored.
"""

import datetime as dt
import threading
from bisect import bisect_left
from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from copy import copy, deepcopy
from functools import lru_cache
from typing import NamedTuple, get_args

from exchange_sim.classroom.accounts import is_bot
from exchange_sim.classroom.classroom import Classroom
from exchange_sim.classroom.commands import Enrol
from exchange_sim.classroom.events import Arranged, PeriodEnded, Redeemed, RoundEnded, TenderAnswered
from exchange_sim.classroom.experiments.targets import Benchmark
from exchange_sim.classroom.fees import Fees
from exchange_sim.classroom.marks import Mark
from exchange_sim.classroom.timer import Timer
from exchange_sim.clearing.commands import ClearingCommand
from exchange_sim.clearing.events import Deposited
from exchange_sim.engine.commands import action_of
from exchange_sim.engine.events import Corrected, DayStarted, Listed, PriceAdjusted, Rejected
from exchange_sim.engine.trades import Trade
from exchange_sim.engine.vocabulary import Side

from ..history import entries
from ..history.rows import decode_trade, trades_in
from ..history.state import PastStates
from ..models import Round

MOST_POINTS = 240
SHORTEST_STEP_MS = 1_000

_RESTATING_ACTIONS = frozenset(["round", "scoring", "fees", "experiment", *map(action_of, get_args(ClearingCommand))])
_RESTATING_EVENTS = (Corrected, DayStarted, Listed, PriceAdjusted, RoundEnded, PeriodEnded, Redeemed)
_RELEVANT = entries.with_actions("enrol", "pause", "resume", *_RESTATING_ACTIONS) | (
    entries.with_events(*(str(event.__struct_config__.tag) for event in (TenderAnswered, *_RESTATING_EVENTS)))
)


class Valuation(NamedTuple):
    """Every account's profit after fees, at `elapsed` of the round's milliseconds."""

    elapsed: int
    profits: dict[str, int]
    marks: dict[str, int]


class Holdings:
    """Enough of the accounts to value them: an account's profit is its `cash` plus its shares at the mark."""

    def __init__(self) -> None:
        self.cash: Counter[str] = Counter()
        self.shares: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self.marks: dict[str, int] = {}
        # Empty in a round that is marked at the last sale.
        self.steady: dict[str, Mark] = {}
        # For a symbol that is marked at its VWAP.
        self.benchmarks: dict[str, Benchmark] = {}
        self.has_endowments = False
        self.fees = Fees()
        self.enrolled: set[str] = set()
        self.starting_shares: dict[str, int] = {}

    def move(self, account: str, symbol: str, side: Side, quantity: int, price: int, fee: int = 0) -> None:
        if not is_bot(account):
            shares = quantity if side == "buy" else -quantity
            self.shares[account][symbol] += shares
            self.cash[account] -= shares * price + quantity * fee

    def trade(self, trade: Trade) -> None:
        sides: tuple[tuple[str, Side], ...] = ((trade.buy.owner, "buy"), (trade.sell.owner, "sell"))
        for account, side in sides:
            self.move(account, trade.symbol, side, trade.quantity, trade.price, self.fees.per_share(trade, side))
        if benchmark := self.benchmarks.get(trade.symbol):
            benchmark = self.benchmarks[trade.symbol] = benchmark.after(trade)
            self.marks[trade.symbol] = benchmark.vwap or self.marks[trade.symbol]
        elif steady := self.steady.get(trade.symbol):
            steady.record(trade)
            self.marks[trade.symbol] = steady.now.mark
        elif trade.sets_last:
            self.marks[trade.symbol] = trade.price

    def enrol(self, enrol: Enrol) -> None:
        if not (enrol.instructor or enrol.account in self.enrolled):
            for symbol, shares in self.starting_shares.items():
                self.move(enrol.account, symbol, "buy", shares, self.marks[symbol])
        self.enrolled.add(enrol.account)

    def copy_from(self, classroom: Classroom) -> None:
        exchange, arrangements = classroom.exchange, classroom.arrangements
        self.marks, self.fees = exchange.marks(), Fees(list(arrangements.fees.schedules))
        self.steady = deepcopy(arrangements.marks) if arrangements.scoring.mark == "steady" else {}
        if experiment := arrangements.experiment:
            self.benchmarks = {experiment.symbol: experiment.benchmark} if experiment.design.targets else {}
            self.has_endowments = bool(experiment.design.endowments)
        self.enrolled = set(arrangements.enrolled)
        listed = (name for name, listing in classroom.engine.listings.items() if listing.status != "delisted")
        self.starting_shares = dict.fromkeys(listed, arrangements.round.shares) if arrangements.round.shares else {}
        for account, positions in exchange.ledger.accounts.items():
            if not is_bot(account):
                self.shares[account] = Counter({symbol: held.shares for symbol, held in positions.items()})
                self.cash[account] = classroom.profit(account) - self._worth(account)

    def profits(self) -> dict[str, int]:
        return {account: cash + self._worth(account) for account, cash in self.cash.items()}

    def _worth(self, account: str) -> int:
        return sum(shares * self.marks.get(symbol, 0) for symbol, shares in self.shares[account].items())


class ProfitHistory:
    """`valuations` are evenly spaced. Every other one is dropped as the round grows, so they stay few."""

    def __init__(self) -> None:
        self.valuations: list[Valuation] = []
        # By account: when each tender was taken.
        self.tenders: defaultdict[str, list[tuple[int, TenderAnswered]]] = defaultdict(list)
        self._holdings = Holdings()
        self._step = SHORTEST_STEP_MS
        self._sequence = self._trade_row = 0
        # The round's timer as it stood after each of these entries.
        self._timers = [(0, Timer())]

    def elapsed(self, sequence: int, at: int) -> int:
        """The round's time of something that happened in this entry, at the market's time `at`."""
        earlier = bisect_left(self._timers, sequence, key=lambda timer: timer[0])
        return self._timers[max(earlier - 1, 0)][1].elapsed(at)

    def catch_up(self, played: Round, elapsed: int) -> None:
        last, states = entries.last_sequence(played.pk), PastStates(played.pk)
        if last > self._sequence:
            unread = deque(entries.read(played.pk, self._sequence, last, _RELEVANT))
            for row in trades_in(played.pk).filter(id__gt=self._trade_row, sequence__lte=last):
                while unread and unread[0].sequence < row.sequence:
                    self._follow(unread.popleft(), states)
                trade = decode_trade(row.event)
                self._value_until(self._timers[-1][1].elapsed(trade.at))
                self._holdings.trade(trade)
                self._trade_row = row.id
            for entry in unread:
                self._follow(entry, states)
            self._sequence = last
        self._value_until(elapsed)

    def _follow(self, entry: entries.PastEntry, states: PastStates) -> None:
        # A damaged entry must not keep a class from its results.
        with suppress(entries.UnreadableError):
            command, events, timer = entry.command, entry.events, copy(self._timers[-1][1])
            accepted = not (events and isinstance(events[-1], Rejected))
            restates = accepted and action_of(command) in _RESTATING_ACTIONS
            restates = restates or any(isinstance(event, _RESTATING_EVENTS) for event in events)
            restates = restates or (self._holdings.has_endowments and any(type(one) is Deposited for one in events))
            classroom = states.after(entry.sequence) if restates else None
            elapsed = classroom.elapsed() if classroom else timer.elapsed(entry.at)
            self._value_until(elapsed)
            for event in events:
                match event:
                    case RoundEnded() | Arranged(action="pause") if not timer.paused:
                        timer.paused_at = entry.at
                    case Arranged(action="resume"):
                        timer.resume(entry.at)
                    case Deposited() if isinstance(command, Enrol):
                        self._holdings.enrol(command)
                    case TenderAnswered() if event.quantity:
                        self._holdings.move(event.account, event.symbol, event.side, event.quantity, event.price)
                        self.tenders[event.account].append((elapsed, event))
            if classroom:
                self._holdings.copy_from(classroom)
                timer = copy(classroom.arrangements.timer)
            if timer != self._timers[-1][1]:
                self._timers.append((entry.sequence, timer))

    def _value_until(self, elapsed: int) -> None:
        """Values the accounts as they stand, for each step before `elapsed` that has no valuation yet."""
        while elapsed > self._step * MOST_POINTS:
            self._step *= 2
            self.valuations = self.valuations[::2]
        if steps := range(len(self.valuations) * self._step, elapsed, self._step):
            profits, marks = self._holdings.profits(), dict(self._holdings.marks)
            self.valuations += [Valuation(step, profits, marks) for step in steps]


class _Kept:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.history: ProfitHistory | None = None


_lock = threading.Lock()


@lru_cache(maxsize=8)
def _kept(round_id: int, started: dt.datetime) -> _Kept:
    return _Kept()


@contextmanager
def profit_history(played: Round, elapsed: int) -> Iterator[ProfitHistory]:
    """Built on first use, and then only brought up to `elapsed`, which the journal has reached. Use it in the block."""
    with _lock:
        kept = _kept(played.pk, played.started)
    with kept.lock:
        # Taken out while it changes, so that a failure leaves nothing half built.
        history, kept.history = kept.history or ProfitHistory(), None
        history.catch_up(played, elapsed)
        kept.history = history
        yield history
