"""The clearing house's state. None of it grows with the number of trades."""

import datetime as dt
from itertools import count

from msgspec import Struct, field

from ..engine.events import Event
from ..engine.prices import Price
from ..engine.trades import Trade
from .commands import AdjustmentRules, CorporateAction
from .contracts import Series
from .deliveries import Delivery
from .events import ClearingEvent

Events = list[Event | ClearingEvent]

RECORDS_KEPT = 300


class Announcement(Struct):
    """`close` is the previous close on the day of the announcement, which the 10% rule measures against."""

    action: CorporateAction
    close: Price


class Rescaling(Struct, frozen=True):
    """The symbol's trades up to this number were made before its price went from `before` to `after`."""

    symbol: str
    trade: int
    before: Price
    after: Price


class Record(Struct, frozen=True):
    date: dt.date
    event: ClearingEvent


class ClearingHouse(Struct):
    lending: bool = True
    adjustment_rules: AdjustmentRules = "cdcc-2007"
    # The member of each account that was opened with a deposit. Only these accounts can fail.
    members: dict[str, str] = field(default_factory=dict)
    deliveries: dict[str, Delivery] = field(default_factory=dict)
    # The settlement dates of the latest deliveries, for trade confirmations.
    settled_on: dict[str, dt.date] = field(default_factory=dict)
    # By symbol, the numbers of the last private and the last public trade that can no longer be corrected.
    final: dict[str, tuple[int, int]] = field(default_factory=dict)
    # By symbol, the number of the last public trade before its previous close was edited.
    repriced: dict[str, int] = field(default_factory=dict)
    defaults: list[str] = field(default_factory=list)
    announced: dict[int, Announcement] = field(default_factory=dict)
    announcements: int = 0
    rescalings: list[Rescaling] = field(default_factory=list)
    series: dict[str, Series] = field(default_factory=dict)
    # The latest events, for the clearing page. The journal has them all.
    records: list[Record] = field(default_factory=list)

    def is_final(self, trade: Trade) -> bool:
        private, public = self.final.get(trade.symbol, (0, 0))
        return private <= trade.number <= public

    def is_outdated(self, symbol: str, sale: int) -> bool:
        """Whether this public trade is too old to become the last sale again."""
        return sale <= max(self.final.get(symbol, (0, 0))[1], self.repriced.get(symbol, 0))

    def member_of(self, account: str) -> str:
        """Returns the account's member. An account with no member clears for itself."""
        return self.members.get(account, account)

    def outstanding(self, symbol: str) -> list[Delivery]:
        return [delivery for delivery in self.deliveries.values() if delivery.symbol == symbol]

    def add_delivery(self, delivery: Delivery) -> None:
        """Adds a delivery that does not come from a day's trading: a fail, or new shares from a corporate action."""
        self.deliveries[next(key for key in map(str, count()) if key not in self.deliveries)] = delivery

    def record(self, date: dt.date, event: ClearingEvent) -> None:
        self.records.append(Record(date, event))
        del self.records[:-RECORDS_KEPT]
