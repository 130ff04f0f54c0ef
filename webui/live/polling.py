"""Reading a running market from its journal, so that a program may poll without taking the worker's time."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from exchange_sim.views.statements import Viewer
from exchange_sim.worker.live_market import LiveMarket

from ..access.seats import Seat
from ..history.state import as_it_stands
from . import worker_client

ASK_EVERY_SECONDS = 1
# A reading this little behind the one before is only the delay of a message.
JITTER_MS = 500


class MarketNow(NamedTuple):
    """`now` is the market's present time. The engine's own clock stops at its last command."""

    live: LiveMarket
    now: int


@dataclass
class WorkerClock:
    """What the worker's clock read at `read_at`, and whose accounts it has opened."""

    at: int = 0
    read_at: float = 0
    asked_at: float = 0
    enrolled: set[Viewer] = field(default_factory=set)

    def now(self) -> int:
        return self.at + int((time.monotonic() - self.read_at) * 1_000)


@lru_cache(maxsize=10_000)
def _worker_clock(round_id: int) -> WorkerClock:
    return WorkerClock()


@contextmanager
def market_now(seat: Seat) -> Iterator[MarketNow]:
    """Includes every acknowledged command, so a trader reads their own writes. Use it only inside the block."""
    now = 0 if seat.archived else _market_time(seat)
    with as_it_stands(seat.round_id) as live:
        yield MarketNow(live, max(now, live.engine.now))


def _market_time(seat: Seat) -> int:
    """However many poll, the worker is asked once a second. That keeps the market awake and tells its time."""
    known, moment = _worker_clock(seat.round_id), time.monotonic()
    is_stale = moment >= known.read_at + 2 * ASK_EVERY_SECONDS
    if is_stale or moment >= known.asked_at + ASK_EVERY_SECONDS or seat.viewer not in known.enrolled:
        known.asked_at = moment
        at = worker_client.market_time(seat.round_id, seat.viewer)
        expected = known.now()
        known.at, known.read_at = expected if at < expected < at + JITTER_MS else at, time.monotonic()
        known.enrolled.add(seat.viewer)
    return known.now()
