"""The worker's journal, kept in Django's database.

The queries that every order waits for are plain SQL, because the ORM takes longer to build them than they take to run.
"""

import datetime as dt
import heapq
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import wraps
from itertools import groupby
from typing import Any, ParamSpec, TypeVar

import msgspec
from django.db import Error, connection, transaction
from django.db.models import Min

from exchange_sim.classroom.accounts import account_of
from exchange_sim.clearing.restating import Print
from exchange_sim.views.blotter import OrderRecord
from exchange_sim.views.samples import Sample
from exchange_sim.views.statements import Fill, fills_in
from exchange_sim.views.tape import Correction
from exchange_sim.worker.journal import Batch, Checkpoint, Entry, JournalError, TradeRecord

from .. import models
from ..models.symbols import columns_for
from . import entries
from .rows import decode_order, decode_trade, trade_record
from .rules import rule_history

P = ParamSpec("P")
T = TypeVar("T")

RECENT = 100
TRADES_A_PAGE = 2_000


def _guarded(method: Callable[P, T]) -> Callable[P, T]:
    @wraps(method)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> T:
        try:
            return method(*args, **kwargs)
        except Error as error:
            # The connection may be the broken part; the next call makes a new one.
            if not connection.in_atomic_block:
                connection.close()
            raise JournalError(str(error)) from error

    return guarded


class DatabaseJournal:
    @_guarded
    def commit(self, round_id: int, batch: Batch) -> None:
        with transaction.atomic(), connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                # A worker frozen in here would block the one that takes over; SQLite has no such remedy.
                cursor.execute("SET LOCAL idle_in_transaction_session_timeout = 4000")
            for statement, rows in (
                (_ADD_ENTRY, [_entry_row(entry) for entry in batch.entries]),
                (
                    _ADD_CHECKPOINT,
                    [(one.sequence, one.format, zlib.compress(one.state, 1)) for one in batch.checkpoints],
                ),
                (_PUT_ORDER, [_order_row(order_id, record) for order_id, record in batch.orders.items()]),
                (_PUT_TRADE, [_trade_row(record) for record in batch.trades.values()]),
                (_ADD_SAMPLE, batch.samples),
            ):
                if rows:
                    cursor.executemany(statement, [(round_id, *row) for row in rows])
            if batch.listings and (market := models.Market.objects.filter(round_id=round_id).first()):
                for name, listed in batch.listings.items():
                    columns = columns_for(listed.settings) | {"status": listed.status}
                    models.Symbol.objects.update_or_create(market=market, symbol=name, defaults=columns)

    @_guarded
    def latest_checkpoint(self, round_id: int, up_to: int | None = None) -> Checkpoint | None:
        return entries.latest_checkpoint(round_id, up_to)

    @_guarded
    def entries_after(self, round_id: int, sequence: int, up_to: int | None = None) -> Iterable[Entry]:
        return entries.read_encoded(round_id, sequence, up_to)

    @_guarded
    def entries_with(self, round_id: int, after: int, texts: Collection[str], in_commands: bool = False) -> list[Entry]:
        matching = entries.containing("command" if in_commands else "events", texts)
        return entries.read_encoded(round_id, after, matching=matching)

    @_guarded
    def answers(self, round_id: int, keys: Collection[str]) -> dict[str, bytes]:
        # Filtering by round in SQL would tempt SQLite to walk the whole round instead of the index of keys.
        rows = _select(f'SELECT round_id, "key", answer FROM exchange_entry WHERE "key" IN {_marks(keys)}', *keys)
        return {key: answer.encode() for in_round, key, answer in rows if in_round == round_id}

    @_guarded
    def used_ids(self, round_id: int, order_ids: Collection[str]) -> set[str]:
        query = (
            f"SELECT order_id, status FROM exchange_orderrow WHERE round_id = %s AND order_id IN {_marks(order_ids)}"
        )
        return {order_id for order_id, status in _select(query, round_id, *order_ids) if status != "rejected"}

    @_guarded
    def trade(self, round_id: int, number: int) -> TradeRecord | None:
        row = models.TradeRow.objects.filter(round_id=round_id, number=number).first()
        return trade_record(row) if row else None

    @_guarded
    def last_sales(self, round_id: int, symbol: str, venue: str, date: dt.date) -> list[TradeRecord]:
        rows = models.TradeRow.objects.filter(round_id=round_id, symbol=symbol, venue=venue, date=date, sets_last=True)
        return [trade_record(row) for row in rows.exclude(quantity=0).order_by("-number")[:2]]

    def trades_of(self, round_id: int, symbol: str, account: str) -> Iterator[Print]:
        # Each side has an index of its own. Both hold a trade with oneself.
        sides = (_trades_on_side(round_id, side, account) for side in ("buyer", "seller"))
        for row, _ in groupby(heapq.merge(*sides, reverse=True)):
            if row[2] == symbol:
                yield Print(*row[3:])

    def sales(self, round_id: int, symbol: str, up_to: int) -> Iterator[Print]:
        query = f"SELECT {_PRINT} FROM exchange_traderow WHERE round_id = %s AND symbol = %s AND sets_last"
        while rows := _select(f"{query} AND number <= %s ORDER BY number DESC LIMIT {RECENT}", round_id, symbol, up_to):
            yield from (Print(*row) for row in rows)
            up_to = rows[-1][0] - 1

    @_guarded
    def first_trade_entry(self, round_id: int, symbol: str, final: tuple[int, int]) -> int | None:
        rows = models.TradeRow.objects.filter(round_id=round_id, symbol=symbol).exclude(number__range=final)
        first: int | None = rows.aggregate(first=Min("sequence"))["first"]
        return first

    @_guarded
    def orders(self, round_id: int, order_ids: Collection[str]) -> dict[str, OrderRecord]:
        rows = models.OrderRow.objects.filter(round_id=round_id, order_id__in=order_ids)
        return {order_id: decode_order(record) for order_id, record in rows.values_list("order_id", "record")}

    @_guarded
    def finished_orders(self, round_id: int, account: str) -> list[OrderRecord]:
        query = "SELECT record FROM exchange_orderrow WHERE round_id = %s AND account = %s AND status <> 'open'"
        rows = _select(f"{query} ORDER BY id DESC LIMIT {RECENT}", round_id, account)
        return [decode_order(record) for (record,) in reversed(rows)]

    @_guarded
    def fills(self, round_id: int, accounts: Collection[str]) -> list[Fill]:
        columns = "id, event, time, corrected, quantity, price, venue, sequence"
        query = f"SELECT {columns} FROM exchange_traderow WHERE round_id = %s"
        rows = {
            row
            for account in accounts
            for side in ("buyer", "seller")
            for row in _select(f"{query} AND {side} = %s ORDER BY sequence DESC LIMIT {RECENT}", round_id, account)
        }
        history = rule_history(round_id)
        sides = (
            side
            for _, event, time, corrected, quantity, price, venue, sequence in sorted(rows)[-RECENT:]
            for side in fills_in(
                decode_trade(event),
                time,
                Correction(quantity, price) if corrected else None,
                history.rulebook(venue, sequence),
            )
        )
        return [fill for account, fill in sides if account in accounts]

    @_guarded
    def recording(self, round_id: int, number: int) -> bytes | None:
        found = models.Recording.objects.filter(pk=number, market__rounds=round_id).first()
        return bytes(found.data) if found else None

    @_guarded
    def finished(self, round_ids: Collection[int]) -> set[int]:
        running = models.Round.objects.filter(pk__in=round_ids, finished=False).values_list("pk", flat=True)
        return set(round_ids) - set(running)

    @_guarded
    def note_problem(self, round_id: int, problem: str) -> None:
        changed = models.Round.objects.filter(pk=round_id).exclude(problem=problem)
        if changed.exists():
            changed.update(problem=problem)


def _trades_on_side(round_id: int, side: str, account: str) -> Iterator[tuple[Any, ...]]:
    """Newest first. Rows are added in the order of their trades, so the id orders those of one command."""
    query = (
        f"SELECT sequence, id, symbol, {_PRINT} FROM exchange_traderow WHERE round_id = %s AND {side} = %s"
        f" AND sequence <= %s AND id < %s ORDER BY sequence DESC, id DESC LIMIT {TRADES_A_PAGE}"
    )
    last: tuple[int, ...] = (2**63 - 1, 2**63 - 1)
    while rows := _select(query, round_id, account, *last):
        yield from rows
        last = rows[-1][:2]


@_guarded
def _select(query: str, *values: int | str) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(query, values)
        return list(cursor.fetchall())


def _marks(values: Collection[object]) -> str:
    return f"({', '.join(['%s'] * len(values))})"


def _insert(table: str, columns: str, unique: str = "", changing: str = "") -> str:
    names = [f'"{name}"' for name in ("round_id", *columns.split())]
    statement = f"INSERT INTO exchange_{table} ({', '.join(names)}) VALUES {_marks(names)}"
    changes = ", ".join(f"{name} = excluded.{name}" for name in changing.split())
    return f"{statement} ON CONFLICT (round_id, {unique}) DO UPDATE SET {changes}" if unique else statement


_PRINT = ", ".join(Print._fields)
_ADD_ENTRY = _insert("entry", "sequence at command events key answer")
_ADD_CHECKPOINT = _insert("checkpoint", "sequence format state")
_ADD_SAMPLE = _insert("samplerow", " ".join(Sample._fields))
_PUT_ORDER = _insert("orderrow", "order_id account status record", "order_id", "status record")
_PUT_TRADE = _insert(
    "traderow",
    "number sequence date time symbol venue buyer seller quantity price sets_last corrected event",
    "number",
    "quantity price corrected",
)


def _entry_row(entry: Entry) -> tuple[Any, ...]:
    texts = (entry.command.decode(), entry.events.decode(), entry.key or "", (entry.answer or b"").decode())
    return entry.sequence, entry.at, *texts


def _order_row(order_id: str, record: OrderRecord) -> tuple[Any, ...]:
    return order_id, account_of(order_id), record.status, msgspec.json.encode(record).decode()


def _trade_row(record: TradeRecord) -> tuple[Any, ...]:
    trade = record.trade
    stands = record.corrected or trade
    return (
        *(trade.number, record.sequence, record.date.isoformat(), record.time, trade.symbol, trade.venue),
        *(trade.buy.owner, trade.sell.owner, stands.quantity, stands.price, trade.sets_last),
        *(record.corrected is not None, msgspec.json.encode(trade).decode()),
    )
