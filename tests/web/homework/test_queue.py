"""Markets that are traded alone, with a real Redis and a real worker that is stepped by hand."""

import datetime as dt
from fractions import Fraction

import pytest
from django.contrib.auth.models import User
from django.db.models import F
from redis.client import PubSub

from exchange_sim.cases import CASES, read_case
from exchange_sim.cases.documents import as_json
from exchange_sim.engine.prices import DOLLAR, decimal_text
from exchange_sim.worker import loop
from exchange_sim.worker.messages import TOTALS, WANTED
from tests.web.homework.conftest import Browser, let_time_run_out
from webui.access import seats
from webui.core import redis_client
from webui.history import state
from webui.history.state import as_it_stands
from webui.history.storage import DatabaseJournal
from webui.homework import queue, solo_markets, solo_results
from webui.homework.marks import marks_for
from webui.homework.models import Attempt, SoloMarket
from webui.homework.signals import mark_changed
from webui.models import Market

CASE = CASES["market-making"]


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
    assert [marks[one.student.pk].counted.traded for one in (ada, ben)] == [True, False]
    assert marks[ada.student.pk].counted.too_short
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

    assert ada.page_data(address)["unmarked"]

    homework = cy.start(assignment)

    assert server.turn() == ["waiting", "waiting", "ready"]
    assert timer_of(ada).paused
    assert not cy.page_data(homework)["unmarked"]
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
    assert not seats.taught_by(User(is_superuser=True))

    taught.instructor.post(f"{taught.path}{assignment.pk}/", {"delete": ""})
    queue.tidy()

    assert not Market.objects.exists()


def running(taught, server, **fields):
    assignment, ada = taught.assign(**fields), taught.student()
    address = ada.start(assignment)
    server.turn(), server.connect(ada), server.turn()
    return assignment, ada, address


def end_now(server, student, address):
    student.post(address, {"end": ""}), server.turn()
    return Attempt.objects.get()


def test_a_running_market_pauses_sooner_than_an_offered_place_is_lost(taught, server):
    ada = taught.student()
    ada.start(taught.assign(case=CASE)), server.turn(), server.let_pass(seconds=16)
    assert server.turn() == ["ready"]
    server.connect(ada), server.turn(), server.let_pass(seconds=16)
    assert server.turn() == ["waiting"]


@pytest.mark.parametrize(
    ("with_others", "told"), [(0, "No trade was made with anyone else"), (499, "Too few shares"), (500, "too soon")]
)
def test_taking_part_needs_some_size_with_others_and_staying(taught, server, with_others, told):
    offer = {"side": "sell", "quantity": "400", "price": "10.00", "symbol": "PINE"}
    plain = {"title": "Plain", "rules": "price-time", "symbols": [{"symbol": "PINE", "previous_close": "10.00"}]}
    case = read_case(plain | {"steps": [offer, offer]}, "plain", tried=False)
    assignment, ada, address = running(taught, server, case=case)
    for side in ("buy", "sell"):
        own = server.send(ada, "order", side=side, quantity=1000, price="9.99")
    assert own.json()["filled"] == 1000
    if with_others:
        assert server.send(ada, "order", side="buy", quantity=with_others, price="10.00").status_code == 200

    attempt = end_now(server, ada, address)

    assert marks_for(assignment)[ada.student.pk].fraction == 0
    for page in (ada.get(address, follow=True), taught.instructor.get(f"{taught.path}attempts/{attempt.pk}/")):
        assert told in page.text
        assert " s of 10 min." in page.text
    Attempt.objects.update(seconds_run=480, seconds_left=120)
    assert marks_for(assignment)[ada.student.pk].fraction == (with_others == 500)


def test_the_luck_of_the_starting_shares_is_no_part_of_the_score(taught, server):
    news = {"action": "news", "headline": "A bid", "symbol": "KEEL", "move_percent": "5"}
    case = read_case(CASES["news"].document | {"steps": [news]}, "news", tried=False)
    _, ada, address = running(taught, server, case=case)

    attempt = end_now(server, ada, address)

    assert attempt.holding > 500 * DOLLAR
    assert attempt.score == 0


def test_an_alert_is_shown_with_the_mark_until_it_is_ruled_on_and_an_adjustment_moves_the_mark(taught, server):
    scale = {"marking": "scale", "zero_at": -1000 * DOLLAR, "full_at": 1000 * DOLLAR}
    assignment, ada, address = running(taught, server, case=CASES["open"], **scale)
    with as_it_stands(market_of(ada).round_id) as live:
        [(symbol, price), *_] = live.classroom.exchange.marks().items()
    for side in ("buy", "sell") * 6:
        server.send(ada, "order", symbol=symbol, side=side, quantity=2000, price=decimal_text(price))
    attempt, course, told = end_now(server, ada, address), taught.course.pk, []
    Attempt.objects.update(seconds_left=0, traded=True, too_few_shares=False)
    solo_results.review_next()
    mark = f"/courses/{course}/grades/students/{ada.student.pk}/assignment-{assignment.pk}/"
    progress = f"{taught.path}{assignment.pk}/"
    pages = [mark, progress, f"{progress}students/{ada.student.pk}/", f"{taught.path}attempts/{attempt.pk}/"]
    headers = {"X-Market": market_of(ada).code, "X-As": "instructor"}

    def decide(path, **fields):
        with server.committing(execute=True):
            answer = taught.instructor.post(path, {"reason": "Seen", **fields}, "application/json", headers=headers)
        assert answer.status_code == 200

    def receiver(students, **_):
        told.extend(students)

    assert all(f"/m/{market_of(ada).code}/results/#alerts" in taught.instructor.get(one).text for one in pages)
    assert "⚠" in taught.instructor.get(f"/courses/{course}/grades/").text
    own = (f"/c/{course}/homework/{assignment.pk}/", f"/c/{course}/marks/assignment-{assignment.pk}/")
    assert all("Attempt 1" in page.text and "⚠" not in page.text for page in map(ada.get, own))

    before = marks_for(assignment)[ada.student.pk].fraction
    mark_changed.connect(receiver)
    decide("/api/score-adjustments", account=market_of(ada).traders.get(instructor=False).account, amount="-100")
    assert (marks_for(assignment)[ada.student.pk].fraction, told) == (before - Fraction(1, 20), [ada.student.pk])
    for alert in taught.instructor.get("/api/alerts", headers=headers).json()["alerts"]:
        decide(f"/api/alerts/{alert['id']}/dismiss")
    assert not any("⚠" in taught.instructor.get(one).text for one in pages)


def test_a_lesson_that_is_homework_is_closed_to_the_students_key(taught, server):
    _, ada, _ = running(taught, server, case=CASE)
    token = ada.post("/api/keys", {}, "application/json", headers={"X-Market": market_of(ada).code}).json()["token"]
    program = Browser(headers={"Authorization": f"Bearer {token}"})
    taught.assign(lessons=["icebergs"])

    assert [program.get(f"/api/lessons/{slug}").status_code for slug in ("icebergs", "speed-bump")] == [403, 200]
    assert f'href="/c/{taught.course.pk}/">Go to your course' in ada.get("/lessons/icebergs/").text
