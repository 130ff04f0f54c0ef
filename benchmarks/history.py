"""What a long history costs a worker: its memory, its restart, and the disk."""

import gc
import json
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections import deque
from pathlib import Path
from typing import Any

import psutil

from exchange_sim.cases.library import DEMO
from exchange_sim.classroom.accounts import qualified
from exchange_sim.classroom.commands import SetBot
from exchange_sim.engine.commands import Cancel, NewOrder
from exchange_sim.files.fields import read_struct
from exchange_sim.views.statements import Viewer
from exchange_sim.worker.live_market import CHECKPOINT_EVERY
from exchange_sim.worker.messages import Request, Send, key_for
from exchange_sim.worker.runner import MarketRunner
from webui.core.folders import DATA_VARIABLE, ROOT

from .ratios import median_ratio
from .stack import own_environment
from .students import an_order

SHORT, LONG = 100_000, 1_000_000
STUDENTS = 300
# Each student's oldest order goes when they have more than this, so the book's size does not depend on the history's.
OPEN_EACH = 5
TURN = 100
RESTARTS = 15


def run() -> dict[str, object]:
    with tempfile.TemporaryDirectory() as folder:
        short, long = Path(folder, "short"), Path(folder, "long")
        long.mkdir()
        memory = _child("trade", long, str(short))
        restarts = [[_child("restart", data) for data in (short, long)] for _ in range(RESTARTS)]
        seconds = [[pair[side]["seconds"] for pair in restarts] for side in (0, 1)]
        disk = sum(file.stat().st_size for file in long.glob("exchange.sqlite3*"))
    return {
        "ratios": {"memory": round(memory[1] / memory[0], 2), "restart": median_ratio(seconds[1], seconds[0])},
        "memory_mb": {str(size): round(held / 2**20) for size, held in zip((SHORT, LONG), memory, strict=True)},
        "restart_ms": {
            str(size): round(statistics.median(one) * 1_000) for size, one in zip((SHORT, LONG), seconds, strict=True)
        },
        "bytes_on_disk_a_command": disk // LONG,
    }


def _child(job: str, data: Path, *arguments: str) -> Any:
    environment = own_environment() | {DATA_VARIABLE: str(data), "DJANGO_SETTINGS_MODULE": "webui.settings"}
    command = [sys.executable, "-m", "benchmarks.history", job, *arguments]
    return json.loads(subprocess.check_output(command, env=environment, cwd=ROOT))


def _trade(copy_to: Path) -> list[int]:
    """One station takes every command. Returns its memory at the two sizes, and copies the database at the first."""
    from django.core.management import call_command
    from django.db import connection

    from webui.core.folders import data_folder
    from webui.history.storage import DatabaseJournal
    from webui.markets.rounds import start_round
    from webui.models import Market

    call_command("migrate", verbosity=0)
    setup = [command for command in DEMO.setup() if not isinstance(command, SetBot)]
    seconds, dice = 0.0, random.Random(1)
    runner = MarketRunner(DatabaseJournal(), start_round(Market.objects.create(code="LONG"), setup).pk, lambda: seconds)
    entered: list[deque[str]] = [deque() for _ in range(STUDENTS)]
    memory = []
    # Both stop halfway between two snapshots, as a crash would on average.
    for size in (SHORT + CHECKPOINT_EVERY // 2, LONG + CHECKPOINT_EVERY // 2):
        while (left := size - runner.live.sequence) > 0:
            seconds += TURN / 300
            runner.turn([a_request(dice, entered, runner) for _ in range(min(TURN, left))])
        gc.collect()
        memory.append(psutil.Process().memory_info().rss)
        connection.close()
        if not copy_to.exists():
            shutil.copytree(data_folder(), copy_to)
    return memory


def a_request(dice: random.Random, entered: list[deque[str]], runner: MarketRunner) -> Request:
    """An order has a random id, as long as the one that the API gives it."""
    student = dice.randrange(STUDENTS)
    account, own = f"t{student}", entered[student]
    command: NewOrder | Cancel
    if len(own) > OPEN_EACH and (oldest := own.popleft()) in runner.live.engine.orders:
        command = Cancel(id=oldest, trader=account)
    else:
        own.append(qualified(account, dice.randbytes(6).hex()))
        command = read_struct(
            NewOrder, an_order(dice) | {"id": own[-1], "trader": account, "member": f"M{student % 6}"}
        )
        while len(own) > OPEN_EACH and own[0] not in runner.live.engine.orders:
            own.popleft()
    return Request(Send(key_for(account, command, None), command, Viewer(account, f"M{student % 6}")))


def _restart() -> dict[str, float]:
    """From a new process's first query until the market is ready for an order."""
    from webui.history.storage import DatabaseJournal

    began = time.perf_counter()
    MarketRunner(DatabaseJournal(), 1)
    return {"seconds": time.perf_counter() - began}


if __name__ == "__main__":
    import django

    django.setup()
    print(json.dumps(_trade(Path(sys.argv[2])) if sys.argv[1] == "trade" else _restart()))
