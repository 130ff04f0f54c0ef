"""Connections to Redis, and the one way to queue a request."""

import time
from contextlib import suppress
from functools import cache
from typing import Any

import msgspec
import redis
import redis.asyncio
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from redis.backoff import NoBackoff

from exchange_sim.worker.messages import LEAVING, PREFIX, WANTED, Request, feed_channel, requests_key

# Requests wait in Redis only while a worker is away or behind, and are stale after seconds.
MOST_WAITING = 50_000
# A blocking read must outlast its block, and each waiting HTTP request holds a connection.
OPTIONS: dict[str, Any] = {"socket_timeout": 15, "socket_connect_timeout": 2, "max_connections": 2_000}
# A message on this channel has every web process check its instructors' seats.
RECHECK = f"{PREFIX}:recheck"
# A message on this channel has every web process check the seats of the keys that it remembers.
SEATS = f"{PREFIX}:seats"


def _url() -> str:
    if not settings.REDIS_URL:
        raise ImproperlyConfigured("Set REDIS_URL, or use `start`, which runs a Redis server of its own.")
    return settings.REDIS_URL


@cache
def blocking() -> redis.Redis:
    """One retry replaces a connection that died while idle; callers deal with a server that is really away."""
    return redis.Redis.from_url(_url(), retry=redis.retry.Retry(NoBackoff(), 1), **OPTIONS)


def asynchronous(retries: int = 1) -> redis.asyncio.Redis:
    """With no time limit, which would cost a task for each message. TCP's keepalive notices a server that is gone."""
    options: dict[str, Any] = OPTIONS | {"socket_timeout": None}
    return redis.asyncio.Redis.from_url(_url(), retry=redis.asyncio.retry.Retry(NoBackoff(), retries), **options)


def queue(pipeline: Any, round_id: int, request: Request, *, wake: bool = True) -> None:
    """`wake` asks for a worker to take the market, if none has it."""
    pipeline.xadd(requests_key(round_id), {"request": msgspec.json.encode(request)}, maxlen=MOST_WAITING)
    if wake:
        pipeline.zadd(WANTED, {str(round_id): time.time()})


def dismiss(round_id: int, audience: str) -> None:
    """Closes an account's sockets, or everyone's. Without Redis they are cut off already."""
    with suppress(redis.RedisError, ImproperlyConfigured):
        blocking().publish(feed_channel(round_id, LEAVING), audience)


def recheck_instructors() -> None:
    """A command such as `changepassword` may have no Redis. The sockets' own checks then find the change."""
    with suppress(redis.RedisError, ImproperlyConfigured):
        blocking().publish(RECHECK, "")


def recheck_keys() -> None:
    """Without Redis no web process remembers a key. If only this process lacks it, their own checks find the change."""
    with suppress(redis.RedisError, ImproperlyConfigured):
        blocking().publish(SEATS, "")
