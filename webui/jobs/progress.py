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
from ..core.problems import ProblemError

T = TypeVar("T")

COOKIE = "exchange_sim_progress"
REPORT_SECONDS = 0.25
# How long Redis keeps the last word of a job that is running, and of one that is over.
RUNNING_SECONDS = 600
OVER_SECONDS = 30

# The random name under which a page asks about the work that it started. Empty if no page is watching.
watcher: ContextVar[str] = ContextVar("watcher", default="")


class Progress(msgspec.Struct):
    """A job that is `over` has `words` only if it failed."""

    words: str
    done: int = 0
    total: int = 0
    over: bool = False


def report(words: str, done: int = 0, total: int = 0) -> None:
    """Tells the page what the job is doing, in words that are translated already. With a `total`, it shows a count."""
    _store(Progress(words, done, total), RUNNING_SECONDS)


def _store(state: Progress, seconds: int) -> None:
    if name := watcher.get():
        with suppress(RedisError):
            redis_client.blocking().set(_key(name), msgspec.json.encode(state), ex=seconds)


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
    why = ""
    try:
        yield
    except ProblemError as problem:
        why = problem.why
        raise
    finally:
        _store(Progress(why, over=True), OVER_SECONDS)
        watcher.reset(token)


@require_safe
@never_cache
def show(request: HttpRequest, name: str) -> HttpResponse:
    """Null if no job has this name."""
    state = None
    with suppress(RedisError):
        state = cast("bytes | None", redis_client.blocking().get(_key(name)))
    return HttpResponse(state or b"null", content_type="application/json")


def _key(name: str) -> str:
    return f"{PREFIX}:progress:{name}"
