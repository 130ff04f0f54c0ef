"""Things break under a class that is trading, with a browser watching."""

import resource
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, contextmanager

import pytest
import redis
from playwright.sync_api import expect

from exchange_sim.worker.messages import PREFIX
from tests.browser.people import People
from tests.faults.traffic import Traffic
from tests.stack import ROOT, Stack, eventually


@pytest.fixture(scope="module")
def fragile(tmp_path_factory):
    started = Stack(tmp_path_factory.mktemp("fragile")).start()
    yield started
    started.stop()


@pytest.fixture
def in_class(browser, fragile):
    people = People(browser, fragile)

    @contextmanager
    def trading():
        market = fragile.new_market("price-time")
        watcher = people.student(market.code, "Watcher")
        with Traffic([market.join(f"Student {number}") for number in range(3)]) as traffic:
            yield traffic
            traffic.carries_on()
        traffic.audit()
        book = market.instructor.book()
        expect(watcher.link).to_have_text("Live")
        expect(watcher.page.get_by_role("region", name="Quote")).to_contain_text(f"Volume{book['volume']:,}")
        rows = [*(("Ask", row) for row in reversed(book["asks"])), *(("Bid", row) for row in book["bids"])]
        expect(watcher.page.locator(".half:is(.buy, .sell) .total")).to_have_text(
            [f"{side} {row['quantity']:,}" for side, row in rows]
        )

    yield trading
    people.leave()


def redis_of(stack):
    return redis.Redis.from_url(stack.child("worker").environ()["REDIS_URL"])


@pytest.mark.parametrize("name", ["worker", "web", "redis"])
def test_one_process_is_killed(fragile, in_class, name):
    with in_class():
        fragile.child(name).kill()


def test_redis_is_wiped(fragile, in_class):
    with in_class():
        redis_of(fragile).flushall()


def test_everything_is_killed_at_once(fragile, in_class):
    with in_class():
        for process in [*map(fragile.child, ("worker", "web", "redis")), fragile.process]:
            process.kill()
        fragile.process.wait()
        fragile.start()


def test_the_database_is_locked(fragile, in_class):
    with in_class() as traffic, closing(sqlite3.connect(fragile.database, timeout=30)) as intruder:
        intruder.execute("BEGIN IMMEDIATE")
        joining = fragile.visitor().post("/api/join", json={"code": "DEMO", "name": "Late"})
        acknowledged = sum(map(len, traffic.acknowledged))
        eventually(lambda: "could not finish its turn: database is locked" in fragile.output)
        assert sum(map(len, traffic.acknowledged)) == acknowledged
        assert (joining.status_code, joining.json()["reason"]) == (503, "unavailable")
        intruder.rollback()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can set another process's limits")
def test_the_disk_is_full(fragile, in_class):
    with in_class() as traffic:
        worker, epoch = fragile.child("worker"), traffic.traders[0].get("/market")["frame"]["epoch"]
        unlimited = worker.rlimit(resource.RLIMIT_FSIZE)
        worker.rlimit(resource.RLIMIT_FSIZE, (0, unlimited[1]))
        time.sleep(1)
        acknowledged = sum(map(len, traffic.acknowledged))
        time.sleep(1)
        assert sum(map(len, traffic.acknowledged)) == acknowledged
        worker.rlimit(resource.RLIMIT_FSIZE, unlimited)
        assert traffic.traders[0].get("/market")["frame"]["epoch"] != epoch
        assert worker.is_running()


def test_a_worker_is_frozen_past_its_lease_and_wakes(fragile, in_class):
    with in_class() as traffic, closing(sqlite3.connect(fragile.database, timeout=30)) as gate:
        frozen, leases = fragile.child("worker"), redis_of(fragile)
        assert leases.keys(f"{PREFIX}:lease:*")
        # Frozen between two commits: one frozen inside would hold SQLite's only write lock.
        gate.execute("BEGIN IMMEDIATE")
        frozen.suspend()
        gate.rollback()
        second = subprocess.Popen([sys.executable, ROOT / "manage.py", "worker"], env=frozen.environ())
        try:
            traffic.carries_on()
            frozen.resume()
            traffic.carries_on(20)
            assert "was lost" in fragile.output or "UNIQUE constraint" in fragile.output
        finally:
            frozen.resume()
            second.terminate()
            second.wait()
