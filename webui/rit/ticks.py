"""A tick is a second of the round, which stands still during a pause. A round is RIT's one period."""

import math
from bisect import bisect_right
from typing import NamedTuple

from exchange_sim.views.round_status import RoundTerms

from ..live.readers import Reader

PERIOD = 1
DAY = 24 * 3_600


def tick_of(elapsed: int) -> int:
    """0 before the start, and 1 during the first second."""
    return -(-elapsed // 1_000)


def present_tick(terms: RoundTerms, now: int) -> int:
    elapsed = terms.timer.elapsed(now)
    # A script that sees ACTIVE reads the first bar at once, so the round's very first moment is tick 1.
    first = 0 if terms.timer.paused else 1
    return max(tick_of(elapsed if terms.length is None else min(elapsed, terms.length)), first)


def ticks_in_all(terms: RoundTerms, tick: int) -> int:
    """A round with no end always has some of its day left."""
    return (tick // DAY + 1) * DAY if terms.length is None else tick_of(terms.length)


class Ticks(NamedTuple):
    """The ticks of a round's past. `losses` are the times of its resumptions, each with the time lost by then."""

    now: int
    losses: list[tuple[int, int]]

    def at(self, market_time: int) -> int:
        return min(self.counted_to(market_time), self.now)

    def counted_to(self, market_time: int) -> int:
        """It never changes. For a time in a pause or after the end, it may be beyond the present tick."""
        _since, lost = self.losses[bisect_right(self.losses, (market_time, math.inf)) - 1]
        return tick_of(market_time - lost)


async def ticks_of(reader: Reader) -> Ticks:
    terms = await reader.terms()
    now = present_tick(terms, reader.now())
    return Ticks(now, await reader.pauses(terms.timer.lost) if terms.timer.lost else [(0, 0)])
