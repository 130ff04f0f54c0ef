"""What this process has heard of a market that programs poll."""

import time
from typing import Any

from exchange_sim.classroom.accounts import account_of
from exchange_sim.views.statements import Viewer
from exchange_sim.worker.messages import IDLE_SECONDS, Update, Watch
from exchange_sim.worker.topics import AccountOf, AnyTopic

from .kept_orders import KeptOrders
from .readers import View

# A running market sends a frame at least once a second. After this much silence, a read asks for a worker.
SILENT_SECONDS = 3


class FollowedMarket:
    def __init__(self) -> None:
        self.orders: dict[str, KeptOrders] = {}
        self.pauses: dict[int, list[tuple[int, int]]] = {}
        self.heard_at = self._read_at = time.monotonic()
        self._views: dict[AnyTopic, View[Any]] = {}
        self._epoch, self._sequence = "", 0
        # When the market's time was zero, by this process's clock.
        self._origin = 0.0
        self._enrolled: dict[str, Viewer] = {}
        # Who has read what since the last heartbeat.
        self._readers: set[Viewer] = set()
        self._read: set[AnyTopic] = set()

    def now(self) -> int:
        return round((time.monotonic() - self._origin) * 1_000)

    def read(self, viewer: Viewer, topics: list[AnyTopic]) -> list[View[Any]] | None:
        """None if the worker has to be asked."""
        self._read_at = time.monotonic()
        if self._read_at > self.heard_at + SILENT_SECONDS or self._enrolled.get(viewer.account) != viewer:
            return None
        self._readers.add(viewer)
        self._read.update(topics)
        try:
            return [self._views[topic] for topic in topics]
        except KeyError:
            return None

    def note_answered(self, viewer: Viewer) -> None:
        self._enrolled[viewer.account], self.heard_at = viewer, time.monotonic()

    def hear(self, update: Update) -> None:
        origin = time.monotonic() - update.at / 1_000
        if update.epoch != self._epoch:
            # A worker that has lost its lease may speak once more, of a market that has since moved on.
            is_behind = update.sequence < self._sequence
            self._epoch, self._sequence, self._origin = "" if is_behind else update.epoch, 0, origin
            self._views, self.orders = {}, {}
            if is_behind:
                return
        # The message that was delayed least tells the time best, and the time never goes back.
        self._sequence, self._origin = update.sequence, min(self._origin, origin)
        for topic, text in update.views:
            self._views[topic] = View(topic, text.copy())
        for changed in update.orders:
            if kept := self.orders.get(account_of(changed.id)):
                kept.hear(changed)
        for topic in update.dropped:
            self._views.pop(topic, None)
            if isinstance(topic, AccountOf):
                self.orders.pop(topic.account, None)

    def heartbeat(self) -> Watch | None:
        """Keeps the market awake and its topics published, if it was read since the last."""
        watch = Watch(list(self._readers), [], list(self._read)) if self._readers else None
        self._readers, self._read = set(), set()
        return watch

    def is_unread(self) -> bool:
        return time.monotonic() > self._read_at + IDLE_SECONDS
