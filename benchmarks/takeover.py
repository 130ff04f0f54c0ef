"""How long a class waits when the worker that runs its market is killed, or stopped, and another takes over."""

import asyncio
import random
import signal
import statistics
import subprocess
import sys
from contextlib import ExitStack
from typing import Any

import psutil
from redis import Redis

from exchange_sim.worker.loop import LEASE_SECONDS
from exchange_sim.worker.messages import PREFIX, WORKERS
from webui.core.folders import ROOT

from .stack import Stack, real_stack
from .students import connected, until

STUDENTS = 50
PER_SECOND = 50
TAKEOVERS = 5
TRADING_SECONDS = 3
SIGNALS = {"killed": signal.SIGKILL, "stopped": signal.SIGTERM}


def run() -> dict[str, object]:
    with real_stack() as stack, ExitStack() as cleanup:
        return asyncio.run(_measure(stack, stack.join(STUDENTS), cleanup))


async def _measure(stack: Stack, tokens: list[str], cleanup: ExitStack) -> dict[str, object]:
    environment = next(child for child in stack.process.children() if "worker" in child.cmdline()).environ()
    redis: Any = cleanup.enter_context(Redis.from_url(environment["REDIS_URL"]))
    longest: dict[str, list[float]] = {name: [] for name in SIGNALS}
    sent: set[str] = set()
    unanswered = 0
    for turn, name in enumerate([*SIGNALS] * TAKEOVERS):
        if len(_alive(redis)) < 2:
            _start_worker(environment, cleanup)
        await until(lambda: len(_alive(redis)) >= 2, 60)
        async with connected(stack.port, tokens) as everyone:
            trading = asyncio.create_task(everyone.trade(PER_SECOND, TRADING_SECONDS, turn))
            # The lease is renewed each second, so the wait depends on the moment.
            await asyncio.sleep(1 + random.Random(turn).random())
            psutil.Process(_process_id(redis.get(*redis.keys(f"{PREFIX}:lease:*")))).send_signal(SIGNALS[name])
            await trading
        longest[name].append(max(at - everyone.sent[order] for order, (at, _) in everyone.answers.items()))
        unanswered += len(everyone.sent) - len(everyone.answers)
        sent |= everyone.sent.keys()
    stored = {order["id"] for token in tokens for order in stack.call(token, "/orders")["orders"]}
    return {
        "orders": len(sent),
        "lost": {"unacknowledged": unanswered, "not_stored": len(sent - stored)},
        "ratios": {name: round(statistics.median(waits) / LEASE_SECONDS, 2) for name, waits in longest.items()},
        "longest_wait_seconds": {
            name: {"median": round(statistics.median(waits), 2), "worst": round(max(waits), 2)}
            for name, waits in longest.items()
        },
    }


def _process_id(worker: bytes) -> int:
    return int(worker.split(b":")[-2])


def _alive(redis: Any) -> list[int]:
    processes = map(_process_id, redis.zrange(WORKERS, 0, -1))
    return [one for one in processes if psutil.pid_exists(one) and psutil.Process(one).status() != psutil.STATUS_ZOMBIE]


def _start_worker(environment: dict[str, str], cleanup: ExitStack) -> None:
    worker = cleanup.enter_context(subprocess.Popen([sys.executable, "manage.py", "worker"], cwd=ROOT, env=environment))
    cleanup.callback(worker.terminate)
