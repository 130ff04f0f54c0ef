"""Whether an operation costs more in a deep book: each kind, with 1,000 and with 100,000 orders resting."""

import random
import statistics
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from typing import Any, NamedTuple

from msgspec.structs import replace

from exchange_sim.engine import opening
from exchange_sim.engine.commands import Amend, Cancel, Command, NewOrder, Wait
from exchange_sim.engine.events import Event, Rejected
from exchange_sim.engine.matching_engine import MatchingEngine
from exchange_sim.engine.prices import CENT, DOLLAR, MAX_QUANTITY
from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.engine.symbols import Symbol
from exchange_sim.engine.vocabulary import Cause, Participation, Rule, Side

from .order_flow import LOT, MEMBERS
from .ratios import median_ratio, time_in_turns

DEPTHS = (1_000, 100_000)
TURNS = 21
REPEATS = 100
BEST_ASK = 500 * DOLLAR
ORDERS_PER_PRICE = 10
OVERLAP_IN_TICKS = 10


class DeepBook:
    """A market that keeps about `depth` orders: whatever an operation takes out, it puts back."""

    def __init__(self, case: "Case", depth: int) -> None:
        symbol = Symbol("XYZ", BEST_ASK, mgf=10 * LOT - 1, participation=case.participation)
        self.engine = MatchingEngine(
            {"MAIN": replace(RULE_SETS[case.rules], **case.switches)}, [symbol], start=case.phase
        )
        self.case, self.depth, self.dice, self.numbers = case, depth, random.Random(depth), count()
        self.seconds = count(1)
        self.events: list[Event] = []
        for _ in range(depth):
            self.engine.apply(case.resting(self))
        self.engine.apply(self.next_second())

    def next_second(self) -> Wait:
        return Wait(at=1_000 * next(self.seconds))

    def order(self, side: Side, price: int | None, quantity: int = LOT, **terms: Any) -> NewOrder:
        terms.setdefault("member", self.dice.choice(MEMBERS))
        return NewOrder(id=f"o{next(self.numbers)}", side=side, quantity=quantity, price=price, **terms)

    def distance(self) -> int:
        """From the best price. A deeper book has more prices."""
        return self.dice.randrange(self.depth // ORDERS_PER_PRICE) * CENT

    def any_orders(self) -> list[str]:
        return self.dice.sample(list(self.engine.orders), REPEATS)

    def play(self, scripts: dict[int, list[Command]]) -> None:
        for command in scripts[self.depth]:
            self.events += self.engine.apply(command)
            if self.case.with_opening_price:
                opening.calculate_price(self.engine.book())


def spread(book: DeepBook) -> NewOrder:
    return book.order("sell", BEST_ASK + book.distance())


def one_price(book: DeepBook) -> NewOrder:
    return book.order("sell", BEST_ASK)


def with_stops_and_odd_lots(book: DeepBook) -> NewOrder:
    """A third of each, with the stops and the odd lots out of reach."""
    above, below = BEST_ASK + 10 * DOLLAR + book.distance(), BEST_ASK - DOLLAR - book.distance()
    return book.dice.choice([spread(book), book.order("buy", above, stop=above), book.order("buy", below, LOT // 2)])


def overlapping(book: DeepBook) -> NewOrder:
    if book.dice.random() < 0.5:
        return spread(book)
    return book.order("buy", BEST_ASK + OVERLAP_IN_TICKS * CENT - book.distance())


def on_the_floor(book: DeepBook) -> NewOrder:
    return book.order("sell", BEST_ASK, participant=book.dice.choice(["book", "book", "dmm", "floor"]))


def for_the_close(book: DeepBook) -> NewOrder:
    return book.order("sell", BEST_ASK + book.distance(), duration="close")


def enter_and_cancel(book: DeepBook) -> Iterator[Command]:
    for name in book.any_orders():
        yield Cancel(id=name)
        yield book.case.resting(book)


def amend(book: DeepBook) -> Iterator[Command]:
    """A larger size, which costs the order its place."""
    for name in book.any_orders():
        yield Amend(id=name, quantity=book.engine.orders[name].open + LOT)


def take(book: DeepBook, lots: int = 1, **terms: Any) -> Iterator[Command]:
    for _ in range(REPEATS):
        yield from (one_price(book) for _ in range(lots))
        yield book.order("buy", BEST_ASK, lots * LOT, **terms)


def take_from_the_back(book: DeepBook) -> Iterator[Command]:
    """The member's only order is the last in the queue."""
    for _ in range(REPEATS):
        yield book.order("sell", BEST_ASK, member="LATE")
        yield book.order("buy", BEST_ASK, member="LATE")


def take_a_newcomer(book: DeepBook, price: int = BEST_ASK, **terms: Any) -> Iterator[Command]:
    """The order that goes first is the last to have come."""
    for _ in range(REPEATS):
        yield book.order("sell", price, **terms)
        yield book.order("buy", price, anonymous=True)


def take_in_turn(book: DeepBook) -> Iterator[Command]:
    for _ in range(REPEATS):
        yield from (on_the_floor(book) for _ in range(5))
        yield book.order("buy", BEST_ASK, 5 * LOT)


def take_in_a_batch(book: DeepBook) -> Iterator[Command]:
    for _ in range(REPEATS):
        yield from (one_price(book), book.order("buy", BEST_ASK), book.next_second())


def ask_too_much(book: DeepBook, limit: int | None, quantity: int = MAX_QUANTITY, **terms: Any) -> Iterator[Command]:
    return (book.order("buy", limit, quantity, duration="fok", **terms) for _ in range(REPEATS))


class Case(NamedTuple):
    """`shows` is a rule or a cause that the events must carry, as proof that the case does what its name says."""

    rules: str
    resting: Callable[[DeepBook], NewOrder]
    script: Callable[[DeepBook], Iterator[Command]]
    shows: str | None
    phase: str = "continuous"
    participation: Participation = "none"
    with_opening_price: bool = False
    switches: dict[str, Any] = {}


NO_SELF_TRADE: dict[str, Any] = {"self_trade": "cancel_newest", "self_trade_key": "key"}
fill_or_kill = partial(take, lots=5, duration="fok")
too_much_at_any_price = partial(ask_too_much, limit=None)
# Less than the whole book holds, but more than lies within the limit.
too_much_at_the_limit = partial(ask_too_much, limit=BEST_ASK + 5 * CENT, quantity=500 * LOT)

CASES = {
    "spread: enter and cancel": Case("price-time", spread, enter_and_cancel, Cause.REQUESTED),
    "spread: amend": Case("price-time", spread, amend, None),
    "spread: trade": Case("price-time", spread, take, Rule.TIME),
    "spread: FOK fills": Case("price-time", spread, fill_or_kill, Rule.TIME),
    "spread: FOK fails at its limit": Case("price-time", spread, too_much_at_the_limit, Cause.FOK),
    "spread: FOK fails at any price": Case("price-time", spread, too_much_at_any_price, Cause.FOK),
    "one price: enter and cancel": Case("tsx", one_price, enter_and_cancel, Cause.REQUESTED),
    "one price: trade": Case("price-time", one_price, take, Rule.TIME),
    "one price: broker priority": Case("tsx", one_price, take_from_the_back, Rule.BROKER_PRIORITY),
    "one price: FOK fills": Case("tsx", one_price, fill_or_kill, Rule.BROKER_PRIORITY),
    "one price: FOK fills, self-trade prevention": Case(
        "tsx", one_price, partial(fill_or_kill, **NO_SELF_TRADE), Rule.BROKER_PRIORITY
    ),
    "one price: FOK fills, participation": Case(
        "tsx", one_price, partial(fill_or_kill, anonymous=True), Rule.PARTICIPATION, participation="both"
    ),
    "one price: FOK fails": Case("tsx", one_price, partial(too_much_at_any_price, **NO_SELF_TRADE), Cause.FOK),
    "stops and odd lots: enter and cancel": Case("tsx", with_stops_and_odd_lots, enter_and_cancel, Cause.REQUESTED),
    "stops and odd lots: trade": Case("tsx", with_stops_and_odd_lots, take, Rule.TIME),
    "pre-open: enter and cancel": Case("tsx", overlapping, enter_and_cancel, Cause.REQUESTED, "pre_open"),
    "pre-open: with the opening price": Case(
        "tsx", overlapping, enter_and_cancel, Cause.REQUESTED, "pre_open", with_opening_price=True
    ),
    "cme: the TOP order": Case("cme", one_price, partial(take_a_newcomer, price=BEST_ASK - CENT), Rule.TOP_ORDER),
    "cme: pro rata among ten": Case("cme", spread, take, Rule.PRO_RATA),
    "cme: lead market maker": Case(
        "cme",
        one_price,
        partial(take_a_newcomer, member="LEAD"),
        Rule.LEAD_MAKER,
        switches={"lead_makers": {"LEAD": 100}},
    ),
    "nyse: parity": Case("nyse", on_the_floor, take_in_turn, Rule.PARITY),
    "batch: auction": Case("batch", spread, take_in_a_batch, Rule.BATCH),
    "tsx-2024: Long Life, with the circuit breaker": Case(
        "tsx-2024", one_price, partial(take_a_newcomer, long_life=True), Rule.LONG_LIFE
    ),
    "tsx-2024: enter and cancel for the close": Case("tsx-2024", for_the_close, enter_and_cancel, Cause.REQUESTED),
}


def run() -> dict[str, object]:
    figures = {name: measure(case) for name, case in CASES.items()}
    return {
        "depths": DEPTHS,
        "worst_ratio": max(ratio for ratio, _ in figures.values()),
        "ratios": {name: ratio for name, (ratio, _) in figures.items()},
        "microseconds": {name: costs for name, (_, costs) in figures.items()},
    }


def measure(case: Case) -> tuple[float, list[float]]:
    """The deep book's cost over the shallow one's, and the microseconds that a command takes in each."""
    books = [DeepBook(case, depth) for depth in DEPTHS]
    commands = 0

    def turns() -> Iterator[dict[int, list[Command]]]:
        nonlocal commands
        for _ in range(TURNS):
            scripts = {book.depth: list(case.script(book)) for book in books}
            commands = len(scripts[DEPTHS[0]])
            yield scripts
            for book in books:
                _check(book)

    shallow, deep = time_in_turns({str(book.depth): book.play for book in books}, turns()).values()
    return median_ratio(deep, shallow), [round(statistics.median(one) / commands * 1e6, 1) for one in (shallow, deep)]


def _check(book: DeepBook) -> None:
    shown = {getattr(event, field, None) for event in book.events for field in ("rule", "cause")}
    if book.case.shows not in shown or any(isinstance(event, Rejected) for event in book.events):
        raise RuntimeError(f"The case did not go as planned: {book.events[:5]}")
    book.events.clear()
