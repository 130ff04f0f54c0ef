"""The cost of a row in both kinds of order list: a file that is read, and a route's list of one's own orders."""

import asyncio
import gc
import statistics
import time
import uuid
from collections.abc import Callable
from functools import partial

from exchange_sim.files.order_lists import read_order_list
from exchange_sim.files.sheets import Cell, write_csv

from .files import READERS
from .programs import WrongAnswerError, program
from .stack import Stack, real_stack

FILE_ROWS = 10_000
ORDERS = 999
TURNS = 5
# The system counts another process's time in hundredths of a second.
REPEATS = 20
BROKERS_HEADER = ["Time", "Order ID", "Broker", "Ticker", "Buy/Sell", "Qty", "Limit Price", "Time in force"]


def run() -> dict[str, object]:
    files = {"plain_csv": READERS["csv"][0](FILE_ROWS), "brokers_csv": write_csv(BROKERS_HEADER, _brokers_rows())}
    figures = {name: _median(partial(_read_file, data)) for name, data in files.items()}
    with real_stack() as stack:
        made = stack.call(stack.instructor(), "/markets", {"case": "quiet", "bots": False})
        stack.call(made["token"], "/commands", {"action": "resume"})
        key = stack.http.post("/api/join", json={"code": made["code"], "name": "Ada"}).json()["token"]
        asyncio.run(_enter_orders(stack.port, key))
        lists = {"api": ("/api/orders?", ORDERS), "rit": ("/v1/orders?status=OPEN&", ORDERS // 3)}
        for name, (path, rows) in lists.items():
            figures[f"{name}_polled"] = _median(partial(_list, stack, key, path, rows, afresh=False))
            figures[f"{name}_from_the_database"] = _median(partial(_list, stack, key, path, rows, afresh=True))
    return {"microseconds_a_row": figures}


def _median(measure: Callable[[], float]) -> float:
    return round(statistics.median(measure() for _ in range(TURNS)) * 1e6, 1)


def _brokers_rows() -> list[list[Cell]]:
    """As a broker writes them, so that most cells have to be translated."""
    return [
        [
            *(f"{10 + n // 3_600}:{n // 60 % 60:02}:{n % 60:02}", f"A-{n}", f"m{n % 7}", ("xyz", "abc")[n % 2]),
            *(("B", "S")[n % 3 % 2], 100 + n % 900, f"{9 + n % 1_000 / 100:.2f}", ("Day", "GTC", "IOC")[n % 3]),
        ]
        for n in range(FILE_ROWS)
    ]


def _read_file(data: bytes) -> float:
    gc.collect()
    began = time.process_time()
    steps = read_order_list(data, "orders.csv").scenario.steps
    seconds = time.process_time() - began
    if len(steps) != FILE_ROWS:
        raise WrongAnswerError(f"{len(steps)} of {FILE_ROWS} rows were read")
    return seconds / FILE_ROWS


async def _enter_orders(port: int, key: str) -> None:
    """A third stay open, and two thirds are cancelled, each with a sentence that says why."""
    async with program(port, key) as me:
        for number in range(ORDERS):
            order = {"side": "buy", "quantity": 100, "price": f"1.{number % 50:02}"}
            await me.call("POST", "/api/orders", order | {"duration": "ioc" if number % 3 else "day"})
            await asyncio.sleep(0.003)


def _list(stack: Stack, key: str, path: str, rows: int, *, afresh: bool) -> float:
    """What a whole list takes beyond a list of one. Django answers a request with a new cookie, and keeps nothing."""
    seconds = []
    for limit in (1, rows):
        began = stack.cpu_seconds()["web"]
        for _ in range(REPEATS):
            headers = {"Authorization": f"Bearer {key}", "X-API-Key": key}
            headers |= {"Cookie": f"new={uuid.uuid4().hex}"} if afresh else {}
            answer = stack.http.get(f"{path}limit={limit}", headers=headers)
            if answer.text.count('"action":') != limit:
                raise WrongAnswerError(f"{path}limit={limit}: {answer.text[:200]}")
        seconds.append((stack.cpu_seconds()["web"] - began) / REPEATS)
    return (seconds[1] - seconds[0]) / (rows - 1)
