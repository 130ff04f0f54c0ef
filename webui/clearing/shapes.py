"""What the clearing house's routes answer."""

import datetime as dt

from msgspec import Struct

from exchange_sim.clearing.commands import AdjustmentRules, CorporateAction
from exchange_sim.views.clearing import Balances, DeliveryView, Fail, SeriesView
from exchange_sim.views.plain import Inline

from .reports import Line


class ActionNotice(Struct):
    """A corporate action, with the fields of its command. `number` is null once it has taken effect."""

    command: Inline[CorporateAction]
    number: int | None
    what: str


class Series(Struct):
    view: Inline[SeriesView]
    deliverable: str


class ActionNotices(Struct):
    actions: list[ActionNotice]


class ClearedSymbol(Struct):
    symbol: str
    settlement_days: int
    status: str


class ClearingRecord(Struct):
    date: dt.date
    event: str
    why: str | None


class Clearing(Struct):
    date: dt.date
    account: str
    names: dict[str, str]
    students: list[str]
    lending: bool
    adjustment_rules: AdjustmentRules
    symbols: list[ClearedSymbol]
    balances: list[Balances]
    deliveries: list[DeliveryView]
    fails: list[Fail]
    defaults: list[str]
    actions: list[ActionNotice]
    series: list[Series]
    records: list[ClearingRecord]


class Confirmations(Struct):
    date: dt.date
    trades: list[Line]
    next: int | None


class Unsettled(Confirmations):
    off_exchange: list[Line]
