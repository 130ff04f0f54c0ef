"""Stores a market in mid-session for later versions to open: `python -m tests.stored.make VERSION [cut-off | term]`.

Run it once for each new format version, with the code of that version. A stored database is never made again,
and never changed.
"""

import gzip
import json
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from tests.stack import Stack
from tests.stored.term import run_half_a_term

HERE = Path(__file__).parent
# What students and the instructor could read before the exchange stopped, and must read the same afterwards.
READINGS = ("/orders", "/fills", "/trades", "/positions", "/bulletin", "/confirmations", "/results?round=1")


def trade(stack):
    market = stack.new_market(mgf=599)
    teacher, ada, ben = market.instructor, market.join("Ada"), market.join("Élise")
    ada.sell(100, "10.00")
    ben.buy(100)
    teacher.http.post("/api/market/reset").raise_for_status()
    teacher.do("round", cash="50000", leaderboard="named")
    teacher.do("limits", gross=20_000, cash=True)
    teacher.do("fees", maker="-0.001", taker="0.003")
    teacher.do("rules", venue="ALPHA", rules="alpha")
    teacher.do("resume")
    teacher.do("series", series="XYZ-C10", strike="10")
    teacher.do("grant", series="XYZ-C10", contracts=2, long=ada.account, short=ben.account)
    teacher.do("news", headline="Stored news", members=[ada.member])
    teacher.do("dividend", amount="0.50", ex_date="2099-01-05")
    teacher.sell(200, "10.02", member="FIR")
    ada.sell(900, "10.02", display=300, id="iceberg")
    ada.sell(500, "10.05", venue="ALPHA", duration="gtc", id="elsewhere")
    ben.buy(300, "9.98", anonymous=True, id="anonymous")
    ben.buy(100, stop="10.40", id="stop")
    ben.buy(400, "9.97", dark=True, id="dark")
    ben.buy(40, "9.99", id="odd")
    ben.buy(350, "10.02")
    ben.do("bust", trade=2)
    stack.stop()
    stack.start()
    # After the last snapshot, so that opening the market has entries to replay.
    ben.buy(100, "10.02")
    return what_people_see(market, teacher, ada, ben)


def trade_until_cut_off(stack):
    """Two rounds with no snapshot after their start, full of commands that version 1 alone answers as it did."""
    market = stack.new_market()
    teacher, ada, ben = market.instructor, market.join("Ada"), market.join("Élise")

    def pass_a_dark_offer():
        ada.sell(100, "10.00")
        ada.sell(500, "10.02", dark=True, duration="gtc", id="dark")
        ada.sell(700, "10.05")
        ben.buy(700, "10.05")

    teacher.do("round", cash="1000", leaderboard="named")
    pass_a_dark_offer()
    teacher.http.post("/api/market/reset").raise_for_status()
    teacher.do("resume")
    teacher.do("rules", venue="ALPHA", rules="alpha")
    pass_a_dark_offer()
    ada.sell(200, "10.04", venue="ALPHA", self_trade_key="k")
    ada.buy(100, "10.04", venue="ALPHA", self_trade_key="k", self_trade="decrement")
    ben.buy(200, venue="ALPHA", protection="cancel")
    teacher.do("cross", quantity=500, price="9.00", kind="special_session")
    teacher.do("schedule", time="09:25", automatic=True, speed=0)
    teacher.do("schedule", automatic=False)
    teacher.do("next_day", date="2098-11-10")
    ben.buy(1_000, "10.00", venue="ALPHA", display=100, duration="gtc", id="iceberg")
    ada.buy(300, "10.00", venue="ALPHA")
    teacher.sell(600, "10.00", venue="ALPHA", member="FIR")
    teacher.do("open")
    teacher.do("next_day")
    teacher.do("next_day", date="2098-12-24")
    teacher.do("next_day")
    teacher.do("open")
    teacher.do("limits", cash=True)
    ada.sell(5_000, "11.00", id="short")
    teacher.do("tender", symbol="XYZ", side="sell", quantity=9_000, price="10.00", seconds=600)
    ada.do("answer_tender", tender=1, accept=True)
    assert ben.send("order", side="buy", quantity=100, price="9.00").json()["reason"] == "over_limit"
    teacher.do("list", settings={"symbol": "XYZ", "previous_close": "10.01"})
    teacher.do("limits")
    return what_people_see(market, teacher, ada, ben)


def what_people_see(market, teacher, ada, ben):
    people = {"instructor": teacher, "Ada": ada, "Élise": ben}
    readings = {name: {path: one.http.get(f"/api{path}").json() for path in READINGS} for name, one in people.items()}
    keys = {name: one.token for name, one in people.items()}
    return {"code": market.code, "keys": keys, "book": teacher.book(), "readings": readings}


KINDS = {None: trade, "cut-off": trade_until_cut_off, "term": run_half_a_term}


def main(version, kind=None):
    name = f"version-{version}-{kind}" if kind else f"version-{version}"
    with tempfile.TemporaryDirectory() as folder:
        stack, copy = Stack(Path(folder)).start(), Path(folder, "copy")
        try:
            expected = KINDS[kind](stack)
            with closing(sqlite3.connect(stack.database)) as running:
                running.execute("VACUUM INTO ?", [str(copy)])
        finally:
            stack.stop()
        with closing(sqlite3.connect(copy, isolation_level=None)) as stored:
            stored.executescript("DELETE FROM django_session; UPDATE auth_user SET password = '!'; VACUUM")
        with (HERE / f"{name}.sqlite3.gz").open("xb") as file:
            file.write(gzip.compress(copy.read_bytes(), mtime=0))
    (HERE / f"{name}.json").write_text(json.dumps(expected, ensure_ascii=False) + "\n")


if __name__ == "__main__":
    main(int(sys.argv[1]), *sys.argv[2:])
