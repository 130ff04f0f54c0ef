"""The speed bump (Alpha 5.9.1): a queue in front of each venue."""

import heapq
import random

from msgspec import Struct, field

from .book import Book
from .commands import Delayable, NewOrder


class InFlight(Struct, frozen=True, order=True):
    until: int
    number: int
    message: Delayable
    symbol: str
    venue: str


class SpeedBump(Struct):
    seed: int
    sent: int = 0
    # A heap by time of release, and each venue's latest release.
    in_flight: list[InFlight] = field(default_factory=list)
    latest: dict[str, int] = field(default_factory=dict)

    def delays(self, book: Book, terms: NewOrder) -> bool:
        """A venue that has just given up its delay still lets nothing overtake the messages on their way."""
        return not terms.post_only and (book.rules.delay_ms[1] > 0 or self.latest.get(book.venue, 0) > book.shared.now)

    def new_order(self, order_id: str) -> InFlight | None:
        """The message that will enter this order, if it is still on its way."""
        for flight in self.in_flight:
            if flight.message.id == order_id and isinstance(flight.message, NewOrder):
                return flight
        return None

    def hold(self, message: Delayable, symbol: str, venue: str, now: int, delay_ms: tuple[int, int]) -> int:
        """Returns the time of release: after a seeded random delay, and never before an earlier message."""
        # Seeding each draw leaves no generator state to store, and `random()` is the same in every Python.
        draw = random.Random(f"{self.seed}:{self.sent + 1}").random()
        least, most = delay_ms
        until = max(now + least + int(draw * (most - least + 1)), self.latest.get(venue, 0))
        self.add(message, symbol, venue, until)
        return until

    def add(self, message: Delayable, symbol: str, venue: str, until: int) -> None:
        self.sent += 1
        self.latest[venue] = until
        heapq.heappush(self.in_flight, InFlight(until, self.sent, message, symbol, venue))

    def remove(self, flight: InFlight) -> None:
        self.in_flight.remove(flight)
        heapq.heapify(self.in_flight)

    def release(self) -> InFlight:
        return heapq.heappop(self.in_flight)
