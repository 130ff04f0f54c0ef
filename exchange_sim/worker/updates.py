"""Publishes the followed topics that a turn has changed, so that web processes can answer reads by themselves."""

import uuid
from collections import defaultdict
from collections.abc import Iterable

import msgspec
from msgspec import Raw

from ..classroom.accounts import account_of
from ..classroom.events import AnyEvent
from ..engine import events as e
from ..engine.trades import Trade
from ..views.blotter import OrderRecord
from .live_market import LiveMarket
from .messages import IDLE_SECONDS, ChangedOrder, Update
from .topics import AboutSymbol, AccountOf, AnyTopic

# These change only the books of their orders, and the accounts that trade. Any other event may change anything.
_OF_ORDERS = frozenset(
    {e.Accepted, e.Rejected, e.Delayed, e.Released, e.Booked, e.Amended, e.Repriced, e.Cancelled, e.Triggered, e.Lifted}
)
_OF_A_SYMBOL = e.AwayQuoted | e.LineMoved | e.BatchHeld
UNREAD_MS = IDLE_SECONDS * 1_000
TIDY_MS = 5_000

_encode = msgspec.json.Encoder().encode


class Updates:
    def __init__(self) -> None:
        self._epoch = uuid.uuid4().hex[:8]
        self._announced = False
        self._read_at: dict[AnyTopic, int] = {}
        self._of_symbol: defaultdict[str, set[AnyTopic]] = defaultdict(set)
        self._published: dict[AnyTopic, bytes] = {}
        self._stale: set[AnyTopic] = set()
        self._orders: dict[str, OrderRecord] = {}
        self._tidied_at = 0

    def follow(self, topics: Iterable[AnyTopic], now: int) -> None:
        """They are published even if unchanged, since the process that asks does not have them."""
        for topic in topics:
            self._read_at[topic] = now
            self._published.pop(topic, None)
            self._stale.add(topic)
            if isinstance(topic, AboutSymbol):
                self._of_symbol[topic.symbol].add(topic)

    def keep(self, topics: Iterable[AnyTopic], now: int) -> None:
        self._read_at.update((topic, now) for topic in topics if topic in self._read_at)

    def note(self, events: list[AnyEvent], records: dict[str, OrderRecord]) -> None:
        if not self._read_at:
            return
        for order_id, record in records.items():
            self._stale |= self._of_symbol[record.symbol]
            if AccountOf(account_of(order_id)) in self._read_at:
                self._orders[order_id] = record
        for event in events:
            if type(event) in _OF_ORDERS:
                continue
            if isinstance(event, Trade):
                self._stale |= self._of_symbol[event.symbol]
                self._stale |= {AccountOf(event.buy.owner), AccountOf(event.sell.owner)}
            elif isinstance(event, _OF_A_SYMBOL):
                self._stale |= self._of_symbol[event.symbol]
            else:
                self._stale.update(self._read_at)

    def take(self, live: LiveMarket, now: int) -> bytes | None:
        """An `Update`, unless there is nothing to tell. The first tells that another worker's topics are void."""
        dropped = self._drop_unread(now)
        views = []
        for topic in self._stale:
            if topic in self._read_at and (view := _encode(topic.view(live.classroom))) != self._published.get(topic):
                self._published[topic] = view
                views.append((topic, Raw(view)))
        orders = [ChangedOrder(name, record.status, Raw(_encode(record))) for name, record in self._orders.items()]
        self._stale.clear()
        self._orders.clear()
        if self._announced and not (views or orders or dropped):
            return None
        self._announced = True
        return _encode(Update(self._epoch, live.sequence, now, views, orders, dropped))

    def _drop_unread(self, now: int) -> list[AnyTopic]:
        if now < self._tidied_at + TIDY_MS:
            return []
        self._tidied_at = now
        unread = [topic for topic, at in self._read_at.items() if at < now - UNREAD_MS]
        for topic in unread:
            del self._read_at[topic]
            self._published.pop(topic, None)
            if isinstance(topic, AboutSymbol):
                self._of_symbol[topic.symbol].discard(topic)
        return unread
