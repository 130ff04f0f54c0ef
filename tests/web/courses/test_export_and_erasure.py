import bz2
import csv
import io
import json
import sqlite3
import zipfile
import zlib
from contextlib import closing

import msgspec
import pytest
import redis
from django.core import signing

from tests.stack import eventually
from webui.history.snapshots import Packed

ROSTER = """Name,Student ID,Email,Team
Zéphyrine Quillfeather,77310001,zq@quill.example,Zéphyrine Quillfeather and friends
Barnaby Oxenthorpe,77310002,bo@oxen.example,Bears
"""
ZEPHYRINE = ["phyrine", "Quillfeather", "77310001", "zq@quill"]
BARNABY = ["Barnaby", "Oxenthorpe", "77310002", "bo@oxen"]


def everything_kept(stack):
    """The database's files byte for byte, all that is compressed in them, and all of Redis."""
    kept = [path.read_bytes() for path in stack.database.parent.glob(f"{stack.database.name}*")]
    with closing(sqlite3.connect(stack.database)) as database:
        query = "SELECT state, base FROM exchange_checkpoint UNION ALL SELECT data, NULL FROM exchange_block"
        for data, base in database.execute(query):
            packed = base is not None and msgspec.msgpack.decode(data, type=Packed)
            for part in (packed.books, packed.rest) if packed else (data,):
                kept.append(bz2.decompress(part) if part.startswith(b"BZh") else zlib.decompress(part))
        for (text,) in database.execute("SELECT session_data FROM django_session"):
            data = signing.b64_decode(text.partition(":")[0].removeprefix(".").encode())
            kept.append(zlib.decompress(data) if text.startswith(".") else data)
    address = stack.child("web").environ()["REDIS_URL"]
    with redis.Redis.from_url(address) as server:
        server.config_set("rdbcompression", "no")
        kept += [key + (server.dump(key) or b"") for key in server.scan_iter()]
    return b"\n".join(kept).lower()


def traces(stack, words):
    kept = everything_kept(stack)
    return [word for word in words if word.lower().encode() in kept]


def practise_alone(course, browser):
    page = browser.submit(f"/c/{course.id}/practice/", case="market-making").headers["location"]
    eventually(lambda: browser.get(f"{page}place/").json()["sentence"] == "")


@pytest.fixture(scope="module")
def term(stack):
    """The students practise alone, trade two rounds, answer polls, and are named wherever someone can type."""
    course = stack.new_course(instructor=stack.new_instructor())
    course.numbers = {one["name"].split()[0]: one["id"] for one in course.import_roster(ROSTER)["students"]}
    market = course.market = course.new_market()
    course.browsers = [course.student(name) for name in course.codes]
    for browser in course.browsers:
        practise_alone(course, browser)
    market.join("zephyrine quillfeather")
    first, second = (stack.join(course.codes[name]) for name in ("Zéphyrine Quillfeather", "Barnaby Oxenthorpe"))
    course.barnaby = second
    for finished in (True, False):
        market.instructor.do("resume")
        first.buy(200, "10.00", id="quillfeather-77310001")
        second.sell(100, "10.00", id="Oxenthorpe-1")
        market.instructor.do(
            "news", headline="Well done, Zéphyrine!", body="Quillfeather beat Barnaby Oxenthorpe (77310002)."
        )
        poll = market.instructor.http.post("/api/poll", json={"lesson": "broker-priority", "step": 4}).json()
        first.http.post("/api/poll/answer", json={"poll": poll["poll"]["id"], "choice": 0}).raise_for_status()
        market.instructor.http.post("/api/poll/reveal").raise_for_status()
        if finished:
            market.instructor.http.post("/api/market/reset").raise_for_status()
    names = "Quillfeather, Zéphyrine\nBarnaby Oxenthorpe 77310002\nSomeone Else"
    assert course.instructor.submit("/exams/", title="Midterm", names=names, unnamed=0, icebergs=1).status_code == 302
    return course


def test_the_export_has_the_roster_and_every_round(term):
    archive = zipfile.ZipFile(io.BytesIO(term.instructor.get(f"/courses/{term.id}/settings/export/").content))
    folder = f"fin-301/markets/{term.market.code}-week-1"

    def table(path):
        return list(csv.DictReader(io.StringIO(archive.read(path).decode("utf-8-sig"))))

    assert [row["Student ID"] for row in table("fin-301/students.csv")] == ["77310002", "77310001"]
    assert len([row for row in table(f"{folder}/polls.csv") if row["Answer"]]) == 2
    for number in (1, 2):
        assert [row["Seller"] for row in table(f"{folder}/round-{number}/trades.csv")] == ["Barnaby Oxenthorpe"]
        journal = [json.loads(line) for line in archive.read(f"{folder}/round-{number}/journal.jsonl").splitlines()]
        assert [one["sequence"] for one in journal] == list(range(1, len(journal) + 1))
        assert [one["command"]["action"] for one in journal].count("order") == 2
    assert len([name for name in archive.namelist() if "/solo/" in name and name.endswith("journal.jsonl")]) == 2
    whole = b"".join(map(archive.read, archive.namelist())).decode()
    assert not any(code in whole or code.replace("-", "") in whole for code in term.codes.values())


def test_erasing_one_student_and_then_the_course_leaves_no_trace(stack, term):
    codes = {name.split()[0]: code.replace("-", "") for name, code in term.codes.items()}
    hers, his, page = [*ZEPHYRINE, codes["Zéphyrine"]], [*BARNABY, codes["Barnaby"]], f"/courses/{term.id}"
    erase_her = f"{page}/students/{term.numbers['Zéphyrine']}/erase/"
    assert term.instructor.submit(erase_her, typed="Barnaby Oxenthorpe").status_code == 400
    assert term.instructor.submit(f"{page}/settings/erase/", typed="").status_code == 400
    assert traces(stack, hers + his) == hers + his

    assert term.instructor.submit(erase_her, typed="zephyrine quillfeather").status_code == 302

    assert traces(stack, hers + his) == his
    # Both rounds still play from their journals, and her classmate's trades stand.
    eventually(lambda: term.barnaby.http.get("/api/market").status_code == 200)
    assert term.barnaby.shares() == -100
    assert term.barnaby.sell(100, "10.00")["status"] == "open"
    assert [one["traded"] for one in term.market.instructor.get("/results", round=1)["students"]] == [100]
    assert "Well done, ***!" in json.dumps(term.barnaby.get("/bulletin"))

    assert term.instructor.submit(f"{page}/settings/erase/", typed="FIN 301").status_code == 302

    assert traces(stack, [*hers, *his, "Someone Else"]) == ["Someone Else"]
    assert term.barnaby.http.get("/api/market").status_code == 401
    assert term.instructor.get(f"{page}/").status_code == 404
