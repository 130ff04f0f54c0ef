"""One class's orders while another's instructor does heavy work, against the quiet second just before it.

`python -m benchmarks.neighbours LOAD...` runs only those loads, once, with a shorter round.
"""

import asyncio
import gc
import json
import statistics
import sys
import time
from collections.abc import Sequence
from typing import Any, NamedTuple

from .heavy_work import LOADS, Instructor
from .ratios import median_ratio
from .stack import real_stack
from .students import Class, connected, percentile, until

STUDENTS = 30
PER_SECOND = 100
TURNS = 2
QUIET_SECONDS = 0.7
LONG_ROUND = 20_000
FILLED_PER_SECOND = 1_500


class Turn(NamedTuple):
    """The times at which the quiet began, the work began, and the work ended."""

    quiet: float
    began: float
    ended: float


def run(loads: Sequence[str] = tuple(LOADS), turns: int = TURNS, orders: int = LONG_ROUND) -> dict[str, Any]:
    with real_stack() as stack:
        instructor = Instructor(stack)
        asyncio.run(_fill_round(instructor, orders))
        return asyncio.run(_measure(instructor, loads, turns))


async def _fill_round(instructor: Instructor, orders: int) -> None:
    code = instructor.long_market
    instructor.api("POST", "/commands", code, json={"action": "resume"})
    joining = ({"code": code, "name": f"Student {number}"} for number in range(STUDENTS))
    tokens = [instructor.api("POST", "/join", json=one).json()["token"] for one in joining]
    async with connected(instructor.stack.port, tokens, code) as everyone:
        # A second at a time, so that a slow machine takes longer and drops nothing.
        for second in range(orders // FILLED_PER_SECOND + 1):
            await everyone.trade(FILLED_PER_SECOND, 1, second)


async def _measure(instructor: Instructor, loads: Sequence[str], turns: int) -> dict[str, Any]:
    taken: dict[str, list[Turn]] = {name: [] for name in loads}
    # A pause of this process would be counted against whichever side it fell on.
    gc.disable()
    async with connected(instructor.stack.port, instructor.stack.join(STUDENTS)) as everyone:
        trading = asyncio.create_task(everyone.trade(PER_SECOND, 3_600, 0))
        for name in list(loads) * turns:
            work = await asyncio.to_thread(LOADS[name], instructor)
            quiet = time.perf_counter()
            await asyncio.sleep(QUIET_SECONDS)
            began = time.perf_counter()
            await asyncio.to_thread(work)
            taken[name].append(Turn(quiet, began, time.perf_counter()))
        trading.cancel()
        await until(lambda: len(everyone.answers) == len(everyone.sent))
    gc.enable()
    # The market may refuse an order, which is an answer. A 503 in its place is none.
    answered = {name for name, (_, answer) in everyone.answers.items() if "order" in answer}
    if unanswered := len(everyone.sent.keys() - answered):
        raise RuntimeError(f"{unanswered} of {len(everyone.sent)} orders went unanswered")
    figures = {name: _figures(everyone, its_turns) for name, its_turns in taken.items()}
    worst = max(one["ratio"] for one in figures.values())
    return {"orders": len(everyone.sent), "unanswered": unanswered, "worst_ratio": worst, "loads": figures}


def _figures(everyone: Class, turns: list[Turn]) -> dict[str, float]:
    def waits(start: float, end: float) -> list[float]:
        return [everyone.answers[name][0] - sent for name, sent in everyone.sent.items() if start <= sent < end]

    quiet, busy = [waits(one.quiet, one.began) for one in turns], [waits(one.began, one.ended) for one in turns]
    return {
        "ratio": median_ratio(*([statistics.median(one) for one in side] for side in (busy, quiet))),
        "quiet_ms": percentile([wait for one in quiet for wait in one], 0.5),
        "busy_ms": percentile([wait for one in busy for wait in one], 0.5),
        "longest_ms": percentile([wait for one in busy for wait in one], 1),
        "work_seconds": round(statistics.median(one.ended - one.began for one in turns), 1),
    }


if __name__ == "__main__":
    print(json.dumps(run(sys.argv[1:] or tuple(LOADS), turns=1, orders=LONG_ROUND // 4)))
