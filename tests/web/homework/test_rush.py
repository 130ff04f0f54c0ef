"""Two hundred students start a case at once, on the real stack, which is then restarted."""

import datetime as dt
import sqlite3
import ssl
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from tests.stack import PATIENCE, Stack, Visitor, eventually

STUDENTS, PLACES = 200, 4
NO_CERTIFICATES = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


@pytest.fixture
def small_stack(tmp_path):
    started = Stack(tmp_path, SOLO_MARKETS=str(PLACES)).start()
    yield started
    started.stop()


class Student:
    """Each has a client of their own. With no certificates to load, making 200 is quick."""

    def __init__(self, course, code):
        self.http = Visitor(base_url=course.stack.url, timeout=PATIENCE, trust_env=False, verify=NO_CERTIFICATES)
        self.http.cookies["exchange_sim_csrf"] = "x" * 32
        self.post = self.http.submit
        assert self.post(f"/c/{course.id}/", code=code).status_code == 302

    def get(self, path, market=""):
        return self.http.get(path, headers={"X-Market": market})

    def buy(self, market):
        order = {"action": "order", "side": "buy", "quantity": 100}
        return self.http.post("/api/commands", json=order, headers={"X-Market": market})


def test_200_who_start_together_keep_their_places_through_the_due_time_and_a_restart(small_stack):
    stack, tomorrow = small_stack, dt.datetime.now(dt.UTC) + dt.timedelta(days=1)
    course, live = stack.new_course(*(f"Student {n}" for n in range(STUDENTS + 1))), stack.new_market().join()
    form = {"opens": "2020-01-01T09:00", "due": tomorrow.isoformat(), "attempts_allowed": 1, "counts": "best"}
    form |= {"case": "market-making", "minutes": "0.1", "marking": "participation", "publish": ""}
    page = stack.admin.submit(f"/courses/{course.id}/homework/new/case/", **form).headers["location"]
    assignment = page.replace("/courses/", "/c/")
    late, *students = (Student(course, code) for code in course.codes.values())

    def query(statement, *values):
        with closing(sqlite3.connect(stack.database, timeout=30)) as database, database:
            return database.execute(statement, values).fetchall()

    def having(state):
        joined = "homework_solomarket solo JOIN exchange_market market ON market.id = market_id"
        return dict(query(f"SELECT solo.id, code FROM {joined} WHERE state = ?", state))

    with ThreadPoolExecutor(STUDENTS) as pool:
        starting = pool.map(lambda one: one.post(assignment), students)
        assert live.buy(100, "9.90")["status"] == "open"
        started = list(starting)
    assert {response.status_code for response in started} == {302}
    by_number = {int(one.headers["location"].split("/")[-2]): who for one, who in zip(started, students, strict=True)}
    # However slow this machine is, nobody counts as away.
    query("UPDATE homework_solomarket SET seen = ?", f"{tomorrow:%Y-%m-%d %H:%M:%S}")
    assert stack.admin.submit(f"{page}edit/", **form | {"due": "2020-01-02T09:00"}).status_code == 302
    assert "too late to start" in late.post(assignment).text

    first = eventually(lambda: len(ready := having("ready")) == PLACES and ready)
    waiting = sorted(by_number.keys() - first.keys())
    places = [by_number[one].get(f"/c/{course.id}/homework/markets/{one}/place/").json()["sentence"] for one in waiting]
    assert places == [f"You are number {place} in the queue." for place in range(1, STUDENTS - PLACES + 1)]

    for number, code in first.items():
        eventually(lambda: by_number[number].buy(code).status_code == 200)  # noqa: B023 - called at once
    stack.stop()
    stack.start()

    def all_ended():
        for number, code in having("running").items():
            by_number[number].get("/api/market", code)
        return having("ended") == first

    eventually(all_ended)
    for number in first:
        result = by_number[number].get(f"/c/{course.id}/homework/markets/{number}/").headers["location"]
        # The trade outlived the restart, and the market ran to its end.
        assert "<b>Too few shares were traded, so it earns no marks.</b>" in by_number[number].get(result).text
    assert sorted(eventually(lambda: len(ready := having("ready")) == PLACES and ready)) == waiting[:PLACES]
    assert query("SELECT count(*) FROM exchange_market WHERE solo_student_id") == [(2 * PLACES,)]
    assert "Traceback" not in stack.output
