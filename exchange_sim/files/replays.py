"""Replays a whole recording, to count the real fills that the engine reproduces or to compare rule sets."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, takewhile
from statistics import median_low
from typing import Any, NamedTuple

from rich import box
from rich.console import Console
from rich.table import Column, Table

from ..engine.commands import Wait
from ..engine.matching_engine import MatchingEngine
from ..engine.prices import CENT
from ..engine.rules import RULE_SETS, RuleSet
from ..engine.trades import Trade
from ..language import money, number, say
from ..teaching.budgets import Budget
from ..teaching.transcript import plain_text
from .lobster import Flow
from .recordings import ENTER, TAKE, Move, Recording, Sender


@dataclass
class Score:
    executions: int = 0
    reproduced: int = 0


class Summary(NamedTuple):
    """The results of a replay.

    `fills` has the shares that each resting order traded. `spread` is the time-weighted average, in ten-thousandths of
    a dollar.
    """

    trades: int
    shares: int
    median_trade: int
    median_wait_ms: int
    spread: int
    last: int | None
    fills: Counter[str]
    moves: int

    def shares_moved(self, other: "Summary") -> int:
        """Counts the shares that went to different resting orders than in the other replay."""
        return (self.fills - other.fills).total()


def _market(recording: Recording, rules: RuleSet) -> MatchingEngine:
    return MatchingEngine({"NASDAQ": rules}, [recording.symbol("LOBSTER")])


def _played(engine: MatchingEngine, moves: Iterable[Move]) -> Iterator[tuple[Move, list[Trade]]]:
    def open_quantity(order_id: str) -> int:
        order = engine.orders.get(order_id)
        if order is None and (flight := engine.speed_bump.new_order(order_id)):
            return getattr(flight.message, "quantity", 0)
        return order.open if order else 0

    sender, move = Sender(), None
    for move in moves:
        events = engine.apply(sender.command(move, open_quantity) or Wait(at=move.at))
        yield move, [event for event in events if isinstance(event, Trade)]
    while move and (until := engine.last_release()) is not None:
        events = engine.apply(Wait(at=until))
        yield move._replace(kind=0), [event for event in events if isinstance(event, Trade)]


def _resting(trade: Trade) -> str:
    return (trade.sell if trade.incoming == "buy" else trade.buy).id


def score(flow: Flow, watch: Callable[[Recording], Iterable[Move]] = iter) -> Score:
    """Counts the real executions that price-time matching reproduces, with the same resting order, size and price.

    `watch` wraps the iteration over the moves, so that a caller can show progress.
    """
    found = Score()
    for move, trades in _played(_market(flow.recording, RULE_SETS["price-time"]), watch(flow.recording)):
        if move.kind == TAKE:
            made = {(_resting(trade), trade.quantity, trade.price) for trade in trades}
            rows = flow.executions[move.id]
            found.executions += len(rows)
            found.reproduced += sum((str(row.id), row.size, row.price) in made for row in rows)
    return found


def summarise(
    recording: Recording, rules: RuleSet, most_moves: int | None = None, budget: Budget | None = None
) -> Summary:
    """Replays a recording under these rules.

    It stops early if the budget's time runs out; `moves` says how far it got.
    """
    engine = _market(recording, rules)
    book = engine.book()
    entered: dict[str, int] = {}
    fills: Counter[str] = Counter()
    sizes: list[int] = []
    waits: list[int] = []
    spread, since, spread_ms, quoted_ms = None, 0, 0, 0
    moves = takewhile(lambda _move: not (budget and budget.out_of_time), islice(recording, most_moves))
    played = 0
    for move, trades in _played(engine, moves):
        played += bool(move.kind)
        if spread is not None:
            spread_ms += spread * (move.at - since)
            quoted_ms += move.at - since
        spread, since = book.quote.spread, move.at
        if move.kind == ENTER:
            entered[str(move.id)] = move.at
        for trade in trades:
            resting = _resting(trade)
            if resting in entered and resting not in fills:
                waits.append(trade.at - entered[resting])
            fills[resting] += trade.quantity
            sizes.append(trade.quantity)
    middles = (median_low(sizes or [0]), median_low(waits or [0]))
    return Summary(len(sizes), sum(sizes), *middles, spread_ms // max(quoted_ms, 1), book.last_sale, fills, played)


def figures(summary: Summary, first: Summary) -> dict[str, int]:
    return {
        "trades": summary.trades,
        "shares": summary.shares,
        "median_trade": summary.median_trade,
        "orders_filled": len(summary.fills),
        "shares_moved": summary.shares_moved(first),
        "median_wait_ms": summary.median_wait_ms,
    }


def side_by_side(summaries: Sequence[Summary]) -> list[tuple[str, list[str]]]:
    """Returns the rows of a comparison table: a label, and a formatted cell for each summary."""
    labels = {
        "trades": say("Trades"),
        "shares": say("Shares traded"),
        "median_trade": say("Median trade, in shares"),
        "orders_filled": say("Resting orders that traded"),
        "shares_moved": say("Shares that went to other orders than in the first column"),
        "median_wait_ms": say("Median wait for a first fill, in ms"),
    }
    columns = [figures(one, summaries[0]) for one in summaries]
    return [
        *((label, [number(column[key]) for column in columns]) for key, label in labels.items()),
        (say("Average spread"), [money(round(one.spread * 10 / CENT) * CENT // 10) for one in summaries]),
        (say("Last sale"), [money(one.last) if one.last else "–" for one in summaries]),
    ]


def print_side_by_side(title: str, names: Sequence[str], summaries: Sequence[Summary], file: Any) -> None:
    table = Table("", *(Column(plain_text(name, ""), justify="right") for name in names), box=box.SIMPLE_HEAD)
    for label, cells in side_by_side(summaries):
        table.add_row(label, *cells)
    caveat = say("The orders are held fixed, though traders would have reacted to other rules.")
    Console(file=file, highlight=False).print(plain_text(title, "bold"), table, plain_text(caveat, "dim"))
