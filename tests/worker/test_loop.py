"""The worker's loop, stepped by hand, on a real Redis server."""

import subprocess
import time
from pathlib import Path

import msgspec
import pytest
from redis import Redis

from exchange_sim.cases import CASES
from exchange_sim.views.statements import Viewer
from exchange_sim.worker import loop
from exchange_sim.worker.messages import Answer, Look, Overview, Reply, Request, Trouble, requests_key
from tests.runners import Bench
from tests.stack import eventually
from webui.core.redis_client import queue
from webui.history.storage import DatabaseJournal
from webui.launch.embedded_redis import embedded_redis

pytestmark = pytest.mark.django_db


@pytest.fixture
def redis():
    with embedded_redis() as (command, url), subprocess.Popen(command) as server:
        eventually(Path(url.removeprefix("unix://")).exists)
        yield Redis.from_url(url)
        server.terminate()


@pytest.fixture
def worker(redis):
    return loop.Worker(redis, DatabaseJournal())


def ask(redis, worker, bench, body):
    with redis.pubsub(ignore_subscribe_messages=True) as inbox:
        inbox.subscribe("reply")
        inbox.get_message(timeout=5)
        queue(redis, bench.round.pk, Request(body, "reply"))
        message = eventually(lambda: worker.step() or inbox.get_message(timeout=0.01))
    return msgspec.json.decode(message["data"], type=Reply).body


def test_a_market_that_nobody_asks_about_stops_growing_and_wakes_where_it_was(redis, worker, monkeypatch):
    monkeypatch.setattr(loop, "IDLE_SECONDS", 1.5)
    bench = Bench(setup=list(CASES["open"].setup()))
    founded = bench.round.entries.count()
    ask(redis, worker, bench, Look(Viewer("ann")))

    eventually(lambda: worker.step() or not worker.markets)
    asleep = bench.round.entries.latest("sequence")
    for _ in range(10):
        worker.step()

    assert founded + 50 < asleep.sequence == bench.round.entries.count()
    assert bench.round.checkpoints.latest("sequence").sequence == asleep.sequence
    assert isinstance(ask(redis, worker, bench, Look(Viewer("ann"))), Overview)
    assert bench.round.entries.count() > asleep.sequence


def test_a_market_whose_journal_disagrees_is_paused_and_the_others_trade_on(redis, worker):
    broken, sound = Bench(), Bench()
    broken.turn(broken.order("ann", "buy", 100, "9.99"))
    broken.round.entries.filter(sequence=4).update(events="[]")

    answer = ask(redis, worker, broken, broken.order("ann", "buy", 100, "9.98"))

    broken.round.refresh_from_db()
    assert isinstance(answer, Trouble)
    assert "Entry 4" in broken.round.problem
    assert broken.round.entries.count() == 4
    assert isinstance(ask(redis, worker, sound, sound.order("ann", "buy", 100, "9.98")), Answer)


def test_requests_that_are_stale_or_unreadable_are_dropped(redis, worker):
    bench = Bench()
    stale = msgspec.json.encode(Request(bench.order("ann", "buy", 100, "9.99", "stale")))
    redis.xadd(requests_key(bench.round.pk), {"request": stale}, id=f"{int(time.time() - 60) * 1_000}-0")
    redis.xadd(requests_key(bench.round.pk), {"request": b"{not json"})

    ask(redis, worker, bench, bench.order("ann", "buy", 100, "9.98", "fresh"))

    assert list(bench.round.orders.values_list("order_id", flat=True)) == ["ann/fresh"]
    assert redis.xlen(requests_key(bench.round.pk)) == 0
