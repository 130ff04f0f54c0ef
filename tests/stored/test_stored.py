"""What a released version stored opens whole in this one."""

import gzip
import json

import pytest

from exchange_sim.worker.journal import FORMAT
from tests.stack import Stack, Trader
from tests.stored.make import HERE


def still_holds(then, now):
    """A later version may add keys and reword its sentences, but change no figure."""
    if isinstance(then, dict):
        return all(key in now and (key == "why" or still_holds(value, now[key])) for key, value in then.items())
    if isinstance(then, list):
        return len(then) == len(now) and all(map(still_holds, then, now))
    return then == now


@pytest.mark.parametrize("version", range(1, FORMAT + 1))
def test_a_stored_market_opens_rewinds_and_trades_on(version, tmp_path):
    expected, stack = json.loads((HERE / f"version-{version}.json").read_text()), Stack(tmp_path)
    stack.database.parent.mkdir()
    stack.database.write_bytes(gzip.decompress((HERE / f"version-{version}.sqlite3.gz").read_bytes()))
    stack.start()
    try:
        people = {name: Trader(stack, expected["code"], key) for name, key in expected["keys"].items()}
        for name, readings in expected["readings"].items():
            for path, then in readings.items():
                assert still_holds(then, people[name].http.get(f"/api{path}").json()), (name, path)
        teacher, ada, elise = people.values()
        assert still_holds(expected["book"], teacher.book())

        rewound = elise.get("/history/moment", trade=1)
        assert rewound["moment"] < rewound["moments"] - 1
        assert "oldest order displayed at the best price" in json.dumps(rewound)
        assert ada.get("/history/moment", round=1, trade=1)["moments"] > 1

        ada.do("consent", trade=2, allow=True)
        assert elise.buy(700, "10.02")["filled"] == 700
        assert [trade["rule"] for trade in ada.get("/trades", limit=2)["trades"]] == ["reserve", "time"]
        assert (ada.shares(), elise.shares()) == (-800, 1_050)
        assert elise.send("order", id="stop", side="buy", quantity=100, price="9.00").json()["reason"] == "duplicate_id"
    finally:
        stack.stop()
