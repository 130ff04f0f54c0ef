"""How far a job has come. It goes through Redis, because another web process may get the page's question."""

import re
import time
from collections.abc import Iterable, Iterator, Sized
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import TypeVar, cast

import msgspec
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from redis import RedisError

from exchange_sim.worker.messages import PREFIX

from ..core import redis_client

T = TypeVar("T")

COOKIE = "exchange_sim_progress"
REPORT_SECONDS = 0.25
KEPT_SECONDS = 600

# The random name under which a page asks about the work that it started. Empty if no page is watching.
watcher: ContextVar[str] = ContextVar("watcher", default="")


def report(words: str, done: int = 0, total: int = 0) -> None:
    """Tells the page what the job is doing, in words that are translated already. With a `total`, it shows a count."""
    if name := watcher.get():
        with suppress(RedisError):
            state = msgspec.json.encode({"words": words, "done": done, "total": total})
            redis_client.blocking().set(_key(name), state, ex=KEPT_SECONDS)


def counted(items: Iterable[T], words: str, total: int = 0) -> Iterator[T]:
    """Yields the items, and reports their count a few times a second."""
    total, due = len(items) if isinstance(items, Sized) else total, 0.0
    for done, item in enumerate(items):
        if (now := time.monotonic()) >= due:
            report(words, done, total)
            due = now + REPORT_SECONDS
        yield item


@contextmanager
def watched_by(request: HttpRequest) -> Iterator[None]:
    """A script names its request in a header. A form or a link cannot, so the page sets a cookie just before."""
    name = request.headers.get("X-Progress") or request.COOKIES.get(COOKIE, "")
    token = watcher.set(name if re.fullmatch(r"[a-z0-9]{8,32}", name) else "")
    report(_("Working…"))
    try:
        yield
    finally:
        if watcher.get():
            with suppress(RedisError):
                redis_client.blocking().delete(_key(name))
        watcher.reset(token)


@require_safe
@never_cache
def show(request: HttpRequest, name: str) -> HttpResponse:
    """Null if no job of this name is under way."""
    state = None
    with suppress(RedisError):
        state = cast("bytes | None", redis_client.blocking().get(_key(name)))
    return HttpResponse(state or b"null", content_type="application/json")


def _key(name: str) -> str:
    return f"{PREFIX}:progress:{name}"
