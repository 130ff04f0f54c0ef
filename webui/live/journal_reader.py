"""Reading a market from its journal, in one of Django's threads. It serves browsers and archived markets too."""

import time
from collections.abc import Callable, Coroutine, Sequence
from typing import Any, TypeVar

import msgspec

from exchange_sim.worker.messages import Answer, Send
from exchange_sim.worker.topics import Topic

from ..access.seats import Seat
from . import worker_client
from .polling import market_now
from .readers import Reader, View

T = TypeVar("T")
V = TypeVar("V")


class JournalReader(Reader):
    """Its methods block the thread, and never suspend, so a route that uses it can be run by `finish`."""

    def __init__(self, seat: Seat) -> None:
        super().__init__(seat)
        self._now = 0
        self._read: dict[Topic[Any], View[Any]] = {}

    async def views(self, topics: Sequence[Topic[V]]) -> list[View[V]]:
        if missing := [topic for topic in topics if topic not in self._read]:
            with market_now(self.seat) as (live, self._now):
                # Encoding copies a view, which must not change with the market after this block.
                self._read |= {topic: View(topic, msgspec.json.encode(topic.view(live.classroom))) for topic in missing}
        return [self._read[topic] for topic in topics]

    def now(self) -> int:
        return self._now

    async def send_all(self, messages: list[Send]) -> list[Answer]:
        self._read.clear()
        return worker_client.send_all(self.seat.round_id, messages)

    async def run(self, work: Callable[[], T]) -> T:
        return work()

    async def sleep(self, seconds: float) -> None:
        self._read.clear()
        time.sleep(seconds)  # noqa: ASYNC251 - there is no event loop in this thread


def finish(route: Coroutine[Any, Any, T]) -> T:
    """Runs a route that was given a `JournalReader`, with no event loop."""
    try:
        route.send(None)
    except StopIteration as finished:
        answer: T = finished.value
        return answer
    route.close()
    raise RuntimeError("A route may await nothing but its reader.")
