"""The seats of the keys that were used lately, so that a program's request needs no query."""

import asyncio
import logging
import time

from channels.db import database_sync_to_async
from django.db import Error as DatabaseError

from exchange_sim.worker.messages import IDLE_SECONDS

from ..access.seats import Seat, digest_of, seats_by_digest
from .seat_checks import CHECK_SECONDS

log = logging.getLogger(__name__)

_look_up = database_sync_to_async(seats_by_digest, thread_sensitive=False)


class KnownSeats:
    def __init__(self) -> None:
        # By the key's digest. A key that opens nothing is remembered until the next check.
        self._seats: dict[str, Seat | None] = {}
        self._used_at: dict[str, float] = {}
        self._asked: set[str] = set()
        self._changes = self._checked = 0
        self._lock = asyncio.Lock()

    def doubt(self) -> None:
        """Some seat has changed. None is given out until all have been checked."""
        self._changes += 1

    async def find(self, token: str) -> Seat | None:
        """None also if the database does not answer."""
        digest, changes = digest_of(token), self._changes
        if self._checked < changes or digest not in self._seats:
            self._asked.add(digest)
            async with self._lock:
                if self._checked < changes:
                    await self._check_all()
                if digest not in self._seats:
                    asked, self._asked = self._asked | {digest}, set()
                    self._seats |= await _seats_of(asked)
        if seat := self._seats.get(digest):
            self._used_at[digest] = time.monotonic()
        return seat

    async def keep_checking(self) -> None:
        """For the changes that nobody announces: plain SQL, or a command that was run with no Redis."""
        while True:
            await asyncio.sleep(CHECK_SECONDS)
            async with self._lock:
                await self._check_all()

    async def _check_all(self) -> None:
        changes, oldest = self._changes, time.monotonic() - IDLE_SECONDS
        self._used_at = {digest: at for digest, at in self._used_at.items() if at > oldest and self._seats.get(digest)}
        asked, self._asked = self._asked, set()
        self._seats, self._checked = await _seats_of(asked | self._used_at.keys()), changes


async def _seats_of(digests: set[str]) -> dict[str, Seat | None]:
    """If they cannot be checked, none is known."""
    try:
        return dict.fromkeys(digests) | await _look_up(digests) if digests else {}
    except DatabaseError as error:
        log.warning("Could not check the keys in use: %s", error)
        return {}
