"""Each reader on a file, and on one ten times as long."""

import gc
import time
from collections.abc import Callable
from typing import Any

from exchange_sim.files.lobster import read_flow
from exchange_sim.files.order_lists import read_order_list
from exchange_sim.files.scenarios import parse_scenarios
from exchange_sim.files.sheets import Cell, write_csv, write_xlsx

ROWS = 5_000
TRIES = 3
HEADER = ["id", "member", "side", "quantity", "price"]


def order_rows(rows: int) -> list[list[Cell]]:
    return [[f"o{n}", f"M{n % 7}", "buy" if n % 2 else "sell", 100 + n % 900, f"9.{n % 90 + 10}"] for n in range(rows)]


def scenario_file(rows: int) -> bytes:
    steps = (", ".join(f"{key}: {value}" for key, value in zip(HEADER, row, strict=True)) for row in order_rows(rows))
    return ("steps:\n" + "".join(f"  - {{{step}}}\n" for step in steps)).encode()


def message_file(rows: int) -> bytes:
    lines = (
        f"{34_200 + n / 100:.2f},{(1, 4)[n % 2]},{n // 2},100,{500_000 + n // 2 % 9 * 100},1\n" for n in range(rows)
    )
    return "".join(lines).encode()


READERS: dict[str, tuple[Callable[[int], bytes], Callable[[bytes, str], object]]] = {
    "csv": (lambda rows: write_csv(HEADER, order_rows(rows)), read_order_list),
    "xlsx": (lambda rows: write_xlsx("orders", HEADER, order_rows(rows)), read_order_list),
    "yaml": (scenario_file, lambda data, name: parse_scenarios(data.decode(), name)),
    "lobster": (message_file, read_flow),
}


def _seconds(read: Callable[[bytes, str], object], data: bytes) -> float:
    """Of processor time, which other programs disturb least."""
    gc.collect()
    start = time.process_time()
    read(data, "file")
    return time.process_time() - start


def run() -> dict[str, Any]:
    figures: dict[str, Any] = {"rows": [ROWS, 10 * ROWS]}
    for name, (make, read) in READERS.items():
        short, long = (min(_seconds(read, data) for _ in range(TRIES)) for data in (make(ROWS), make(10 * ROWS)))
        figures[name] = {"seconds": [round(short, 3), round(long, 3)], "ratio": round(long / short, 1)}
    return figures
