"""Several web processes and workers, on PostgreSQL and Redis servers from Debian's packages."""

import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest
import redis

from exchange_sim.worker.loop import LEASE_SECONDS
from exchange_sim.worker.messages import PREFIX, WORKERS
from tests.faults.traffic import Traffic
from tests.stack import ROOT, Stack, Trader, clean_environment, eventually, hear, until_closed
from tools import debian

POSTGRES = debian.postgres_folder()
pytestmark = pytest.mark.skipif(
    not (os.environ.get("CI") or (POSTGRES and shutil.which("redis-server"))),
    reason="needs Debian's postgresql and redis-server",
)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Cluster:
    def __init__(self, folder: Path, cleanup: ExitStack):
        self.folder, self.cleanup = folder, cleanup
        # PostgreSQL will not run as root.
        as_owner = {"user": "postgres", "cwd": folder} if os.geteuid() == 0 else {}
        if as_owner:
            shutil.chown(folder, "postgres")
        subprocess.run(
            [POSTGRES / "initdb", "-D", folder / "pg", "-U", "owner", "-A", "trust", "-E", "UTF8", "-N"],
            check=True,
            **as_owner,
        )
        self.port = free_port()
        self.spawn(
            [POSTGRES / "postgres", "-D", folder / "pg", "-p", str(self.port), "-h", "127.0.0.1", "-k", folder],
            **as_owner,
        )
        self.spawn(
            ["redis-server", "--port", "0", "--unixsocket", folder / "redis.sock", "--save", "", "--dir", folder]
        )
        eventually(lambda: not subprocess.call([POSTGRES / "pg_isready", "-q", "-h", folder, "-p", str(self.port)]))
        self.redis = redis.Redis(unix_socket_path=str(folder / "redis.sock"))

    def spawn(self, command, **options):
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, **options)
        self.cleanup.callback(process.wait)
        self.cleanup.callback(process.terminate)
        return process

    def environment(self, database, number=0):
        subprocess.run(
            [POSTGRES / "createdb", "-h", self.folder, "-p", str(self.port), "-U", "owner", database], check=True
        )
        return clean_environment(
            DATABASE_URL=f"postgres://owner@127.0.0.1:{self.port}/{database}",
            REDIS_URL=f"unix://{self.folder}/redis.sock?db={number}",
            EXCHANGE_SIM_DATA=str(self.folder / "data"),
            METRICS_TOKEN="for the test",
            PATH=f"{POSTGRES}{os.pathsep}{os.environ['PATH']}",
        )

    def web(self, environment, password=None) -> Stack:
        web = Stack(self.folder)
        web.port, web.password = free_port(), password
        self.spawn(ours("web", "--port", web.port), env=environment)
        return web


def ours(*arguments):
    return [sys.executable, ROOT / "manage.py", *map(str, arguments)]


def health(environment, *part):
    """The status of a container's health check."""
    return subprocess.call([sys.executable, "-m", "webui.launch.health", *map(str, part)], env=environment, cwd=ROOT)


@pytest.fixture
def cluster():
    with ExitStack() as cleanup:
        yield Cluster(Path(cleanup.enter_context(tempfile.TemporaryDirectory())), cleanup)


def signing_out_of_one_closes_the_socket_of_the_other(first, second):
    market = first.new_market()
    with second.instructors_socket(first.admin, market.code) as socket:
        hear(socket, "overview")
        first.admin.submit("/logout/")
        market.instructor.sell(700, "10.05", dark=True, id="secret")
        assert "secret" not in str(until_closed(socket))


def test_markets_are_shared_among_workers_taken_over_and_backed_up(cluster):
    environment = cluster.environment("exchange")
    password = re.search(r"password: (\S+)", subprocess.check_output(ours("setup"), env=environment, text=True))[1]
    workers = [cluster.spawn(ours("worker"), env=environment) for _ in range(2)]
    first, second = (cluster.web(environment, password) for _ in range(2))
    eventually(lambda: first.healthy() and second.healthy() and cluster.redis.zcard(WORKERS) == 2)
    assert (health(environment, "web", second.port), health(environment, "worker")) == (0, 0)
    markets = [first.new_market("price-time") for _ in range(2)]
    classes = [Traffic([web.join(market.code) for web in (first, second)]) for market in markets]

    def epochs():
        return [market.instructor.get("/market")["frame"]["epoch"] for market in markets]

    with classes[0], classes[1], classes[0].traders[1].socket(max_queue=None) as elsewhere:
        before = epochs()
        leases = cluster.redis.keys(f"{PREFIX}:lease:*")
        assert len(leases) == 2
        assert all(cluster.redis.pttl(lease) <= LEASE_SECONDS * 1_000 < 10_000 for lease in leases)

        workers[0].kill()

        for traffic in classes:
            traffic.carries_on()
        # Each worker had one market, so only one of the two has changed hands.
        assert sorted(old == new for old, new in zip(before, epochs(), strict=True)) == [False, True]
        markets[0].instructor.do("news", headline="Through the other web process")
        hear(elsewhere, "statement", lambda statement: (statement["bulletin"] or {}).get("news"))
    for traffic in classes:
        traffic.audit()
    assert first.visitor().get("/metrics").status_code == 404
    assert "exchange_sim_markets_awake 2" in first.visitor(Authorization="Bearer for the test").get("/metrics").text

    signing_out_of_one_closes_the_socket_of_the_other(first, second)

    subprocess.run(ours("backup", cluster.folder / "backup"), env=environment, check=True)
    workers[1].terminate()
    workers[1].wait()
    eventually(lambda: health(environment, "worker") == 1)
    assert health(environment, "web", second.port) == 1
    restored = cluster.environment("restored", 1)
    subprocess.run(ours("restore", cluster.folder / "backup"), env=restored, check=True)
    cluster.spawn(ours("worker"), env=restored)
    third = cluster.web(restored)
    eventually(third.healthy)
    classes[0].traders = [Trader(third, trader.code, trader.token) for trader in classes[0].traders]
    classes[0].audit()
