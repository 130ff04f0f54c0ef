"""Markets that are traded alone, with a real Redis and a real worker that is stepped by hand."""

import datetime as dt
import subprocess
from pathlib import Path

import pytest
from django.db.models import F
from redis import Redis
from redis.client import PubSub

from exchange_sim.cases import CASES
from exchange_sim.cases.documents import as_json
from exchange_sim.worker import loop
from exchange_sim.worker.messages import TOTALS, WANTED
from tests.stack import eventually
from tests.web.homework.conftest import let_time_run_out
from webui.access import seats
from webui.core import redis_client
from webui.history import state
from webui.history.state import as_it_stands
from webui.history.storage import DatabaseJournal
from webui.homework import queue, solo_markets
from webui.homework.marks import marks_for
from webui.homework.models import Attempt, SoloMarket
from webui.launch.embedded_redis import embedded_redis
from webui.models import Market

CASE = CASES["market-making"]


@pytest.fixture(scope="module")
def redis():
    with embedded_redis() as (command, url), subprocess.Popen(command) as server:
        eventually(Path(url.removeprefix("unix://")).exists)
        yield Redis.from_url(url)
        server.terminate()


class Server:
    def __init__(self, redis, committing):
        self.redis, self.committing, self.worker = redis, committing, loop.Worker(redis, DatabaseJournal())

    def turn(self):
        """The state of each market after it, oldest first."""
        with self.committing(execute=True):
            queue.advance()
        return list(SoloMarket.objects.order_by("id").values_list("state", flat=True))

    def send(self, student, action, **fields):
        headers = {"X-Market": market_of(student).code}
        return student.post("/api/commands", {"action": action, **fields}, "application/json", headers=headers)

    def connect(self, student):
        assert student.get("/api/market", headers={"X-Market": market_of(student).code}).status_code == 200

    def let_pass(self, **time):
        """With nobody asking for anything meanwhile."""
        self.redis.delete(WANTED)
        SoloMarket.objects.update(**{name: F(name) - dt.timedelta(**time) for name in ("seen", "changed")})


@pytest.fixture
def server(db, redis, settings, monkeypatch, django_capture_on_commit_callbacks, caplog):
    redis.flushall()
    settings.SOLO_MARKETS = 1
    made, wait = Server(redis, django_capture_on_commit_callbacks), PubSub.get_message

    def work_while_waiting(inbox, ignore_subscribe_messages=False, timeout=0):
        made.worker.step()
        return wait(inbox, ignore_subscribe_messages, 0.01)

    monkeypatch.setattr(redis_client, "blocking", lambda: redis)
    monkeypatch.setattr(PubSub, "get_message", work_while_waiting)
    monkeypatch.setattr(loop, "SHARING_SECONDS", 0.01)
    # Each test's rounds have the same ids as the last one's.
    monkeypatch.setattr(state, "_kept", {})
    monkeypatch.setattr(solo_markets, "_searched", {})
    made.turn()
    yield made
    assert not [record for record in caplog.get_records("call") if record.name == queue.__name__]


def market_of(student):
    return Market.objects.filter(solo_student=student.student).latest("id")


def timer_of(student):
    with as_it_stands(market_of(student).round_id) as live:
        return live.classroom.arrangements.timer


def sentence(student, address):
    return student.get(f"{address}place/").json()["sentence"]


def practise(student, key):
    return student.post(f"/c/{student.student.course_id}/practice/", {"case": key})


def test_a_market_is_one_students_alone_with_a_seed_of_its_own(taught, server, settings):
    settings.SOLO_MARKETS = 2
    assignment, ada, ben = taught.assign(case=CASE), *map(taught.student, "AB")
    address, _ = ada.start(assignment), ben.start(assignment)
    assert server.turn() == ["ready", "ready"]
    market, seeds = market_of(ada), set()
    for student in (ada, ben):
        with as_it_stands(market_of(student).round_id) as live:
            seeds.add(str(live.classroom.arrangements.seed))
    headers = {"X-Market": market.code}

    seen = [ada.get(path, headers=headers) for path in (address, "/api/market", "/api/results", "/api/leaderboard")]

    assert len(seeds) == 2
    assert not any(seed in one.text for seed in seeds for one in seen)
    assert {one.status_code for one in seen} == {200}
    assert seen[2].json()["debrief"] == []
    assert not ada.page_data(address)["instructor"]
    assert (
        server.send(ada, "resume").status_code == ada.get("/api/exports/trades.csv", headers=headers).status_code == 403
    )
    assert ben.get("/api/market", headers=headers).status_code == 401
    assert ben.post("/api/join", {"code": market.code, "name": "B"}, "application/json").status_code == 403
    assert not seats.taught_by(taught.user)
    assert not taught.course.class_markets()
    assert taught.instructor.get(f"/m/{market.code}/results/").status_code == 200


def test_someone_who_is_away_keeps_their_turn_and_their_market_but_holds_no_place(taught, server):
    assignment, ada, ben, cy = taught.assign(case=CASE), *map(taught.student, "ABC")
    addresses = {student: student.start(assignment) for student in (ada, ben, cy)}
    assert server.turn() == server.turn() == ["ready", "waiting", "waiting"]
    assert timer_of(ada).paused
    server.connect(ada)
    assert server.turn()[0] == "running"
    assert not timer_of(ada).paused
    assert sentence(cy, addresses[cy]) == "You are number 2 in the queue."

    server.let_pass(seconds=71)

    assert sentence(cy, addresses[cy]) == "You are number 1 in the queue."
    assert server.turn() == ["waiting", "waiting", "ready"]
    assert timer_of(ada).paused
    before = market_of(ada)
    server.let_pass(seconds=46)
    assert server.turn() == ["waiting"] * 3
    assert [sentence(one, addresses[one])[:16] for one in (ada, ben)] == ["Your market is g", "You are number 2"]
    assert server.turn() == ["ready", "waiting", "waiting"]
    assert market_of(ada) == before


def test_a_market_that_is_left_is_marked_after_the_due_time_but_not_for_the_servers_own_absence(taught, server):
    assignment, ada, ben = taught.assign(case=CASE), *map(taught.student, "AB")
    ada.start(assignment), ben.start(assignment), server.turn(), server.connect(ada), server.turn()
    assert server.send(ada, "order", side="buy", quantity=100).status_code == 200
    server.let_pass(minutes=16)
    assert server.turn() == server.turn() == ["waiting", "waiting"]
    let_time_run_out(assignment)

    server.redis.delete(queue.TICKING)
    assert server.turn() == ["waiting", "waiting"]
    server.let_pass(minutes=16)

    assert server.turn() == ["ended", "ended"]
    marks = marks_for(assignment)
    assert [marks[one.student.pk].fraction for one in (ada, ben)] == [1, 0]
    score = ada.get("/api/results", headers={"X-Market": market_of(ada).code}).json()["students"][0]["adjusted"]
    assert marks[ada.student.pk].counted.score == round(float(score) * 10_000)
    assert timer_of(ada).ended
    assert market_of(ada).archived


def test_practice_gives_way_to_homework_and_earns_nothing(taught, server):
    assignment, ada, ben, cy = taught.assign(case=CASE), *map(taught.student, "ABC")
    address = practise(ada, CASE.key)["Location"]
    assert practise(ada, CASE.key)["Location"] == address
    practise(ben, "news"), server.turn(), server.connect(ada)
    assert server.turn() == ["running", "waiting"]

    homework = cy.start(assignment)

    assert server.turn() == ["waiting", "waiting", "ready"]
    assert timer_of(ada).paused
    cy.post(homework, {"end": ""})
    assert server.turn() == ["ready", "waiting", "ended"]
    assert cy.get(homework)["Location"].endswith(f"/attempts/{Attempt.objects.get().pk}/")
    ada.post(address, {"end": ""})
    assert server.turn() == ["ended", "ready", "ended"]
    assert marks_for(assignment)[ada.student.pk].attempts == []


def test_an_own_case_is_practised_only_if_it_draws_its_secrets_and_without_its_debrief(taught):
    news = {"action": "news", "second": "5", "headline": "A bid", "symbol": CASE.symbols[0].symbol, "move_percent": "5"}
    drawn = news | {"move_percent": {"from": "-5", "to": "5"}}
    fixed, fresh = (
        taught.user.cases.create(document=as_json(CASE.document | {"steps": [one]})) for one in (news, drawn)
    )
    ada = taught.student()
    assert practise(ada, fresh.key).status_code == 200
    warned = [taught.instructor.get(f"{taught.path}{taught.assign(case=one.case).pk}/").text for one in (fixed, fresh)]

    assert [practise(ada, one.key).status_code for one in (fixed, fresh)] == [200, 302]
    assert "debrief" in fresh.document
    assert "debrief" not in SoloMarket.objects.get().case_document
    assert ["gives the next away" in text for text in warned] == [True, False]


def test_busy_workers_hold_places_back(taught, server, settings):
    settings.SOLO_MARKETS, assignment = 8, taught.assign(case=CASE)
    for name in "ABCDE":
        taught.student(name).start(assignment)
    server.turn()

    server.redis.hincrby(TOTALS, "busy_microseconds", 10**9)

    assert server.turn() == ["ready"] * 4 + ["waiting"]
    assert server.turn() == ["ready"] * 5


def test_leaving_the_queue_uses_no_attempt_and_deleting_frees_places_and_markets(taught, server):
    assignment, ada, ben = taught.assign(case=CASE), *map(taught.student, "AB")
    addresses = [one.start(assignment) for one in (ada, ben)]
    server.turn()
    ada.post(addresses[0], {"leave": ""}), ben.post(addresses[1], {"leave": ""})
    assert [one.student for one in Attempt.objects.all()] == [ada.student]
    preview = taught.instructor.post(f"{taught.path}preview/{assignment.pk}/")["Location"]
    taught.instructor.post(f"{taught.path}attempts/{Attempt.objects.get(student=ada.student).pk}/")
    assert server.turn() == ["ready"]
    assert not taught.instructor.page_data(preview)["instructor"]

    taught.instructor.post(f"{taught.path}{assignment.pk}/", {"delete": ""})
    queue.tidy()

    assert not Market.objects.exists()
