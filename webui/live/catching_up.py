"""Makes a request wait until this process has heard all that Redis had published when the request came.

An order's effects and a seat's changes are published before they are confirmed to anyone. So whoever has such a
confirmation, from any web process, finds it honoured in this one. Redis answers a ping in its turn among the messages.
"""

import asyncio
from collections.abc import Awaitable, Callable

from redis import RedisError

PATIENCE_SECONDS = 2
# An order takes about ten turns of the event loop, so with a read in every turn it would wait for ten reads.
TURNS_BETWEEN_READS = 1

Ping = Callable[[], Awaitable[object]]


class CatchingUp:
    def __init__(self) -> None:
        # None while there is no subscription.
        self._ping: Ping | None = None
        self._sent = self._answered = 0
        self._deadline = 0.0
        self._pong = asyncio.Event()
        self._reads = asyncio.Lock()

    def subscribed(self, ping: Ping | None) -> None:
        """The hub forgets all that it had heard, so nobody need wait for a ping that was lost."""
        self._ping = ping
        self.hear_pong()

    def hear_pong(self) -> None:
        self._answered = self._sent
        self._pong.set()

    async def before_command(self) -> bool:
        """False if Redis does not answer."""
        return await self._wait_for(self._sent + 1)

    async def before_read(self) -> bool:
        """Reads go one at a time, so that no command waits behind a whole class's. Those that wait share a ping."""
        wanted = self._sent + 1
        async with self._reads:
            for _ in range(TURNS_BETWEEN_READS if wanted <= self._answered else 0):
                await asyncio.sleep(0)
            return await self._wait_for(wanted)

    async def _wait_for(self, wanted: int) -> bool:
        try:
            while self._ping and self._answered < wanted:
                if is_next := self._sent == self._answered:
                    self._sent, self._pong = self._sent + 1, asyncio.Event()
                    self._deadline = asyncio.get_running_loop().time() + PATIENCE_SECONDS
                pong = self._pong
                async with asyncio.timeout_at(self._deadline):
                    if is_next:
                        await self._ping()
                    await pong.wait()
        except (RedisError, OSError):
            # This includes running out of time.
            return False
        return self._ping is not None
