"""Functions that run every few seconds in a thread of a web process, and in only one of those at a time."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from django.db import IntegrityError, OperationalError, connections
from django.utils.module_loading import autodiscover_modules
from redis import Redis, RedisError

from exchange_sim.worker.messages import PREFIX

from ..core import redis_client
from ..core.problems import ProblemError

log = logging.getLogger(__name__)

Function = TypeVar("Function", bound=Callable[[], object])

LEASE_SECONDS = 15
RENEW_SECONDS = 1

_chores: dict[Callable[[], object], float] = {}


def chore(*, seconds: float) -> Callable[[Function], Function]:
    """Registers a function in an app's `chores` module, or in any module that the pages import.

    It shares the web process, so it should only look for work, and give anything heavy to `run`.
    A process can end in the middle of it, so it must be safe to run again.
    """

    def register(function: Function) -> Function:
        _chores[function] = seconds
        return function

    return register


def start() -> None:
    autodiscover_modules("chores")
    for function, seconds in _chores.items():
        threading.Thread(target=_repeat, args=[function, seconds], daemon=True).start()


def _repeat(function: Callable[[], object], seconds: float) -> None:
    while True:
        time.sleep(seconds)
        with suppress(RedisError):
            take_turn(redis_client.blocking(), function)


def take_turn(redis: Redis, function: Callable[[], object]) -> None:
    """Does the chore unless another process is doing it. The lease is renewed for as long as that takes."""
    name = f"{function.__module__}.{function.__qualname__}"
    lease = redis.lock(f"{PREFIX}:chore:{name}", timeout=LEASE_SECONDS, blocking=False)
    if not lease.acquire():
        return
    doing = threading.Thread(target=_do, args=[function, name], daemon=True)
    doing.start()
    while doing.is_alive():
        with suppress(RedisError):
            # Redis forgets the lease when it restarts.
            renew = lease.reacquire if lease.owned() else lease.acquire
            renew()
        doing.join(RENEW_SECONDS)
    lease.release()


def _do(function: Callable[[], object], name: str) -> None:
    try:
        function()
    # An integrity error comes when someone has just deleted what the chore was working on.
    except (IntegrityError, OperationalError, ProblemError, RedisError) as error:
        log.warning("The chore %s will be tried again: %s", name, error)
    except Exception:
        log.exception("The chore %s failed", name)
    finally:
        connections.close_all()
