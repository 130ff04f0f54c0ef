"""What a route needs of a running market. A route is written once, and works with either kind of reader."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Generic, TypeVar

import msgspec
from msgspec import Raw

from exchange_sim.classroom.classroom import Classroom
from exchange_sim.views.round_status import RoundTerms
from exchange_sim.worker.messages import Answer, Send
from exchange_sim.worker.topics import TermsOfRound, Topic

from ..access.seats import Seat
from ..core.memo import Memo
from ..history.orders import Choice, OwnOrder, own_orders
from ..history.pauses import time_lost
from ..history.state import as_it_stands

T = TypeVar("T")
V = TypeVar("V")

TERMS = TermsOfRound()


class View(Generic[V]):
    """A topic as it stood at one moment. Its readers share it, and the answers made from it, so never change it."""

    def __init__(self, topic: Topic[V], text: bytes | Raw) -> None:
        self._topic, self._text = topic, text
        self.answers = Memo()

    @cached_property
    def value(self) -> V:
        """Most views are replaced before anyone reads them."""
        value: V = msgspec.json.decode(self._text, type=self._topic.shape)
        return value


class Reader(ABC):
    """Serves one request. All that it returns includes every command that was acknowledged before the request."""

    def __init__(self, seat: Seat) -> None:
        self.seat = seat

    @abstractmethod
    async def views(self, topics: Sequence[Topic[V]]) -> list[View[V]]:
        """Also wakes the market or keeps it awake, and opens the seat's account."""

    @abstractmethod
    def now(self) -> int:
        """The market's present time, once a view has been read. The engine's own clock stops at its last command."""

    @abstractmethod
    async def send_all(self, messages: list[Send]) -> list[Answer]: ...

    @abstractmethod
    async def run(self, work: Callable[[], T]) -> T:
        """For anything that uses the database."""

    @abstractmethod
    async def sleep(self, seconds: float) -> None: ...

    async def view(self, topic: Topic[V]) -> View[V]:
        return (await self.views([topic]))[0]

    async def value(self, topic: Topic[V]) -> V:
        return (await self.views([topic]))[0].value

    async def terms(self) -> RoundTerms:
        return await self.value(TERMS)

    async def send(self, message: Send) -> Answer:
        return (await self.send_all([message]))[0]

    async def orders(self, choice: Choice) -> list[OwnOrder]:
        """The seat's own, newest first."""
        return await self.run(lambda: own_orders(self.seat.round_id, self.seat.account, choice))

    async def pauses(self, lost: int) -> list[tuple[int, int]]:
        """The time of each resumption, with the time lost by then. `lost` is the time lost in all."""
        return await self.run(lambda: time_lost(self.seat.round_id, lost))

    async def from_journal(self, read: Callable[[Classroom], T]) -> T:
        """For what no topic holds. It is slow."""

        def work() -> T:
            with as_it_stands(self.seat.round_id) as live:
                return read(live.classroom)

        return await self.run(work)
