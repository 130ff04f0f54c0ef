"""LOBSTER message files: Nasdaq's order-by-order record, turned into commands.

A file shows only the top price levels, so orders come and go unseen. `docs/files.md` says how the gaps are closed.
"""

import csv
import io
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from ..engine.commands import Amend, Cancel, Command, NewOrder
from ..engine.market import Market
from ..engine.rules import RULE_SETS
from ..engine.symbols import Symbol
from ..engine.trades import Trade
from ..language import say
from . import scalars
from .errors import FieldError, FileError
from .text import decode, read_bytes

MOST_MEGABYTES = 200
COLUMNS = ("time", "type", "order id", "size", "price", "side")
NEW, PARTIAL_CANCEL, CANCEL, EXECUTION, HIDDEN_EXECUTION, HALT = 1, 2, 3, 4, 5, 7


class Message(NamedTuple):
    time: Decimal
    type: int
    id: int
    size: int
    price: int
    side: int


def load_messages(path: Path) -> list[Message]:
    return parse_messages(decode(read_bytes(path, MOST_MEGABYTES), str(path)), str(path))


def parse_messages(text: str, name: str) -> list[Message]:
    first_line = text.lstrip()[:500].partition("\n")[0]
    rows = csv.reader(io.StringIO(text), delimiter=next((mark for mark in "\t;" if mark in first_line), ","))
    messages: list[Message] = []
    try:
        for row in rows:
            cells = [cell.strip() for cell in row]
            is_header = not messages and not any(cell[:1].isdigit() for cell in cells)
            if any(cells) and not is_header:
                messages.append(_message(cells))
    except FieldError as fault:
        raise FileError(name, fault.cause, rows.line_num, fault.field) from None
    except csv.Error as error:
        raise FileError(name, str(error), rows.line_num) from None
    if not messages:
        raise FileError(name, say("is empty"))
    return messages


def _message(cells: list[str]) -> Message:
    if len(cells) < len(COLUMNS) or any(cell not in ("", "null") for cell in cells[len(COLUMNS) + 1 :]):
        raise FieldError(say("needs these columns: {columns}", columns=", ".join(COLUMNS)))
    column = COLUMNS[0]
    try:
        time, numbers = scalars.read_decimal(cells[0]), []
        for column, cell in zip(COLUMNS[1:], cells[1:], strict=False):  # noqa: B007 - names the fault below
            numbers.append(
                int(cell) if cell.isascii() and cell.isdigit() and len(cell) < 18 else scalars.read_whole(cell)
            )
    except FieldError as fault:
        raise fault.under(column) from None
    message = Message(time, *numbers)
    if not NEW <= message.type <= HALT:
        raise FieldError(say("must be from 1 to 7"), ("type",))
    if message.type <= EXECUTION:
        if message.side not in (1, -1):
            raise FieldError(say("must be 1 (buy) or -1 (sell)"), ("side",))
        if min(message.size, message.price) <= 0:
            raise FieldError(say("must be above 0"), ("size" if message.size <= 0 else "price",))
    return message


class Move(NamedTuple):
    """One step of a replay: an order to enter, a row that reduces one, or a run of executions."""

    at: int
    enter: NewOrder | None = None
    reduce: Message | None = None
    executions: tuple[Message, ...] = ()


def plan(messages: list[Message]) -> list[Move]:
    """Gives every order its size and its moment of entry, and gathers executions into incoming orders."""
    sizes: Counter[int] = Counter()
    first_mention: dict[int, int] = {}
    for index, message in enumerate(messages):
        if message.type <= EXECUTION:
            first_mention.setdefault(message.id, index)
            sizes[message.id] += 0 if message.type == NEW else message.size
    entries = _entries(messages, first_mention)

    moves: list[Move] = []
    for run in _runs(messages):
        head = messages[run[0]]
        at = int((head.time - messages[0].time) * 1_000)
        for order_id in (order_id for index in run for order_id in entries.get(index, ()) if sizes[order_id]):
            seen = messages[first_mention[order_id]]
            moves.append(Move(at, enter=_order(str(order_id), seen.side, sizes[order_id], seen.price, at)))
        if head.type in (PARTIAL_CANCEL, CANCEL):
            moves.append(Move(at, reduce=head))
        elif head.type == EXECUTION:
            moves.append(Move(at, executions=tuple(messages[index] for index in run)))
    return moves


def _entries(messages: list[Message], first_mention: dict[int, int]) -> dict[int, list[int]]:
    """The ids that enter at each row. Nasdaq's ids rise with time, so an unseen order's id dates it."""
    new_rows = {message.id: index for index, message in reversed(list(enumerate(messages))) if message.type == NEW}
    in_file_order = sorted(new_rows.items(), key=lambda item: item[1])
    first_id = in_file_order[0][0] if in_file_order else 0
    later = iter(in_file_order)
    next_new = next(later, None)
    unseen: dict[int, list[int]] = {}
    for order_id in sorted(first_mention):
        if order_id < first_id:
            unseen.setdefault(0, []).append(order_id)
        elif order_id not in new_rows:
            while next_new and next_new[0] < order_id:
                next_new = next(later, None)
            row = min(first_mention[order_id], next_new[1] if next_new else len(messages))
            unseen.setdefault(row, []).append(order_id)
    for order_id, row in in_file_order:
        if order_id >= first_id:
            unseen.setdefault(row, []).append(order_id)
    return unseen


def _runs(messages: list[Message]) -> Iterator[list[int]]:
    """Rows one by one, but executions of one time and side together, until an id repeats."""
    run: list[int] = []
    ids: set[int] = set()
    for index, message in enumerate(messages):
        if run and message.type == HIDDEN_EXECUTION:
            continue
        head = messages[run[0]] if run else message
        same = message.type == EXECUTION and (message.time, message.side) == (head.time, head.side)
        if run and (not same or message.id in ids):
            yield run
            run, ids = [], set()
        if message.type == EXECUTION:
            run.append(index)
            ids.add(message.id)
        else:
            yield [index]
    if run:
        yield run


def _order(order_id: str, side: int, size: int, price: int, at: int, *, ioc: bool = False) -> NewOrder:
    return NewOrder(
        id=order_id,
        side="buy" if side > 0 else "sell",
        quantity=size,
        price=price,
        duration="ioc" if ioc else "day",
        at=at,
    )


def command_for(move: Move, number: int, market: Market) -> Command | None:
    """None for a row about an order that is gone."""
    if row := move.reduce:
        order = market.floor.orders.get(str(row.id))
        if order is None:
            return None
        left = order.open - row.size if row.type == PARTIAL_CANCEL else 0
        return Amend(id=order.id, quantity=left, at=move.at) if left > 0 else Cancel(id=order.id, at=move.at)
    if rows := move.executions:
        side = -rows[0].side
        worst = (max if side > 0 else min)(row.price for row in rows)
        return _order(f"x{number}", side, sum(row.size for row in rows), worst, move.at, ioc=True)
    return move.enter


@dataclass
class Score:
    executions: int = 0
    reproduced: int = 0


def replay(moves: Iterable[Move]) -> Score:
    """Counts the executions that price-time matching finds by itself: same resting order, size and price."""
    market = Market({"NASDAQ": RULE_SETS["price-time"]}, [Symbol("LOBSTER", tick=1)])
    score = Score()
    for number, move in enumerate(moves):
        if (command := command_for(move, number, market)) is None:
            continue
        events = market.apply(command)
        if move.executions:
            trades = [event for event in events if isinstance(event, Trade)]
            made = {((t.sell if t.incoming == "buy" else t.buy).id, t.quantity, t.price) for t in trades}
            score.executions += len(move.executions)
            score.reproduced += sum((str(row.id), row.size, row.price) in made for row in move.executions)
    return score
