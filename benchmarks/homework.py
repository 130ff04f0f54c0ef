"""Two hundred students start a case together while a class trades. Those who get a market trade and are marked.

`python -m benchmarks.homework [CASE [STUDENTS]]` runs it with another case, or with fewer students.
"""

import asyncio
import json
import re
import sys
import time
from typing import Any

import httpx
from websockets.asyncio.client import connect

from .stack import Stack, real_stack
from .students import Class, connected, percentile

STUDENTS = 200
# Of the shipped cases, its bots keep a worker busiest.
CASE = "algo-rebates"
CLASS_SIZE, PER_SECOND = 30, 30
SETTLING_SECONDS, MEASURED_SECONDS = 25, 10
CSRF = "x" * 32


class Student:
    def __init__(self, stack: Stack, http: httpx.AsyncClient) -> None:
        self.port, self.http, self.headers = stack.port, http, {"Cookie": f"exchange_sim_csrf={CSRF}"}
        self.is_trading, self.start_seconds = False, 0.0

    async def post(self, path: str, **fields: str) -> httpx.Response:
        response = await self.http.post(path, data={"csrfmiddlewaretoken": CSRF, **fields}, headers=self.headers)
        if not response.is_redirect:
            raise RuntimeError(f"{path} answered {response.status_code}")
        return response

    async def sign_in(self, course: int, code: str) -> None:
        session = (await self.post(f"/c/{course}/", code=code)).cookies["exchange_sim_session"]
        self.headers["Cookie"] += f"; exchange_sim_session={session}"

    async def wait(self, address: str) -> None:
        while True:
            wait = (await self.http.get(f"{address}place/", headers=self.headers)).json()
            if not wait["sentence"]:
                return
            await asyncio.sleep(wait["seconds"])

    async def do(self, assignment: str, may_end: asyncio.Event) -> bool:
        """Whether it was marked, with its trade. It is ended too early to earn anything."""
        began = time.perf_counter()
        address = (await self.post(assignment)).headers["location"]
        self.start_seconds = time.perf_counter() - began
        await self.wait(address)
        code = re.findall(r'"code": "(\w+)"', (await self.http.get(address, headers=self.headers)).text)[-1]
        options: dict[str, Any] = {"proxy": None, "max_queue": None, "origin": f"http://127.0.0.1:{self.port}"}
        async with connect(f"ws://127.0.0.1:{self.port}/ws/{code}/", additional_headers=self.headers, **options) as own:
            while (message := json.loads(await own.recv()))["type"] != "overview":
                pass
            frame = message["frame"]
            order = {"action": "order", "side": "buy", "quantity": 100, "symbol": frame["symbols"][0]["symbol"]}
            await self._send(order, code)
            self.is_trading = True
            await may_end.wait()
            await self.post(address, end="")
        await self.wait(address)
        result = (await self.http.get(await self._result(address), headers=self.headers)).text
        return "The score is" in result and "No trade was made" not in result

    async def _send(self, order: dict[str, Any], code: str) -> None:
        """The market refuses it until the round has started."""
        for _ in range(60):
            await asyncio.sleep(1)
            if (
                await self.http.post("/api/commands", json=order, headers=self.headers | {"X-Market": code})
            ).is_success:
                return
        raise RuntimeError("A market never started")

    async def _result(self, address: str) -> str:
        return (await self.http.get(address, headers=self.headers)).headers["location"]


def run(case: str = CASE, students: int = STUDENTS) -> dict[str, Any]:
    with real_stack() as stack:
        tokens, key = stack.join(CLASS_SIZE), stack.instructor()
        course = stack.call(key, "/courses", {"name": "Rush"})["id"]
        roster = "\n".join(["Name,Student ID", *(f"Student {number},{1000 + number}" for number in range(students))])
        headers = {"Authorization": f"Bearer {key}"}
        enrolled = stack.http.post(f"/api/courses/{course}/roster", content=roster, headers=headers).json()["students"]
        form = {"opens": "2020-01-01T09:00", "due": "2199-01-01T09:00", "attempts_allowed": "1", "counts": "best"}
        form |= {"case": case, "marking": "participation", "publish": ""}
        form["csrfmiddlewaretoken"] = stack.http.cookies["exchange_sim_csrf"]
        page = stack.http.post(f"/courses/{course}/homework/new/case/", data=form).headers["location"]
        codes = [one["personal_code"] for one in enrolled]
        return asyncio.run(_measure(stack, tokens, course, codes, page.replace("/courses/", "/c/")))


async def _measure(stack: Stack, tokens: list[str], course: int, codes: list[str], page: str) -> dict[str, Any]:
    options: dict[str, Any] = {"timeout": 60, "trust_env": False, "limits": httpx.Limits(max_keepalive_connections=0)}
    async with (
        httpx.AsyncClient(base_url=stack.http.base_url, **options) as http,
        connected(stack.port, tokens) as live,
    ):
        students, may_end = [Student(stack, http) for _ in codes], asyncio.Event()
        for student, code in zip(students, codes, strict=True):
            await student.sign_in(course, code)
        quiet = await _trade(stack, live, MEASURED_SECONDS, 1)
        doing = {student: asyncio.create_task(student.do(page, may_end)) for student in students}
        rush = await _trade(stack, live, SETTLING_SECONDS, 2)
        full = await _trade(stack, live, MEASURED_SECONDS, 3)
        trading = [task for student, task in doing.items() if student.is_trading]
        # A student's task ends early only by failing, and `result` raises that failure.
        for task in set(doing.values()) - set(trading):
            task.result() if task.done() else task.cancel()
        may_end.set()
        if not (trading and all(await asyncio.gather(*trading))):
            raise RuntimeError("Not every student who had a market got their mark")
    return {
        "students": len(students),
        "slowest_start_ms": percentile([one.start_seconds for one in students], 1),
        "markets_at_once": len(trading),
        "worker_percent_a_market": round((full["worker_percent"] - quiet["worker_percent"]) / len(trading), 2),
        "live_class": {"quiet": quiet, "rush": rush, "full": full},
    }


async def _trade(stack: Stack, live: Class, seconds: float, seed: int) -> dict[str, float]:
    """How long the live class waits for its orders, and the share of a core that each process takes meanwhile."""
    began, before = time.perf_counter(), stack.cpu_seconds()
    await live.trade(PER_SECOND, seconds, seed)
    after, passed = stack.cpu_seconds(), time.perf_counter() - began
    if any("order" not in live.answers.get(name, (0, {}))[1] for name in live.sent):
        raise RuntimeError("Some of the live class's orders went unanswered")
    waits = [live.answers[name][0] - sent for name, sent in live.sent.items() if sent >= began]
    used = {f"{name}_percent": round(100 * (after[name] - before[name]) / passed, 1) for name in ("worker", "web")}
    return {"median_ms": percentile(waits, 0.5), "p99_ms": percentile(waits, 0.99), **used}


if __name__ == "__main__":
    print(json.dumps(run(sys.argv[1] if sys.argv[1:] else CASE, int(sys.argv[2]) if sys.argv[2:] else STUDENTS)))
