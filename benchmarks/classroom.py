"""Classes of 300 and 1,000 that trade hard under a case's limits, on the real stack and on a bare echo, in turns."""

import asyncio
import gc
import json
import statistics
import tempfile
import time
from collections import Counter
from pathlib import Path

from .ratios import median_ratio
from .stack import Stack, real_stack, started
from .students import Class, connected, delays_to_every_screen, percentile

TURN_SECONDS = 10
# Those of the case `liquidity`, with the cash limit too, which is the dearest to check.
LIMITS: dict[str, object] = {
    "action": "limits",
    "cash": True,
    "gross": 250_000,
    "net": 100_000,
    "order_size": 25_000,
    "rate": 100,
    "collar_percent": 10,
    "forbidden": ["cross", "distribution", "correction", "derivatives"],
}
FEES: dict[str, object] = {"action": "fees", "maker": "0.02", "taker": "0.02"}
STAKE: dict[str, object] = {"action": "round", "cash": "10000000"}


def run() -> dict[str, object]:
    return measure(students=300, turns=6) | {"thousand": measure(students=1_000, turns=3)}


def measure(students: int, turns: int) -> dict[str, object]:
    """Each student sends an order a second, on average."""
    with real_stack() as stack, started("-m", "benchmarks.echo") as echo, tempfile.TemporaryDirectory() as folder:
        echo_port, instructor = int(echo.stdout.readline() if echo.stdout else 0), stack.instructor()
        for command in (STAKE, LIMITS, FEES):
            stack.call(instructor, "/commands", command)
        return asyncio.run(_compare(stack, stack.join(students), turns, echo_port, Path(folder, "script.json")))


async def _compare(stack: Stack, tokens: list[str], turns: int, echo_port: int, script: Path) -> dict[str, object]:
    real: list[Class] = []
    echoed: list[Class] = []
    cpu: Counter[str] = Counter()
    # A pause of this process would be counted against whichever side it fell on.
    gc.disable()
    for turn in range(turns):
        async with connected(stack.port, tokens) as everyone:
            cpu.subtract(stack.cpu_seconds())
            began = time.perf_counter()
            await everyone.trade(len(tokens), TURN_SECONDS, turn)
            cpu.update(stack.cpu_seconds())
            await asyncio.sleep(0.3)
            real.append(everyone)
        frames = [
            (frame.first - began, frame.data.decode()) for frame in everyone.frames.values() if frame.first > began
        ]
        await asyncio.to_thread(
            script.write_text,
            json.dumps({"frames": frames, "order": _an_order(everyone)}),
        )
        async with connected(echo_port, tokens) as everyone:
            await everyone.sockets[0].send(json.dumps({"script": str(script)}))
            await everyone.trade(len(tokens), TURN_SECONDS, turn)
            echoed.append(everyone)
        gc.collect()
    gc.enable()

    stored = {order["id"] for token in tokens for order in stack.call(token, "/orders")["orders"]}
    sent = {name for turn in real for name in turn.sent}
    acknowledged = {name for turn in real for name, (_, answer) in turn.answers.items() if answer["ok"]}
    ours, theirs = ([percentile(_waits(turn), 0.99) for turn in side] for side in (real, echoed))
    on_screens = [delay for turn in real for delay in delays_to_every_screen(turn)]
    sizes = [len(frame.data) for turn in real for frame in turn.frames.values()]
    return {
        "orders": len(sent),
        "lost": {
            "unacknowledged": len(sent - acknowledged),
            "not_stored": len(sent - stored),
            "frames": sum(turn.missed_frames() for turn in real),
        },
        "ratios": {"p99": median_ratio(ours, theirs)},
        "acknowledgement_ms": {
            "p50": percentile([wait for turn in real for wait in _waits(turn)], 0.5),
            "p99": statistics.median(ours),
        },
        "echo_ms": {
            "p50": percentile([wait for turn in echoed for wait in _waits(turn)], 0.5),
            "p99": statistics.median(theirs),
        },
        "to_every_screen_ms": {"p50": percentile(on_screens, 0.5), "p99": percentile(on_screens, 0.99)},
        "frames": {
            "a_second": round(len(sizes) / turns / TURN_SECONDS, 1),
            "median_bytes": statistics.median_low(sizes),
        },
        "cores": {name: round(seconds / turns / TURN_SECONDS, 2) for name, seconds in cpu.items()},
    }


def _waits(turn: Class) -> list[float]:
    return [answered - turn.sent[name] for name, (answered, _) in turn.answers.items()]


def _an_order(turn: Class) -> object:
    return next(answer["order"] for _, answer in turn.answers.values() if answer["ok"])
