"""An instructor's socket sees hidden orders and runs the market, so its seat is checked for as long as it is open."""

import asyncio
import logging
from collections import deque
from collections.abc import Awaitable, Callable
from contextlib import suppress

from channels.db import database_sync_to_async
from django.db import Error as DatabaseError

log = logging.getLogger(__name__)

# For the changes that send no signal: a session that expires, an update in bulk, plain SQL.
CHECK_SECONDS = 2


class SeatCheck:
    """`is_seated` asks the database. `send` and `close` are the socket's."""

    def __init__(
        self,
        is_seated: Callable[[], bool],
        send: Callable[[str], Awaitable[None]],
        close: Callable[[], Awaitable[None]],
    ) -> None:
        self._is_seated = database_sync_to_async(is_seated)
        self._send, self._close = send, close
        # While the seat is in doubt, the socket's messages wait here.
        self._held: deque[str] | None = None
        self._asked = asyncio.Event()
        self._stopped = False
        self._task = asyncio.create_task(self._keep_checking())

    def recheck(self) -> None:
        """Nothing more is sent until the database has confirmed the seat."""
        if self._held is None:
            self._held = deque()
        self._asked.set()

    async def send(self, text: str) -> None:
        if self._held is None:
            await self._send(text)
        else:
            self._held.append(text)

    async def confirm(self) -> bool:
        """Closes the socket if the seat is lost, or cannot be checked. A client that still has it connects again."""
        try:
            if await self._is_seated():
                return True
        except DatabaseError as error:
            log.warning("Could not check an instructor's seat: %s", error)
        await self._close()
        return False

    def stop(self) -> None:
        self._stopped = True
        self._asked.set()

    async def _keep_checking(self) -> None:
        try:
            while not self._stopped:
                self._asked.clear()
                if await self.confirm():
                    await self._release()
                with suppress(TimeoutError):
                    await asyncio.wait_for(self._asked.wait(), CHECK_SECONDS)
        except Exception:
            log.exception("The check of an instructor's seat failed")
            await self._close()

    async def _release(self) -> None:
        """A change that was announced during the check may have come too late for it, and needs another."""
        while self._held and not self._asked.is_set():
            await self._send(self._held.popleft())
        if not self._asked.is_set():
            self._held = None
