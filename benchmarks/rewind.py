"""How long a seek takes in a long history, from the HTTP request to its answer, on SQLite."""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import deque
from collections.abc import Iterator
from typing import Any

import django
from django.core.management import call_command

from exchange_sim.engine.commands import Cancel, Command, ListSymbol, NewOrder, SetRules
from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.engine.symbols import Symbol
from webui.core import folders

from .order_flow import FIRST_MIDDLE, order_flow

COMMANDS = 100_000
SEEKS = 100
# As in a class of 200 with ten orders each: the oldest are cancelled as new ones come.
MOST_RESTING = 2_000
EVERY_MS = 40


def run() -> dict[str, Any]:
    """In a process of its own, because the database is chosen when Django starts."""
    with tempfile.TemporaryDirectory() as folder:
        ours = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
        ours |= {
            folders.DATA_VARIABLE: folder,
            "ALLOWED_HOSTS": "testserver",
            "DJANGO_SETTINGS_MODULE": "webui.settings",
        }
        printed = subprocess.check_output([sys.executable, "-m", "benchmarks.rewind"], cwd=folders.ROOT, env=ours)
    figures: dict[str, Any] = json.loads(printed)
    return figures


def _commands() -> Iterator[Command]:
    entered: deque[str] = deque()
    for number, one in enumerate(order_flow(COMMANDS, seed=1)):
        name, at = f"bot:flow/{one.id}", number * EVERY_MS
        if one.side:
            entered.append(name)
            yield NewOrder(
                at=at,
                id=name,
                side=one.side,
                quantity=one.quantity,
                price=one.price,
                trader="bot:flow",
                member=one.member,
            )
        else:
            yield Cancel(at=at, id=name)
        if len(entered) > MOST_RESTING:
            yield Cancel(at=at, id=entered.popleft())


def _measure() -> dict[str, Any]:
    folders.prepare_data_folder()
    django.setup()
    from django.test import Client

    from exchange_sim.worker.live_market import LiveMarket
    from webui.access import seats
    from webui.history.storage import DatabaseJournal
    from webui.markets import rounds
    from webui.models import Market

    call_command("migrate", verbosity=0)
    market = Market.objects.create(code="BENCH", name="Benchmark")
    rounds.add_firms(market)
    setup: list[Command] = [
        SetRules(venue="TSX", rules=RULE_SETS["tsx"]),
        ListSymbol(settings=Symbol("XYZ", FIRST_MIDDLE)),
    ]
    round_id, journal = rounds.start_round(market, setup).pk, DatabaseJournal()
    live = LiveMarket.recovered(journal, round_id)
    for command in _commands():
        live.apply(command)
        if live.sequence % 10_000 == 0:
            journal.commit(round_id, live.take_batch())
        if live.sequence == COMMANDS:
            break
    trader = market.traders.create(name="Reader", member=market.members.all()[0])
    client = Client(headers={"Authorization": f"Bearer {seats.issue_key(trader)}"})

    def timed(path: str) -> float:
        """In milliseconds by the clock, since a job process does the work."""
        start = time.perf_counter()
        response = client.get(path)
        took = round((time.perf_counter() - start) * 1_000, 1)
        assert response.status_code == 200, response.content
        # A seat's allowance would otherwise run out.
        time.sleep(0.03)
        return took

    client.get("/api/rule-sets")
    first, dice = timed("/api/history"), random.Random(1)
    seeks = sorted(timed(f"/api/history/moment?at={dice.randrange(live.engine.now)}") for _ in range(SEEKS))
    elapsed = {
        "median_seek": round(statistics.median(seeks), 1),
        "p95_seek": seeks[SEEKS * 95 // 100],
        "worst_seek": seeks[-1],
        "first_opening": first,
    }
    return {"commands": live.sequence, "resting_orders": len(live.engine.orders), "elapsed_ms": elapsed}


if __name__ == "__main__":
    print(json.dumps(_measure()))
