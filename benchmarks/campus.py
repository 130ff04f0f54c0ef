"""What a read costs when many markets are read and traded in turn, beside its cost with one.

`python -m benchmarks.campus 9 50` runs those numbers of markets, for two turns.
"""

import asyncio
import json
import statistics
import sys
import time
from collections.abc import Iterable
from contextlib import AsyncExitStack
from itertools import chain, cycle, islice

from .programs import Program, WrongAnswerError, program
from .ratios import median_ratio
from .stack import Stack, real_stack

COUNTS = (9, 50, 200)
TURNS = 4
VISITS = 100
# The same pace with one market as with many, and within one seat's limit on polling.
VISIT_SECONDS = 1 / 45
RESTING = 5
# Each visit makes one read of each kind, and the paths take turns. The last kind rebuilds the market from its journal.
READS = {
    "rit": ("/v1/case", "/v1/securities", "/v1/securities/book?ticker={symbol}", "/v1/orders"),
    "api": ("/api/round", "/api/positions", "/api/books", "/api/orders?status=open"),
    "journal": ("/api/market/status",),
}


class Class:
    """A market with one student, who has the same number of open orders at every visit."""

    def __init__(self, student: Program, teacher: Program, symbol: str) -> None:
        self._student, self._teacher, self._symbol, self._entered = student, teacher, symbol, 0

    async def trade(self) -> None:
        self._entered += 1
        order = {"id": f"o{self._entered}", "side": "buy", "quantity": 100, "price": f"1.{self._entered % 50:02}"}
        await self._student.call("POST", "/api/orders", {"symbol": self._symbol, **order})
        if self._entered > RESTING:
            await self._student.call("DELETE", f"/api/orders/o{self._entered - RESTING}")

    async def read(self, path: str) -> float:
        """Returns the seconds that it took."""
        me, began = self._teacher if path in READS["journal"] else self._student, time.perf_counter()
        answer = await me.call("GET", path.format(symbol=self._symbol))
        seconds = time.perf_counter() - began
        latest = (b'"order_id":%d,' % self._entered, b'"id":"o%d"' % self._entered)
        if "orders" in path and not any(name in answer for name in latest):
            raise WrongAnswerError(f"A trader's latest order was not in their list: {answer[:200]!r}")
        return seconds

    async def warm_up(self) -> None:
        await self.trade()
        for path in chain(*READS.values()):
            await self.read(path)


def run(counts: tuple[int, ...] = COUNTS, turns: int = TURNS) -> dict[str, object]:
    with real_stack() as stack:
        # The markets are made first, because daphne closes a connection that has been idle for a minute.
        markets = [_new_market(stack, stack.instructor())]
        while len(markets) < max(counts):
            markets.append(_new_market(stack, markets[-1][1]))
        return asyncio.run(_compare(stack, markets, counts, turns))


async def _compare(
    stack: Stack, markets: list[tuple[str, str, str]], counts: tuple[int, ...], turns: int
) -> dict[str, object]:
    figures: dict[str, object] = {}
    async with AsyncExitStack() as connections:
        classes: list[Class] = []
        for count in counts:
            for student, teacher, symbol in markets[len(classes) : count]:
                people = [await connections.enter_async_context(program(stack.port, key)) for key in (student, teacher)]
                classes.append(Class(people[0], people[1], symbol))
                for _ in range(RESTING - 1):
                    await classes[-1].trade()
            for one in classes:
                await one.warm_up()
            visits = [cycle(classes[:1]), cycle(classes)]
            costs = [[await _visit(islice(side, VISITS)) for side in visits] for _ in range(turns)]
            sides = {kind: [[turn[side][kind] for turn in costs] for side in (0, 1)] for kind in READS}
            figures[f"{count} markets"] = {
                "ratios": {kind: median_ratio(many, one) for kind, (one, many) in sides.items()},
                "read_ms_one_and_many": {
                    kind: [round(statistics.median(side) * 1_000, 2) for side in both] for kind, both in sides.items()
                },
                "web_mb": _web_megabytes(stack),
            }
    return figures


def _new_market(stack: Stack, teacher: str) -> tuple[str, str, str]:
    """A student's key, the instructor's, and the symbol."""
    made = stack.call(teacher, "/markets", {"case": "quiet", "bots": False})
    stack.call(made["token"], "/commands", {"action": "resume"})
    key = stack.http.post("/api/join", json={"code": made["code"], "name": "Ada"}).json()["token"]
    return key, made["token"], stack.call(key, "/round")["symbols"][0]


async def _visit(classes: Iterable[Class]) -> dict[str, float]:
    """The mean cost of each kind of read, so that a cost that only some reads pay counts too."""
    seconds = dict.fromkeys(READS, 0.0)
    for number, one in enumerate(classes):
        began = time.perf_counter()
        await one.trade()
        for kind, paths in READS.items():
            seconds[kind] += await one.read(paths[number % len(paths)]) / VISITS
        await asyncio.sleep(began + VISIT_SECONDS - time.perf_counter())
    return seconds


def _web_megabytes(stack: Stack) -> int:
    web = next(child for child in stack.process.children() if "web" in child.cmdline())
    return round(web.memory_info().rss / 2**20)


if __name__ == "__main__":
    print(json.dumps(run(tuple(map(int, sys.argv[1:])), turns=2)))
