"""What a round takes in SQLite's file, live, packed and deleted; what packing costs others; and how DEMO grows.

`python -m benchmarks.disk 3000 0` is a short run: so many commands, and so many minutes of DEMO.
"""

import json
import random
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import django

from exchange_sim.cases.library import DEMO
from exchange_sim.classroom.commands import SetBot
from exchange_sim.worker.runner import MarketRunner
from webui.core import folders

from .history import STUDENTS, TURN, a_request
from .ratios import median_ratio, time_in_turns
from .stack import own_environment

if TYPE_CHECKING:
    from webui.models import Market

COMMANDS = 30_000
DEMO_MINUTES = 90
VISIT_MINUTES = 5
SEEKS = 100
SECONDS_BETWEEN_ORDERS = 0.02
QUIET_ORDERS = 100


def run(commands: int = COMMANDS, demo_minutes: int = DEMO_MINUTES) -> dict[str, Any]:
    """In a process of its own, because the database is chosen when Django starts."""
    with tempfile.TemporaryDirectory() as folder:
        ours = {
            folders.DATA_VARIABLE: folder,
            "ALLOWED_HOSTS": "testserver",
            "DJANGO_SETTINGS_MODULE": "webui.settings",
        }
        command = [sys.executable, "-m", "benchmarks.disk", str(commands), str(demo_minutes), "--child"]
        figures: dict[str, Any] = json.loads(
            subprocess.check_output(command, cwd=folders.ROOT, env=own_environment() | ours)
        )
    return figures


class Trading:
    """A market's worker, with a clock that the benchmark moves."""

    def __init__(self, market: "Market") -> None:
        from webui.history.storage import DatabaseJournal

        self.market, self.round_id, self.seconds = market, market.round_id or 0, 0.0
        self.runner = MarketRunner(DatabaseJournal(), self.round_id, lambda: self.seconds)
        self._dice = random.Random(1)
        self._entered: list[deque[str]] = [deque() for _ in range(STUDENTS)]

    def send(self, orders: int) -> float:
        """Returns the seconds until they were stored and answered."""
        self.seconds += orders / STUDENTS
        requests = [a_request(self._dice, self._entered, self.runner) for _ in range(orders)]
        began = time.perf_counter()
        self.runner.turn(requests)
        return time.perf_counter() - began

    def leave_to_the_bots(self, until: float) -> None:
        while self.seconds < until:
            self.seconds += 1
            self.runner.turn([])


def _new_market(code: str) -> "Market":
    from webui.markets.rounds import add_firms, start_round
    from webui.models import Market

    market = Market.objects.create(code=code)
    add_firms(market)
    start_round(market, [command for command in DEMO.setup() if not isinstance(command, SetBot)])
    return market


def _file_size() -> int:
    """Once its log, which never grows past a few megabytes, has been folded into it."""
    from django.db import connection

    from webui.history.tables import fetch

    fetch("PRAGMA wal_checkpoint(TRUNCATE)")
    return Path(connection.settings_dict["NAME"]).stat().st_size


def _unpacked_copy(market: "Market") -> "Market":
    from webui.models import Checkpoint, Entry, OrderRow, SampleRow, TradeRow

    copy = _new_market("COPY")
    for model in (Entry, Checkpoint, OrderRow, TradeRow, SampleRow):
        table: Any = model.objects
        table.filter(round=copy.round_id).delete()
        rows = table.filter(round=market.round_id).order_by("id").values()
        table.bulk_create(model(**row | {"id": None, "round_id": copy.round_id}) for row in rows)
    return copy


def _reader(market: "Market") -> Callable[[str], bytes]:
    from django.test import Client

    from webui.access import seats

    # An account that none of the class has, so that both readers are told the same.
    trader = market.traders.create(pk=STUDENTS + market.pk, name="Reader", member=market.members.earliest("pk"))
    client = Client(headers={"Authorization": f"Bearer {seats.issue_key(trader)}"})

    def read(path: str) -> bytes:
        response = client.get(path)
        assert response.status_code == 200, response.content
        return response.content

    return read


def _compare_rewinds(packed: "Market", unpacked: "Market", end: int) -> dict[str, float]:
    readers = {"packed": _reader(packed), "unpacked": _reader(unpacked)}
    answers: dict[str, list[bytes]] = {name: [] for name in readers}
    sides = {name: lambda path, name=name: answers[name].append(readers[name](path)) for name in readers}
    dice = random.Random(1)
    seeks = [f"/api/history/moment?at={dice.randrange(end)}" for _ in range(SEEKS)]
    seconds = time_in_turns(sides, ["/api/trades?limit=1", "/api/history/moment", *seeks, "/api/trades"])
    assert answers["packed"] == answers["unpacked"]
    return {
        "seek_ratio": median_ratio(seconds["packed"][2:-1], seconds["unpacked"][2:-1]),
        "first_opening_ratio": median_ratio(seconds["packed"][1:2], seconds["unpacked"][1:2]),
        "packed_seek_ms": round(statistics.median(seconds["packed"][2:-1]) * 1_000, 1),
    }


def _pack_beside(live: Trading) -> dict[str, float]:
    """Times another market's orders before and while a job process packs, as a server has it do."""
    from webui.markets.chores import Housekeeper

    def an_order() -> float:
        time.sleep(SECONDS_BETWEEN_ORDERS)
        return live.send(1)

    keeper = Housekeeper()
    keeper.tidy()
    quiet, busy = [an_order() for _ in range(QUIET_ORDERS)], []
    began, packing = time.perf_counter(), threading.Thread(target=keeper.tidy)
    packing.start()
    while packing.is_alive():
        busy.append(an_order())
    return {
        "seconds": round(time.perf_counter() - began, 1),
        "order_ratio": round(statistics.median(busy) / statistics.median(quiet), 2),
        "worst_order_ms": round(max(busy) * 1_000),
        "worst_order_ms_before": round(max(quiet) * 1_000),
    }


def _a_class(commands: int) -> dict[str, Any]:
    from django.conf import settings

    from webui.history import deleting, space
    from webui.models import Round

    empty, trading = _file_size(), Trading(_new_market("CLASS"))
    while trading.runner.live.sequence < commands:
        trading.send(TURN)
    count, live = trading.runner.live.sequence, _file_size()
    copy, neighbour = _unpacked_copy(trading.market), Trading(_new_market("OTHER"))
    Round.objects.filter(pk=trading.round_id).update(finished=True)
    packing = _pack_beside(neighbour)
    assert Round.objects.get(pk=trading.round_id).packed_to == count
    # Rewinds are timed in this process.
    settings.JOB_PROCESSES = 0
    rewind = _compare_rewinds(trading.market, copy, trading.runner.live.engine.now)
    sizes = []
    for rounds in ([copy.round_id or 0, neighbour.round_id], [trading.round_id]):
        for round_id in rounds:
            deleting.remove(round_id)
        space.shrink()
        sizes.append(_file_size())
    shares = {"live": live, "packed": sizes[0], "deleted": sizes[1]}
    each = {name: round((size - empty) / count) for name, size in shares.items()}
    return {"commands": count, "bytes_a_command": each, "rewind": rewind, "packing": packing}


def _demo(minutes: int) -> dict[str, int]:
    """The file's growth in kB after each third of the time, with an order from a person every few minutes."""
    from webui.markets.chores import Housekeeper
    from webui.models import Market

    before, demo, keeper = _file_size(), Trading(Market.objects.get(code="DEMO")), Housekeeper()
    growth = {}
    for minute in range(VISIT_MINUTES, minutes + 1, VISIT_MINUTES):
        demo.leave_to_the_bots(60 * minute)
        demo.send(1)
        keeper.tidy()
        if minute % (minutes // 3) == 0:
            growth[f"{minute} minutes"] = (_file_size() - before) // 1_000
    return growth


if __name__ == "__main__":
    lengths = int(sys.argv[1]), int(sys.argv[2])
    if "--child" in sys.argv:
        folders.prepare_data_folder()
        django.setup()
        from webui.launch.first_run import prepare_database

        prepare_database()
        print(json.dumps(_a_class(lengths[0]) | {"demo_kb": _demo(lengths[1])}))
    else:
        print(json.dumps(run(*lengths)))
