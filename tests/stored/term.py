"""A course in mid-term, for `make.py` to store, and what its people can read of it."""

import json
import re
import sqlite3
from contextlib import closing

from tests.stack import ROOT, TestCourse, Trader, eventually

OPEN_FOR_GOOD = {"opens": "2020-01-01T09:00", "due": "2099-01-01T09:00", "attempts_allowed": 2, "counts": "best"}
QUESTIONS = {"lessons": "speed-bump", "broker-priority": 1, "icebergs": 1, "cme": 1}


def ask(stack, query):
    with closing(sqlite3.connect(stack.database)) as database:
        return database.execute(query).fetchone()[0]


def question(student, path):
    return json.loads(re.search(r'<script id="page"[^>]*>(.*?)</script>', student.get(path).text)[1])["asked"]


def run_half_a_term(stack):
    course = stack.new_course("Ada", "Élise")
    market = course.new_market()
    teacher, (ada, elise) = market.instructor, map(stack.join, course.codes.values())
    keep_own_material(teacher)
    hold_a_class(teacher, ada, elise)

    questions = assignment(course, "", title="Questions", **QUESTIONS)
    attempts = {name: start_attempt(course.student(name), questions) for name in course.codes}
    assert course.student("Ada").submit(attempts["Ada"]).status_code == 302
    trade_alone(stack, course, "Ada")
    note = {"percent": "88.5", "note": "On appeal"}
    student_id = ask(stack, "SELECT id FROM exchange_student WHERE name = 'Élise'")
    assert stack.admin.submit(f"/courses/{course.id}/grades/students/{student_id}/", **note).status_code == 302
    eventually(lambda: ask(stack, "SELECT count(*) FROM exchange_round WHERE packed_to") >= 2)

    stored = {
        "course": course.id,
        "code": market.code,
        "key": teacher.token,
        "codes": course.codes,
        "attempts": attempts,
    }
    return stored | {"readings": what_people_see(stack, stored)}


def keep_own_material(teacher):
    lesson = (ROOT / "exchange_sim" / "lessons" / "01-price-time.yaml").read_bytes()
    teacher.http.post("/api/own-lessons", content=lesson).raise_for_status()
    teacher.http.post("/api/own-cases", json=teacher.get("/cases/liquidity")["document"]).raise_for_status()
    teacher.http.post("/api/saved-rule-sets", json={"name": "Mine", "rules": "cme"}).raise_for_status()


def hold_a_class(teacher, ada, elise):
    """A poll that Élise skips, a finished round, and a second one with orders under the later rule sets."""
    teacher.do("resume")
    ada.sell(300, "10.01")
    elise.buy(200)
    typed = {"text": "Is speed fair?", "choices": ["Yes", "No"], "right": 1}
    poll = teacher.http.post("/api/poll/typed", json=typed).json()["poll"]["id"]
    ada.http.post("/api/poll/answer", json={"poll": poll, "choice": 1}).raise_for_status()
    teacher.http.post("/api/poll/reveal").raise_for_status()
    teacher.http.post("/api/market/reset").raise_for_status()
    teacher.do("resume")
    teacher.do("rules", venue="CME", rules="cme")
    teacher.do("rules", venue="TODAY", rules="tsx-2024")
    ada.sell(500, "10.02", venue="CME", id="top")
    elise.sell(500, "10.02", venue="CME")
    ada.buy(300, "9.90", venue="TODAY", long_life=True, id="long-life")
    elise.buy(100, "9.80", venue="TODAY", duration="close", id="closing")


def assignment(course, kind, **fields):
    made = course.instructor.submit(f"/courses/{course.id}/homework/new/{kind}", **OPEN_FOR_GOOD, publish="", **fields)
    return made.headers["location"].replace("/courses/", "/c/")


def start_attempt(student, address):
    """Returns the attempt's address, with its lesson answered."""
    first = student.submit(address, attempt=1).headers["location"]
    token = {"X-CSRFToken": student.cookies["exchange_sim_csrf"]}
    student.post(first, json={"given": 0, "final": True}, headers=token).raise_for_status()
    return first.removesuffix("1/")


def trade_alone(stack, course, name):
    address, student = (
        assignment(course, "case/", case="market-making", minutes="0.1", marking="participation"),
        course.student(name),
    )
    student.submit(address, attempt=1)
    query = "SELECT max(code) FROM exchange_market WHERE solo_student_id IS NOT NULL"
    code = eventually(lambda: ask(stack, query))
    alone = Trader(stack, code, student.post("/api/keys", headers={"X-Market": code}).json()["token"])
    with alone.socket():
        eventually(lambda: alone.send("order", side="buy", quantity=500).json().get("filled"))
        eventually(lambda: ask(stack, "SELECT count(*) FROM homework_attempt WHERE traded AND finished IS NOT NULL"))


def what_people_see(stack, stored):
    teacher, course = Trader(stack, stored["code"], stored["key"]), TestCourse(stack, stored["course"], None)
    course.codes = stored["codes"]
    paths = [f"/courses/{course.id}/{part}" for part in ("roster", "grades")]
    paths += ["/own-lessons", "/own-cases", "/saved-rule-sets", "/poll/scores", "/results?round=1", "/trades?round=1"]
    seen = {path: teacher.http.get(f"/api{path}").raise_for_status().json() for path in paths}
    seen["orders"] = [stack.join(code).get("/orders") for code in course.codes.values()]
    # A stored seed must go on giving the same exercise, or a student's saved answer would be to another question.
    for name, attempt in stored["attempts"].items():
        student = course.student(name)
        seen[name] = [question(student, f"{attempt}{number}/")["question"]["orders"] for number in (2, 3, 4)]
    return seen
