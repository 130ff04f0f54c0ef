"""Turns LOBSTER message files, which are Nasdaq's order-by-order record, into moves that can be replayed.

A file covers only the best price levels, so it misses the entry or the end of some orders. `docs/files.md` says how
these gaps are filled.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ..engine.prices import MAX_QUANTITY
from ..language import say, say_plural
from . import recordings
from .archives import unpacked
from .errors import FileError
from .lobster_rows import (
    CANCEL,
    EXECUTION,
    HIDDEN_EXECUTION,
    MOST_MEGABYTES,
    NEW,
    PARTIAL_CANCEL,
    Message,
    read_messages,
)
from .recordings import Move, Recording


class Flow(NamedTuple):
    """A recording with its real fills. `executions` lists them under the id of the move that should produce them."""

    recording: Recording
    executions: dict[int, list[Message]]


def read_flow(data: bytes, name: str) -> Flow:
    """`data` is a message file, alone or in a zip or gzip archive."""
    data, name = unpacked(data, name, MOST_MEGABYTES)
    moves, executions = _plan(read_messages(data, name))
    if not moves:
        raise FileError(name, say("has no order that is ever cancelled or executed, so there is nothing to play"))
    if max(move.size for move in moves) > MAX_QUANTITY:
        raise FileError(
            name,
            say_plural(
                "has an order whose rows add up to more than {count} share",
                "has an order whose rows add up to more than {count} shares",
                MAX_QUANTITY,
            ),
        )
    return Flow(Recording.of(moves), executions)


def _plan(messages: list[Message]) -> tuple[list[Move], dict[int, list[Message]]]:
    """Works out each order's size and time of entry, and groups executions into the incoming orders that
    caused them.
    """
    sizes: Counter[int] = Counter()
    first_mention: dict[int, int] = {}
    for index, message in enumerate(messages):
        if message.type <= EXECUTION:
            first_mention.setdefault(message.id, index)
            sizes[message.id] += 0 if message.type == NEW else message.size
    entries = _entries(messages, first_mention)

    moves: list[Move] = []
    executions: dict[int, list[Message]] = {}
    for run in _runs(messages):
        head = messages[run[0]]
        at = int((head.time - messages[0].time) * 1_000)
        for order_id in (order_id for index in run for order_id in entries.get(index, ()) if sizes[order_id]):
            seen = messages[first_mention[order_id]]
            moves.append(Move(at, recordings.ENTER, seen.side, order_id, sizes[order_id], seen.price))
        if head.type in (PARTIAL_CANCEL, CANCEL):
            kind = recordings.CANCEL if head.type == CANCEL else recordings.REDUCE
            moves.append(Move(at, kind, head.side, head.id, head.size, head.price))
        elif head.type == EXECUTION:
            rows = executions[len(moves)] = [messages[index] for index in run]
            worst = (min if head.side > 0 else max)(row.price for row in rows)
            moves.append(Move(at, recordings.TAKE, -head.side, len(moves), sum(row.size for row in rows), worst))
    return moves, executions


def _entries(messages: list[Message], first_mention: dict[int, int]) -> dict[int, list[int]]:
    """Maps each row's index to the ids of the orders that enter there.

    Nasdaq's ids increase with time, so an order whose entry is missing from the file is placed by its id.
    """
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
    """Yields groups of row indexes, one for each action.

    Executions with the same time and side form one group, until an order's id repeats. Any other row is alone.
    """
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
