"""Hands each frame to a class's sockets a few at a time, so that no order or answer waits for it to go round."""

import asyncio
import logging
from collections import deque
from collections.abc import Iterable
from typing import Protocol

log = logging.getLogger(__name__)

COPIES_AT_A_TIME = 6
# With this many frames queued, reading waits, so that a slow process leaves its backlog in Redis and not in memory.
MOST_COPIES = 5_000


class Receiver(Protocol):
    async def pass_on(self, text: str) -> None: ...


class FanOut:
    def __init__(self) -> None:
        # Frames on their way to sockets, oldest first.
        self._copies: deque[tuple[Receiver, str]] = deque()
        self._has_copies = asyncio.Event()
        self._task = asyncio.create_task(self._keep_delivering())

    async def send(self, receivers: Iterable[Receiver], text: str) -> None:
        if len(self._copies) > MOST_COPIES:
            await self.flush()
        self._copies.extend((receiver, text) for receiver in receivers)
        self._has_copies.set()

    async def flush(self) -> None:
        await self._deliver(len(self._copies))

    async def _keep_delivering(self) -> None:
        while True:
            await self._has_copies.wait()
            self._has_copies.clear()
            while self._copies:
                await self._deliver(COPIES_AT_A_TIME)
                await asyncio.sleep(0)

    async def _deliver(self, most: int) -> None:
        while self._copies and (most := most - 1) >= 0:
            receiver, text = self._copies.popleft()
            try:
                await receiver.pass_on(text)
            except Exception:
                log.exception("Could not hand a frame to a socket")
