"""A round's orders, trades and samples, for people to query."""

from collections.abc import Collection

import msgspec

from exchange_sim.engine.trades import Trade
from exchange_sim.views.blotter import OrderRecord
from exchange_sim.views.tape import Correction
from exchange_sim.worker.journal import TradeRecord

from .queries import Rows
from .tables import ORDERS, SAMPLES, TRADES, OrderRow, SampleRow, TradeRow

decode_order = msgspec.json.Decoder(OrderRecord).decode
decode_trade = msgspec.json.Decoder(Trade).decode


def orders_in(round_id: int) -> Rows[OrderRow]:
    """People's orders as they last stood. Bots' orders are in the entries only."""
    return Rows(ORDERS, round_id)


def trades_in(round_id: int) -> Rows[TradeRow]:
    return Rows(TRADES, round_id)


def trades_of(round_id: int, accounts: Collection[str]) -> Rows[TradeRow]:
    return trades_in(round_id).any_of({"buyer__in": accounts}, {"seller__in": accounts})


def samples_in(round_id: int) -> Rows[SampleRow]:
    return Rows(SAMPLES, round_id)


def trade_record(row: TradeRow) -> TradeRecord:
    corrected = Correction(row.quantity, row.price) if row.corrected else None
    return TradeRecord(decode_trade(row.event), row.sequence, row.date, row.time, corrected)
