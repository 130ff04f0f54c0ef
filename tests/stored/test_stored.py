"""What a released version stored opens whole in this one."""

import gzip
import json
import sqlite3
from contextlib import closing, contextmanager

import pytest

from tests.stack import Stack, TestCourse, Trader, eventually
from tests.stored.make import HERE
from tests.stored.term import ask, what_people_see


def still_holds(then, now):
    """A later version may add keys and reword its sentences, but change no figure."""
    if isinstance(then, dict):
        return all(key in now and (key == "why" or still_holds(value, now[key])) for key, value in then.items())
    if isinstance(then, list):
        return len(then) == len(now) and all(map(still_holds, then, now))
    return then == now


def started_on(name, folder):
    expected, stack = json.loads((HERE / f"{name}.json").read_text()), Stack(folder)
    stack.database.parent.mkdir()
    stack.database.write_bytes(gzip.decompress((HERE / f"{name}.sqlite3.gz").read_bytes()))
    return stack.start(), expected


@contextmanager
def opened(name, folder, *, packed=False):
    """The stack and its three people, once all that they could read is seen to be the same."""
    stack, expected = started_on(name, folder)
    try:
        people = {name: Trader(stack, expected["code"], key) for name, key in expected["keys"].items()}
        if packed:
            eventually(lambda: ask(stack, "SELECT count(*) FROM exchange_round WHERE finished AND packed_to"))
        for person, readings in expected["readings"].items():
            for path, then in readings.items():
                assert still_holds(then, people[person].http.get(f"/api{path}").json()), (person, path)
        assert still_holds(expected["book"], people["instructor"].book())
        yield stack, *people.values()
    finally:
        stack.stop()


@pytest.mark.parametrize("name", sorted(path.stem for path in HERE.glob("version-?.json")))
def test_a_stored_market_opens_rewinds_and_trades_on(name, tmp_path):
    with opened(name, tmp_path, packed=True) as (stack, teacher, ada, elise):
        rewound = elise.get("/history/moment", trade=1)
        assert rewound["moment"] < rewound["moments"] - 1
        assert "oldest remaining order displayed at the best price" in json.dumps(rewound)
        assert ada.get("/history/moment", round=1, trade=1)["moments"] > 1
        assert "(TSX 4-802(3)(b))" in elise.get("/trades/1/why")["why"]

        results = ada.get("/results", round=1)
        assert results["story"]["profit"][-1]["profit"] == results["students"][0]["profit"]
        assert results["story"]["symbols"][0]["trades"]

        assert [teacher.get("/alerts", round=played)["alerts"] for played in (1, 2)] == [[], []]

        ada.do("consent", trade=2, allow=True)
        assert elise.buy(700, "10.02")["filled"] == 700
        assert [trade["rule"] for trade in ada.get("/trades", limit=2)["trades"]] == ["reserve", "time"]
        assert (ada.shares(), elise.shares()) == (-800, 1_050)
        assert elise.send("order", id="stop", side="buy", quantity=100, price="9.00").json()["reason"] == "duplicate_id"

        # The stored round is small, so it is padded to show that deleting it shrinks the file.
        with closing(sqlite3.connect(stack.database, timeout=30)) as database, database:
            database.execute("UPDATE exchange_block SET data = zeroblob(100000)")
        eventually(lambda: ask(stack, "PRAGMA wal_checkpoint(TRUNCATE)") == 0)
        size = stack.database.stat().st_size
        assert teacher.http.delete("/api/rounds/1?confirm=true").status_code == 200
        eventually(lambda: stack.database.stat().st_size < size - 100_000)


def test_a_round_cut_off_under_older_rules_keeps_its_trades_and_goes_on_under_the_present_ones(tmp_path):
    with opened("version-1-cut-off", tmp_path) as (stack, teacher, ada, elise):
        header = teacher.get("/market")["frame"]["header"]
        assert (header["date"], [venue["changed"] for venue in header["venues"]]) == ("2098-12-25", [[], []])
        for played in (1, 2):
            assert "600 at $10.05" in elise.get("/trades/2/why", round=played)["why"]

        teacher.sell(100, "10.00")
        ada.sell(500, "10.02", dark=True, id="unseen")
        assert elise.buy(300, "10.05")["filled"] == 300
        assert ada.get("/fills", limit=1)["fills"][0]["rule"] == "dark"

        # A second power failure, now with entries of both versions in the journal.
        stack.child("worker").kill()
        assert elise.buy(300, "10.05")["filled"] == 300
        assert ada.get("/orders/unseen")["status"] == "filled"


@pytest.mark.parametrize("name", sorted(path.stem for path in HERE.glob("version-?-term.json")))
def test_a_stored_term_keeps_its_marks_and_its_questions_and_goes_on(name, tmp_path):
    stack, stored = started_on(name, tmp_path)
    try:
        for what, now in what_people_see(stack, stored).items():
            assert still_holds(stored["readings"][what], now), what

        course = TestCourse(stack, stored["course"], None)
        course.codes = stored["codes"]
        elise, attempt = course.student("Élise"), stored["attempts"]["Élise"]
        elise.submit(attempt)
        assert "homework-mark" in elise.get(attempt).text

        teacher = Trader(stack, stored["code"], stored["key"])
        assert teacher.buy(600, "10.02", venue="CME", member="FIR")["filled"] == 600
        assert stack.join(course.codes["Ada"]).get("/orders/top")["filled"] == 500
    finally:
        stack.stop()
