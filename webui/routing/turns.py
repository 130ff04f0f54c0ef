"""Lets a crowd's requests into Django a few at a time.

Each request there has a thread, and Python runs one thread at a time. With 200 students at a due time, the event loop
would get a two-hundredth of the process, and a live class's orders would wait for seconds.
"""

import asyncio
import datetime as dt
import re
from contextvars import ContextVar

from django.utils import timezone

from .short_path import Application, Message, Receive, Send

AT_ONCE = 2

_arrived: ContextVar[dt.datetime | None] = ContextVar("arrived", default=None)


def arrival() -> dt.datetime:
    """When the present request came, however long it then waited for its turn."""
    return _arrived.get() or timezone.now()


class InTurns:
    """Only for pages that never wait for the worker or for a job, since they would keep their turn meanwhile."""

    def __init__(self, django: Application, paths: str) -> None:
        self._django, self._paths = django, re.compile(paths)
        self._turns = asyncio.Semaphore(AT_ONCE)

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        if not self._paths.match(scope["path"]):
            return await self._django(scope, receive, send)
        _arrived.set(timezone.now())
        async with self._turns:
            return await self._django(scope, receive, send)
