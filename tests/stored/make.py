"""Stores a market in mid-session for later versions to open: `python -m tests.stored.make VERSION`.

Run it once for each new format version. A stored database is never made again, and never changed.
"""

import gzip
import json
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from tests.stack import Stack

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
    people = {"instructor": teacher, "Ada": ada, "Élise": ben}
    readings = {name: {path: one.http.get(f"/api{path}").json() for path in READINGS} for name, one in people.items()}
    keys = {name: one.token for name, one in people.items()}
    return {"code": market.code, "keys": keys, "book": teacher.book(), "readings": readings}


def main(version):
    with tempfile.TemporaryDirectory() as folder:
        stack, copy = Stack(Path(folder)).start(), Path(folder, "copy")
        try:
            expected = trade(stack)
            with closing(sqlite3.connect(stack.database)) as running:
                running.execute("VACUUM INTO ?", [str(copy)])
        finally:
            stack.stop()
        with closing(sqlite3.connect(copy, isolation_level=None)) as stored:
            stored.executescript("DELETE FROM django_session; UPDATE auth_user SET password = '!'; VACUUM")
        with (HERE / f"version-{version}.sqlite3.gz").open("xb") as file:
            file.write(gzip.compress(copy.read_bytes(), mtime=0))
    (HERE / f"version-{version}.json").write_text(json.dumps(expected, ensure_ascii=False) + "\n")


if __name__ == "__main__":
    main(int(sys.argv[1]))
