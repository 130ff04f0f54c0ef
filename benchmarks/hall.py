"""A thousand sockets on one web process, watching a market in which bots and a few of them trade."""

import asyncio
import json
import statistics
import time
from collections import Counter
from typing import Any

from .stack import Stack, real_stack
from .students import connected, delays_to_every_screen, percentile, restored

WATCHERS = 1_000
PER_SECOND = 20
SECONDS = 60


def run() -> dict[str, object]:
    with real_stack() as stack:
        return asyncio.run(_watch(stack, stack.join(WATCHERS), stack.instructor()))


async def _watch(stack: Stack, tokens: list[str], instructor: str) -> dict[str, object]:
    began = time.perf_counter()
    async with connected(stack.port, tokens) as everyone:
        coming_in, before = time.perf_counter() - began, stack.cpu_seconds()
        await everyone.trade(PER_SECOND, SECONDS, 1)
        after = stack.cpu_seconds()
        # Paused, the market stands still long enough to be compared.
        await asyncio.to_thread(stack.call, instructor, "/commands", {"action": "pause"})
        await asyncio.sleep(2)
        truth = _by_symbol((await asyncio.to_thread(stack.call, tokens[0], "/market"))["frame"])

    frames = {number: _by_symbol(json.loads(frame.data)) for number, frame in everyone.frames.items()}
    # Clients that began from the same overview and got the same frames end alike, so each story is followed once.
    stories = Counter(
        (json.dumps(_by_symbol(seen["frame"])), tuple(numbers))
        for seen, numbers in zip(everyone.overviews, everyone.numbers, strict=True)
    )
    right = 0
    for (overview, numbers), clients in stories.items():
        books = json.loads(overview)
        for number in numbers:
            books |= {name: restored(view, books[name]) for name, view in frames[number].items()}
        right += clients * (books == truth)
    delays = delays_to_every_screen(everyone)
    first, last = delays[: len(delays) // 4], delays[-len(delays) // 4 :]
    return {
        "clients": len(tokens),
        "with_the_true_book": right,
        "frames_missed": everyone.missed_frames(),
        "seconds_to_come_in": round(coming_in, 1),
        "ratios": {"last_quarter_over_first": round(statistics.median(last) / statistics.median(first), 2)},
        "to_every_screen_ms": {"p50": percentile(delays, 0.5), "p99": percentile(delays, 0.99)},
        "cores": {name: round((after[name] - before[name]) / SECONDS, 2) for name in after},
    }


def _by_symbol(frame: dict[str, Any]) -> dict[str, Any]:
    return {view["symbol"]: view for view in frame["symbols"]}
