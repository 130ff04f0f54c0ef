"""Reading a market from what this process hears of it, on the event loop."""

import asyncio
from collections.abc import Callable, Sequence
from typing import TypeVar, cast

from channels.db import database_sync_to_async

from exchange_sim.worker.messages import Answer, Follow, Send
from exchange_sim.worker.topics import AccountOf, AnyTopic, Topic

from ..access.seats import Seat
from ..history.orders import Choice, OwnOrder
from .followed import FollowedMarket
from .hub import Hub
from .kept_orders import KeptOrders
from .readers import Reader, View
from .worker_client import unconfirmed

T = TypeVar("T")
V = TypeVar("V")

# Asking again is needed only if the market changes workers, or Redis restarts, at that very moment.
TRIES = 3


class FeedReader(Reader):
    """Make one only once the hub has caught up with Redis."""

    _market: FollowedMarket

    def __init__(self, seat: Seat, hub: Hub) -> None:
        super().__init__(seat)
        self._hub = hub

    async def views(self, topics: Sequence[Topic[V]]) -> list[View[V]]:
        round_id, viewer, wanted = self.seat.round_id, self.seat.viewer, cast("list[AnyTopic]", topics)
        for _ in range(TRIES):
            market = self._market = self._hub.followed[round_id]
            if (found := market.read(viewer, wanted)) is not None:
                return found
            await self._hub.request(round_id, [Follow(viewer, wanted)])
            market.note_answered(viewer)
        raise unconfirmed()

    def now(self) -> int:
        return self._market.now()

    async def send_all(self, messages: list[Send]) -> list[Answer]:
        return cast("list[Answer]", await self._hub.request(self.seat.round_id, messages))

    async def run(self, work: Callable[[], T]) -> T:
        done: T = await database_sync_to_async(work, thread_sensitive=False)()
        return done

    async def sleep(self, seconds: float) -> None:
        await asyncio.sleep(seconds)

    async def orders(self, choice: Choice) -> list[OwnOrder]:
        round_id, account = self.seat.round_id, self.seat.account
        await self.views([AccountOf(account)])
        if (kept := self._market.orders.get(account)) is None:
            kept = self._market.orders[account] = KeptOrders()
            try:
                kept.fill(*await self.run(lambda: KeptOrders.stored(round_id, account)))
            except BaseException:
                self._market.orders.pop(account, None)
                raise
        found = kept.chosen(choice)
        return await super().orders(choice) if found is None else found

    async def pauses(self, lost: int) -> list[tuple[int, int]]:
        if (losses := self._market.pauses.get(lost)) is None:
            losses = await super().pauses(lost)
            self._market.pauses = {lost: losses}
        return losses
