"""Decodes the rows of orders and trades."""

import msgspec

from exchange_sim.engine.trades import Trade
from exchange_sim.views.blotter import OrderRecord
from exchange_sim.views.tape import Correction
from exchange_sim.worker.journal import TradeRecord

from .. import models

decode_order = msgspec.json.Decoder(OrderRecord).decode
decode_trade = msgspec.json.Decoder(Trade).decode


def trade_record(row: models.TradeRow) -> TradeRecord:
    corrected = Correction(row.quantity, row.price) if row.corrected else None
    return TradeRecord(decode_trade(row.event), row.sequence, row.date, row.time, corrected)
