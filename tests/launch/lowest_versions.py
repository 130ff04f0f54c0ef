"""Starts and trades on the lowest versions that pyproject.toml allows. It runs only when named, as in `.ci/run`."""

import io
import subprocess
import sys

import openpyxl
import pytest

from tests.faults import test_cluster
from tests.files.saving import workbook
from tests.stack import ROOT, Stack, clean_environment, hear

cluster = test_cluster.cluster


@pytest.fixture(scope="module")
def exchange_sim(tmp_path_factory):
    venv = tmp_path_factory.mktemp("lowest")
    python = venv / "bin" / "python"
    subprocess.run([sys.executable, "-m", "venv", venv], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "uv"], check=True)
    lowest = ["--resolution", "lowest-direct", "--only-binary", ":all:", "--requirement", ROOT / "pyproject.toml"]
    subprocess.run(
        [venv / "bin" / "uv", "pip", "install", "--python", python, "--extra", "postgres", *lowest], check=True
    )
    return [python, ROOT / "manage.py"]


@pytest.fixture(scope="module")
def lowest(exchange_sim, tmp_path_factory):
    stack = Stack(tmp_path_factory.mktemp("stack"), exchange_sim)
    try:
        yield stack.start()
        assert "Traceback" not in stack.output
    finally:
        stack.stop()


def test_it_trades_and_tells_the_socket(lowest):
    market = lowest.new_market(isin="CA0679011084")
    ada, ben = market.join("Ada"), market.join("Ben")

    with ada.socket() as socket:
        ada.sell(500, "10.01")
        ben.buy(200)
        hear(socket, "statement", lambda message: "-200" in str(message))
    market.instructor.do("close")
    market.instructor.do("next_day")

    assert (ada.shares(), ben.shares()) == (-200, 200)


@test_cluster.pytestmark
def test_it_trades_on_postgresql(exchange_sim, cluster, tmp_path):
    stack = Stack(tmp_path, exchange_sim, DATABASE_URL=cluster.environment("lowest")["DATABASE_URL"])
    try:
        ada, ben = map(stack.start().new_market().join, ("Ada", "Ben"))
        ada.sell(500, "10.01")

        assert ben.buy(200)["status"] == "filled"
    finally:
        stack.stop()


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("path", ["/", "/lessons/", "/admin/", "/api/openapi.json", "/static/trade.js"])
def test_it_serves_its_pages(lowest, path, language):
    assert lowest.admin.get(path, headers={"Accept-Language": language}, follow_redirects=True).status_code == 200


def test_it_writes_a_workbook(lowest):
    exported = lowest.admin.get("/admin/exchange/symbol/files/", params={"market": 1, "format": "xlsx"})

    assert openpyxl.load_workbook(io.BytesIO(exported.content)).active["A1"].value == "symbol"


def test_it_plays_a_workbook(exchange_sim, tmp_path):
    file = tmp_path / "orders.xlsx"
    file.write_bytes(workbook(["side", "quantity", "price"], ["buy", 100, 9.9], ["sell", 100, 9.9]))

    printed = subprocess.check_output([*exchange_sim, "play", file], text=True, env=clean_environment())

    assert "1 buys 100 XYZ from 2 at $9.90" in " ".join(printed.split())
