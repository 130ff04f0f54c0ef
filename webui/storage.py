"""The worker's journal, kept in Django's database."""

import datetime as dt
import zlib
from collections.abc import Callable, Collection, Iterable
from functools import wraps
from typing import ParamSpec, TypeVar

import msgspec
from django.db import Error, connection, transaction

from exchange_sim.classroom.accounts import account_of
from exchange_sim.engine.trades import Trade
from exchange_sim.views.blotter import OrderRecord
from exchange_sim.views.statements import Fill, fills_in
from exchange_sim.views.tape import Correction
from exchange_sim.worker.journal import Batch, Checkpoint, Entry, JournalError, TradeRecord

from . import models
from .models.symbols import columns_for

P = ParamSpec("P")
T = TypeVar("T")

RECENT = 100

decode_order = msgspec.json.Decoder(OrderRecord).decode
_decode_trade = msgspec.json.Decoder(Trade).decode


def trade_record(row: models.TradeRow) -> TradeRecord:
    corrected = Correction(row.quantity, row.price) if row.corrected else None
    return TradeRecord(_decode_trade(row.event), row.sequence, row.date, row.time, corrected)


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
            models.Entry.objects.bulk_create(_entry_row(round_id, entry) for entry in batch.entries)
            models.Checkpoint.objects.bulk_create(
                models.Checkpoint(round_id=round_id, sequence=sequence, format=version, state=zlib.compress(state))
                for sequence, version, state in batch.checkpoints
            )
            models.OrderRow.objects.bulk_create(
                (_order_row(round_id, order_id, record) for order_id, record in batch.orders.items()),
                update_conflicts=True,
                unique_fields=["round", "order_id"],
                update_fields=["status", "record"],
            )
            models.TradeRow.objects.bulk_create(
                (_trade_row(round_id, record) for record in batch.trades.values()),
                update_conflicts=True,
                unique_fields=["round", "number"],
                update_fields=["quantity", "price", "corrected"],
            )
            models.SampleRow.objects.bulk_create(
                models.SampleRow(round_id=round_id, **sample._asdict()) for sample in batch.samples
            )
            if batch.listings and (market := models.Market.objects.filter(round_id=round_id).first()):
                for name, listed in batch.listings.items():
                    columns = columns_for(listed.settings) | {"status": listed.status}
                    models.Symbol.objects.update_or_create(market=market, symbol=name, defaults=columns)

    @_guarded
    def latest_checkpoint(self, round_id: int, up_to: int | None = None) -> Checkpoint | None:
        rows = models.Checkpoint.objects.filter(round_id=round_id).order_by("-sequence")
        row = (rows if up_to is None else rows.filter(sequence__lte=up_to)).first()
        if row is None:
            return None
        try:
            return Checkpoint(row.sequence, row.format, zlib.decompress(row.state))
        except zlib.error:
            return None

    @_guarded
    def entries_after(self, round_id: int, sequence: int, up_to: int | None = None) -> Iterable[Entry]:
        rows = models.Entry.objects.filter(round_id=round_id, sequence__gt=sequence).order_by("sequence")
        columns = (rows if up_to is None else rows.filter(sequence__lte=up_to)).values_list(
            "sequence", "at", "command", "events"
        )
        return [Entry(number, at, command.encode(), events.encode()) for number, at, command, events in columns]

    @_guarded
    def answers(self, round_id: int, keys: Collection[str]) -> dict[str, bytes]:
        # Filtering by round in SQL would tempt SQLite to walk the whole round instead of the index of keys.
        rows = models.Entry.objects.filter(key__in=keys).values_list("round_id", "key", "answer")
        return {key: answer.encode() for in_round, key, answer in rows if in_round == round_id}

    @_guarded
    def used_ids(self, round_id: int, order_ids: Collection[str]) -> set[str]:
        rows = models.OrderRow.objects.filter(round_id=round_id, order_id__in=order_ids)
        return {order_id for order_id, status in rows.values_list("order_id", "status") if status != "rejected"}

    @_guarded
    def trade(self, round_id: int, number: int) -> TradeRecord | None:
        row = models.TradeRow.objects.filter(round_id=round_id, number=number).first()
        return trade_record(row) if row else None

    @_guarded
    def last_sales(self, round_id: int, symbol: str, venue: str, date: dt.date) -> list[TradeRecord]:
        rows = models.TradeRow.objects.filter(round_id=round_id, symbol=symbol, venue=venue, date=date, sets_last=True)
        return [trade_record(row) for row in rows.exclude(quantity=0).order_by("-number")[:2]]

    @_guarded
    def finished_orders(self, round_id: int, account: str) -> list[OrderRecord]:
        rows = models.OrderRow.objects.filter(round_id=round_id, account=account).exclude(status="open")
        return [decode_order(record) for record in rows.order_by("-id").values_list("record", flat=True)[:RECENT]][::-1]

    @_guarded
    def fills(self, round_id: int, accounts: Collection[str]) -> list[Fill]:
        trades = models.TradeRow.objects.filter(round_id=round_id).order_by("-sequence")
        rows = {
            row.pk: row
            for account in accounts
            for side in ("buyer", "seller")
            for row in trades.filter(**{side: account})[:RECENT]
        }
        records = [trade_record(rows[key]) for key in sorted(rows)[-RECENT:]]
        sides = (side for record in records for side in fills_in(record.trade, record.time, record.corrected))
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


def _entry_row(round_id: int, entry: Entry) -> models.Entry:
    return models.Entry(
        round_id=round_id,
        sequence=entry.sequence,
        at=entry.at,
        command=entry.command.decode(),
        events=entry.events.decode(),
        key=entry.key or "",
        answer=(entry.answer or b"").decode(),
    )


def _order_row(round_id: int, order_id: str, record: OrderRecord) -> models.OrderRow:
    text = msgspec.json.encode(record).decode()
    return models.OrderRow(
        round_id=round_id, order_id=order_id, account=account_of(order_id), status=record.status, record=text
    )


def _trade_row(round_id: int, record: TradeRecord) -> models.TradeRow:
    trade = record.trade
    stands = record.corrected or trade
    return models.TradeRow(
        round_id=round_id,
        number=trade.number,
        sequence=record.sequence,
        date=record.date,
        time=record.time,
        symbol=trade.symbol,
        venue=trade.venue,
        buyer=trade.buy.owner,
        seller=trade.sell.owner,
        quantity=stands.quantity,
        price=stands.price,
        sets_last=trade.sets_last,
        corrected=record.corrected is not None,
        event=msgspec.json.encode(trade).decode(),
    )
