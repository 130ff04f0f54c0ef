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

from exchange_sim.classroom.accounts import account_of
from exchange_sim.clearing.restating import Print
from exchange_sim.views.blotter import OrderRecord
from exchange_sim.views.samples import Sample
from exchange_sim.views.statements import Fill, fills_in
from exchange_sim.worker.journal import Batch, Checkpoint, Entry, JournalError, TradeRecord

from .. import models
from ..models.symbols import columns_for
from . import entries
from .blocks import LAST_PLACE, blocks_of, holding, rows_in
from .driver import Driver
from .queries import Rows
from .rows import decode_order, orders_in, trade_record, trades_in
from .rules import rule_history
from .tables import ENTRIES, ORDERS, TRADES, Table, TradeRow, marks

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
        with transaction.atomic():
            driver = Driver()
            if driver.vendor == "postgresql":
                # A worker frozen in here would block the one that takes over; SQLite has no such remedy.
                driver.fetch("SELECT set_config('idle_in_transaction_session_timeout', '4000', true)")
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
                    driver.write(statement, [(round_id, *row) for row in rows])
            if batch.entries:
                _fit_to_blocks(driver, round_id, batch)
            if batch.listings and (market := models.Market.objects.filter(round_id=round_id).first()):
                _put_symbols(market, batch)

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
        query = f'SELECT round_id, "key", answer FROM exchange_entry WHERE "key" IN {marks(len(keys))}'
        rows = Driver().fetch(f"{query} UNION ALL SELECT NULL, NULL, NULL WHERE {_IS_PACKED}", *keys, round_id)
        answers = {key: answer for in_round, key, answer in rows if in_round == round_id}
        if (None, None, None) in rows:
            for block in holding(ENTRIES, blocks_of(ENTRIES, round_id), keys):
                answers |= {row.key: row.answer for row in rows_in(ENTRIES, block) if row.key in keys}
        return {key: answer.encode() for key, answer in answers.items()}

    @_guarded
    def used_ids(self, round_id: int, order_ids: Collection[str]) -> set[str]:
        query = "SELECT order_id, status FROM exchange_orderrow WHERE round_id = %s AND order_id IN"
        query += f" {marks(len(order_ids))} UNION ALL SELECT NULL, NULL WHERE {_IS_PACKED}"
        if (None, None) in (rows := Driver().fetch(query, round_id, *order_ids, round_id)):
            rows = [(row.order_id, row.status) for row in orders_in(round_id).filter(order_id__in=order_ids)]
        return {order_id for order_id, status in rows if status != "rejected"}

    @_guarded
    def trade(self, round_id: int, number: int) -> TradeRecord | None:
        row = trades_in(round_id).filter(number=number).last()
        return trade_record(row) if row else None

    @_guarded
    def last_sales(self, round_id: int, symbol: str, venue: str, date: dt.date) -> list[TradeRecord]:
        rows = trades_in(round_id).filter(symbol=symbol, venue=venue, date=date, sets_last=True, quantity__gt=0)
        return [trade_record(row) for row in rows.newest(2, by="number")]

    def trades_of(self, round_id: int, symbol: str, account: str) -> Iterator[Print]:
        # Each side has an index of its own. Both hold a trade with oneself.
        sides = (_by_entry(trades_in(round_id).filter(**{side: account})) for side in ("buyer", "seller"))
        return (_print(row) for row, _ in groupby(heapq.merge(*sides, reverse=True)) if row.symbol == symbol)

    def sales(self, round_id: int, symbol: str, up_to: int) -> Iterator[Print]:
        sales = trades_in(round_id).filter(symbol=symbol, sets_last=True)
        while rows := _newest(sales.filter(number__lte=up_to), RECENT, "number"):
            yield from map(_print, rows)
            up_to = rows[-1].number - 1

    @_guarded
    def first_trade_entry(self, round_id: int, symbol: str, final: tuple[int, int]) -> int | None:
        rows = trades_in(round_id).filter(symbol=symbol).any_of({"number__lt": final[0]}, {"number__gt": final[1]})
        return next((row.sequence for row in rows), None)

    @_guarded
    def orders(self, round_id: int, order_ids: Collection[str]) -> dict[str, OrderRecord]:
        return {row.order_id: decode_order(row.record) for row in orders_in(round_id).filter(order_id__in=order_ids)}

    @_guarded
    def finished_orders(self, round_id: int, account: str) -> list[OrderRecord]:
        rows = orders_in(round_id).filter(account=account, status__not="open").newest(RECENT)
        return [decode_order(row.record) for row in reversed(rows)]

    @_guarded
    def fills(self, round_id: int, accounts: Collection[str]) -> list[Fill]:
        rows = {
            row
            for account in accounts
            for side in ("buyer", "seller")
            for row in trades_in(round_id).filter(**{side: account}).newest(RECENT, by="sequence")
        }
        history = rule_history(round_id)
        sides = (
            side
            for one in map(trade_record, sorted(rows)[-RECENT:])
            for side in fills_in(one.trade, one.time, one.corrected, history.rulebook(one.trade.venue, one.sequence))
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


def _fit_to_blocks(driver: Driver, round_id: int, batch: Batch) -> None:
    """Does for packed rows what the tables' unique keys do for the others. It must follow the batch's own writes."""
    query = f"SELECT MAX(sequence) FROM exchange_entry WHERE round_id = %s UNION ALL SELECT 0 WHERE {_IS_PACKED}"
    found = driver.fetch(query, round_id, round_id)
    if max(found)[0] > batch.entries[-1].sequence:
        raise JournalError(f"entry {batch.entries[0].sequence} is taken")
    if (0,) in found:
        _keep_ids(ORDERS, round_id, batch.orders)
        _keep_ids(TRADES, round_id, batch.trades)


def _keep_ids(table: Table[Any], round_id: int, written: Collection[object]) -> None:
    """A packed row that changes is in its table again. Its id is its place in every list, so it gets that back."""
    blocks = holding(table, blocks_of(table, round_id), written) if written else ()
    places = ((row.id, getattr(row, table.unique)) for block in blocks for row in rows_in(table, block))
    changes = [(place, round_id, name) for place, name in places if name in written]
    with connection.cursor() as cursor:
        query = f"UPDATE exchange_{table.name} SET id = %s WHERE round_id = %s AND {table.unique} = %s"
        cursor.executemany(query, changes)


def _by_entry(trades: Rows[TradeRow]) -> Iterator[TradeRow]:
    """Newest first. Rows are added in the order of their trades, so the id orders those of one command."""
    sequence = before = LAST_PLACE
    while rows := _newest(trades.filter(sequence__lte=sequence, id__lt=before), TRADES_A_PAGE, "sequence"):
        yield from rows
        sequence, before = rows[-1].sequence, rows[-1].id


@_guarded
def _newest(trades: Rows[TradeRow], limit: int, by: str) -> list[TradeRow]:
    return trades.newest(limit, by)


def _print(row: TradeRow) -> Print:
    return Print(row.number, row.buyer, row.seller, row.quantity, row.price)


def _insert(table: str, columns: str, unique: str = "", changing: str = "") -> str:
    names = [f'"{name}"' for name in ("round_id", *columns.split())]
    statement = f"INSERT INTO exchange_{table} ({', '.join(names)}) VALUES {marks(len(names))}"
    changes = ", ".join(f"{name} = excluded.{name}" for name in changing.split())
    return f"{statement} ON CONFLICT (round_id, {unique}) DO UPDATE SET {changes}" if unique else statement


# Asked within the queries that every order waits for, so that a live round pays for no other.
_IS_PACKED = "EXISTS (SELECT 1 FROM exchange_block WHERE round_id = %s)"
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


def _put_symbols(market: models.Market, batch: Batch) -> None:
    """In bulk, since an import lists hundreds at once while other markets wait for this worker."""
    rows = [columns_for(listed.settings) | {"status": listed.status} for listed in batch.listings.values()]
    models.Symbol.objects.bulk_create(
        (models.Symbol(market=market, **columns) for columns in rows),
        update_conflicts=True,
        unique_fields=["market", "symbol"],
        update_fields=list(rows[0]),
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
