"""The speed bump (Alpha 5.9.1): a queue in front of each venue. Messages that wait for anything else are here too."""

import heapq
import random
from collections.abc import Callable

from msgspec import Struct, field

from .commands import Delayable, NewOrder
from .vocabulary import Delay


class InFlight(Struct, frozen=True, order=True, omit_defaults=True):
    until: int
    number: int
    message: Delayable
    symbol: str
    venue: str
    delay: Delay = "speed_bump"


class SpeedBump(Struct):
    seed: int
    sent: int = 0
    # A heap by time of release, and each venue's latest release.
    in_flight: list[InFlight] = field(default_factory=list)
    latest: dict[str, int] = field(default_factory=dict)

    def new_order(self, order_id: str) -> InFlight | None:
        """The message that will enter this order, if it is still on its way."""
        for flight in self.in_flight:
            if flight.message.id == order_id and isinstance(flight.message, NewOrder):
                return flight
        return None

    def release_time(self, venue: str, now: int, delay_ms: tuple[int, int]) -> int:
        """After a seeded random delay, and never before an earlier message."""
        # Seeding each draw leaves no generator state to store, and `random()` is the same in every Python.
        draw = random.Random(f"{self.seed}:{self.sent + 1}").random()
        least, most = delay_ms
        return max(now + least + int(draw * (most - least + 1)), self.latest.get(venue, 0))

    def add(self, message: Delayable, symbol: str, venue: str, until: int, delay: Delay) -> None:
        self.sent += 1
        if delay == "speed_bump":
            self.latest[venue] = until
        heapq.heappush(self.in_flight, InFlight(until, self.sent, message, symbol, venue, delay))

    def take_out(self, wanted: Callable[[InFlight], bool]) -> list[InFlight]:
        """Removes these messages, and returns them in the order that they would have left."""
        taken = sorted(flight for flight in self.in_flight if wanted(flight))
        if taken:
            self.in_flight[:] = [flight for flight in self.in_flight if not wanted(flight)]
            heapq.heapify(self.in_flight)
        return taken

    def release(self) -> InFlight:
        return heapq.heappop(self.in_flight)
