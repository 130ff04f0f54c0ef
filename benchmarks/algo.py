"""A class of RIT scripts that poll, on the real stack and on bare daphne, in turns. A person trades meanwhile.

`python -m benchmarks.algo 60 orders` runs one load, for two turns.
"""

import asyncio
import json
import multiprocessing
import random
import statistics
import sys
import time
from collections import Counter
from concurrent.futures import Executor, ProcessPoolExecutor
from typing import Any, NamedTuple

import httpx
from websockets.asyncio.client import connect

from exchange_sim.cases.library import DEMO

from .programs import Program, WrongAnswerError, program
from .ratios import median_ratio
from .stack import Stack, real_stack, started
from .students import an_order

TURNS = 3
TURN_SECONDS = 2.5
QUIET_SECONDS = 1
SLEEP_SECONDS = 0.1
ORDER_EVERY = 5
PERSON_SECONDS = 0.05
PATIENCE_SECONDS = 30
TICKER = DEMO.symbols[0].symbol
READS = ("/v1/case", "/v1/securities", f"/v1/securities/book?ticker={TICKER}", "/v1/orders")


class Load(NamedTuple):
    scripts: int
    orders: bool


LOADS = (Load(40, orders=False), Load(40, orders=True), Load(60, orders=False), Load(60, orders=True))


def run(loads: tuple[Load, ...] = LOADS, turns: int = TURNS) -> dict[str, object]:
    # The scripts have a process of their own, so that they do not hold up the person's client.
    with (
        real_stack() as stack,
        started("-m", "benchmarks.bare") as bare,
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as scripts,
    ):
        bare_port = int(bare.stdout.readline() if bare.stdout else 0)
        person, *keys = stack.join(1 + max(load.scripts for load in loads))
        for count, seconds in ((1, 0.5), (len(keys), 1)):
            scripts.submit(_poll, stack.port, keys[:count], seconds, orders=True, real=True).result()
        figures: dict[str, object] = {
            f"{load.scripts} scripts{' with orders' * load.orders}": _compare(
                stack, bare_port, scripts, person, keys[: load.scripts], turns, orders=load.orders
            )
            for load in loads
        }
        asyncio.run(_check_revoking(stack.port, keys[0]))
        return figures


def _compare(
    stack: Stack, bare_port: int, scripts: Executor, person: str, keys: list[str], turns: int, *, orders: bool
) -> dict[str, object]:
    ours, theirs, quiet, busy = [], [], [], []
    cpu: Counter[str] = Counter()
    for _ in range(turns):
        quiet.append(asyncio.run(_trade_by_hand(stack.port, person, QUIET_SECONDS)))
        cpu.subtract(stack.cpu_seconds())
        polling = scripts.submit(_poll, stack.port, keys, TURN_SECONDS, orders=orders, real=True)
        busy.append(asyncio.run(_trade_by_hand(stack.port, person, TURN_SECONDS - SLEEP_SECONDS)))
        ours.append(polling.result())
        cpu.update(stack.cpu_seconds())
        _copy_answers(stack, bare_port, keys[0])
        theirs.append(scripts.submit(_poll, bare_port, keys, TURN_SECONDS, orders=orders, real=False).result())
    waits = {way: [[turn[way] for turn in side] for side in (quiet, busy)] for way in quiet[0]}
    return {
        "ratios": {"reads": median_ratio(ours, theirs)}
        | {f"order_by_{way}": median_ratio(loaded, alone) for way, (alone, loaded) in waits.items()},
        "reads_a_second": {"exchange": round(statistics.median(ours)), "bare": round(statistics.median(theirs))},
        "order_ms_quiet_and_busy": {
            way: [round(statistics.median(side) * 1_000, 1) for side in sides] for way, sides in waits.items()
        },
        "cores": {name: round(seconds / turns / TURN_SECONDS, 2) for name, seconds in cpu.items()},
    }


def _poll(port: int, keys: list[str], seconds: float, *, orders: bool, real: bool) -> float:
    """Reads a second, in all."""

    async def script(key: str) -> float:
        dice, reads = random.Random(), 0
        async with program(port, key) as me, asyncio.timeout(PATIENCE_SECONDS):
            await asyncio.sleep(dice.random() * SLEEP_SECONDS)
            end, loop, entered = time.monotonic() + seconds, dice.randrange(ORDER_EVERY), None
            while time.monotonic() < end:
                _case, securities, _book, listed = [await me.call("GET", path) for path in READS]
                reads, loop = reads + len(READS), loop + 1
                if entered and b'"order_id":%d,' % entered["order_id"] not in listed and real:
                    await _check_finished(me, entered)
                entered = await _order(me, securities, dice) if orders and loop % ORDER_EVERY == 0 else None
                await asyncio.sleep(SLEEP_SECONDS)
        return reads / (time.monotonic() - end + seconds)

    async def whole_class() -> float:
        return sum(await asyncio.gather(*map(script, keys)))

    return asyncio.run(whole_class())


async def _order(me: Program, securities: bytes, dice: random.Random) -> Any:
    """Within five cents of the last sale, so that about half of them trade."""
    last = next(security["last"] for security in json.loads(securities) if security["ticker"] == TICKER)
    terms = f"action={dice.choice(['BUY', 'SELL'])}&price={last + dice.randint(-5, 5) / 100:.2f}"
    return json.loads(await me.call("POST", f"/v1/orders?ticker={TICKER}&type=LIMIT&quantity=100&{terms}"))


async def _check_finished(me: Program, entered: dict[str, Any]) -> None:
    if entered["status"] == "OPEN" and b'"OPEN"' in await me.call("GET", f"/v1/orders/{entered['order_id']}"):
        raise WrongAnswerError(f"An open order was not in its trader's list: {entered}")


async def _trade_by_hand(port: int, key: str, seconds: float) -> dict[str, float]:
    """The median wait for an order's answer, by the screen's socket and by the API."""
    dice, end = random.Random(), time.monotonic() + seconds
    waits: dict[str, list[float]] = {"socket": [], "api": []}
    headers = {"Authorization": f"Bearer {key}"}
    address = f"ws://127.0.0.1:{port}/ws/DEMO/"
    async with (
        connect(address, additional_headers=headers, proxy=None, max_queue=None) as socket,
        program(port, key) as me,
        asyncio.timeout(PATIENCE_SECONDS),
    ):

        async def hear(kind: str) -> bytes:
            while b'"type":"%s"' % kind.encode() not in (data := await socket.recv(decode=False)):
                pass
            return data

        async def by_socket() -> None:
            await socket.send(json.dumps(an_order(dice)))
            if b'"ok":true' not in (answer := await hear("answer")):
                raise WrongAnswerError(answer)

        await hear("overview")
        while time.monotonic() < end:
            for way, times in waits.items():
                await asyncio.sleep(dice.random() * 2 * PERSON_SECONDS)
                began = time.perf_counter()
                await (by_socket() if way == "socket" else me.call("POST", "/api/orders", an_order(dice)))
                times.append(time.perf_counter() - began)
    return {way: statistics.median(times) for way, times in waits.items()}


def _copy_answers(stack: Stack, bare_port: int, key: str) -> None:
    """Bare daphne sends the same bytes as the exchange."""
    order = ("POST", f"/v1/orders?ticker={TICKER}&type=LIMIT&quantity=100&action=BUY&price=1")
    for method, path in [*(("GET", path) for path in READS), order]:
        answer = stack.http.request(method, path, headers={"X-API-Key": key}).raise_for_status()
        httpx.put(f"http://127.0.0.1:{bare_port}/answers/{method}{path}", content=answer.content, trust_env=False)


async def _check_revoking(port: int, key: str) -> None:
    async with program(port, key) as me:
        await me.call("GET", READS[0])
        [own] = json.loads(await me.call("GET", "/api/keys"))["keys"]
        await me.call("DELETE", f"/api/keys/{own['id']}")
        await me.call("GET", READS[0], status=401)


if __name__ == "__main__":
    print(json.dumps(run((Load(int(sys.argv[1]), orders="orders" in sys.argv),), turns=2)))
