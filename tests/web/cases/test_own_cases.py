"""An instructor's own cases, and the markets and rounds that are made from them."""

import json

import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from msgspec.structs import replace

from exchange_sim.cases import CASES, parse_case
from exchange_sim.classroom import commands as cc
from exchange_sim.classroom.values import SetValue
from exchange_sim.engine import commands as c
from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.worker.messages import Send
from tests.runners import Bench
from webui.cases import previews, storage
from webui.history import entries, state
from webui.markets import lifecycle
from webui.markets.rounds import add_firms, start_round
from webui.models import Market

pytestmark = pytest.mark.django_db

FILE = """
title: {en: Mine, fr: Le mien}
brief: [{en: First brief, fr: Première consigne}]
debrief: [First question]
rules: {base: tsx, broker_priority: false}
symbols: [{symbol: PINE, previous_close: 85}, {symbol: FERN}]
round: {minutes: 1, cash: 100.50}
limits: {gross: 500, sizes: [{symbol: FERN, order_size: 100}]}
steps:
  - {action: news, second: 30, symbol: PINE, headline: {en: A recall, fr: Un rappel}, move_percent: -40}
  - {action: rules, second: 10, rules: pro-rata}
  - {action: limits, second: 10, gross: 9000}
  - {action: fees, second: 10, taker: 0.01}
  - {action: bot, second: 10, name: late, kind: away, symbol: PINE, every_ms: 3600000}
  - {second: 20, symbol: PINE, side: buy, quantity: 100, price: 80}
  - {action: halt, second: 25, symbol: FERN}
"""


class Instructor(Client):
    def __init__(self, name):
        super().__init__(headers={"X-As": "instructor"})
        self.user = User.objects.create(username=name)
        self.force_login(self.user)

    def send(self, method, path, text=FILE):
        return self.generic(method, f"/api{path}", text.encode(), "application/yaml")

    def add(self, text=FILE):
        return self.send("POST", "/own-cases", text).json()["case"]

    def start(self, key, **fields):
        form = self.get(f"/markets/new/{key}/").context["form"]
        made = self.post(
            f"/markets/new/{key}/", {name: value for name, value in form.initial.items() if value is not None} | fields
        )
        return Market.objects.get(code=made.url.split("/")[2])

    def of(self, market, method, path, **options):
        answer = self.generic(method, f"/api{path}", headers={"X-Market": market.code}, **options)
        market.refresh_from_db()
        return answer.json()


class Running(Bench):
    """A worker on a market's present round."""

    def __init__(self, market):
        self.round, self.seconds, self.published, self.count = market.round, 0.0, [], 0
        self.restart()

    @property
    def arranged(self):
        return self.runner.live.classroom.arrangements

    def do(self, *commands):
        for command in commands:
            self.count += 1
            assert self.turn(Send(f"key{self.count}", command, None))[0].refusal is None


@pytest.fixture(autouse=True)
def _no_sockets_and_no_round_of_an_earlier_test(monkeypatch):
    monkeypatch.setattr(lifecycle.redis_client, "dismiss", lambda *_: None)
    state._kept.clear()


@pytest.fixture
def ann():
    return Instructor("ann")


def test_a_case_is_saved_listed_downloaded_and_deleted(ann):
    key = ann.add()
    saved = ann.send("PUT", f"/own-cases/{key}?version=1", FILE.replace("en: Mine", "en: Better")).json()
    stale = ann.send("PUT", f"/own-cases/{key}?version=1")
    file = ann.get(f"/api/cases/{key}/file")

    assert (saved["version"], stale.status_code) == (2, 409)
    assert [one["title"] for one in ann.get("/api/own-cases").json()["cases"]] == ["Better"]
    assert file["Content-Disposition"] == 'attachment; filename="better.yaml"'
    assert parse_case(file.content, "file").document == ann.get(f"/api/cases/{key}").json()["document"]
    assert ann.delete(f"/api/own-cases/{key}").json() == {"cases": []}


def test_a_case_is_its_authors_alone(ann):
    key, bob = ann.add(), Instructor("bob")
    User.objects.filter(username="bob").update(is_superuser=True)
    paths = [
        f"/api/cases/{key}",
        f"/api/cases/{key}/file",
        f"/cases/{key}/",
        f"/cases/{key}/copy/",
        f"/markets/new/{key}/",
    ]
    theirs = bob.start("quiet", minutes="")

    assert [ann.get(path).status_code for path in paths] == [200] * 5
    assert [bob.get(path).status_code for path in paths] == [404] * 5
    assert [Client().get(path).status_code for path in [*paths, "/cases/news/copy/"]] == [401, 401, 302, 302, 302, 302]
    assert [bob.send(method, f"/own-cases/{key}").status_code for method in ("PUT", "DELETE")] == [404, 404]
    assert bob.of(theirs, "POST", "/markets", data=json.dumps({"case": key}))["reason"] == "unknown_case"
    assert bob.get("/api/own-cases").json() == {"cases": []}


def test_a_session_alone_does_not_open_the_routes(ann):
    """Another site can make a browser send its cookies, but not the header."""
    assert ann.post("/api/own-cases", FILE, "text/plain", headers={"X-As": ""}).status_code == 401


def test_a_bad_case_is_refused_at_its_line_or_its_path_and_changes_nothing(ann):
    key, bad = ann.add(), FILE.replace("move_percent: -40", "move_percent: -400")
    document = ann.get(f"/api/cases/{key}").json()["document"]
    document["steps"][0]["move_percent"] = -400

    as_file = ann.send("PUT", f"/own-cases/{key}?name=mine.yaml", bad).json()
    as_json = ann.put(f"/api/own-cases/{key}", document, "application/json").json()
    page = ann.post("/cases/upload/", {"file": SimpleUploadedFile("up.yaml", bad.encode())}, follow=True)

    assert as_file["why"].startswith("mine.yaml, line 10: move_percent: ")
    assert as_json["field"] == "steps.0.move_percent"
    assert "up.yaml, line 10: move_percent: " in page.text
    assert ann.send("POST", "/own-cases", "#" * 2_000_000).status_code == 413
    assert [one["version"] for one in ann.get("/api/own-cases").json()["cases"]] == [1]


def test_an_instructor_keeps_only_so_many(ann, monkeypatch):
    monkeypatch.setattr(storage, "MOST_CASES", 1)

    assert [ann.send("POST", "/own-cases").status_code for _ in range(2)] == [200, 409]


def test_a_market_has_its_cases_own_rules_and_cash_unless_others_are_chosen(ann):
    key = ann.add()
    usual, chosen = Running(ann.start(key)), Running(ann.start(key, rules="price-time", cash=7))
    named = Running(ann.start(ann.add(FILE + "bots: [{kind: noise, venue: TSX}]"), rules="price-time"))

    assert usual.market.venues == {"TSX": replace(RULE_SETS["tsx"], broker_priority=False)}
    assert (usual.arranged.round.cash, chosen.arranged.round.cash) == (1_005_000, 70_000)
    assert chosen.market.venues == {"PRICE-TIME": RULE_SETS["price-time"]}
    assert named.market.venues == {"TSX": RULE_SETS["price-time"]}


def test_each_step_comes_once_at_its_second_through_pauses_and_restarts(ann):
    running = Running(ann.start(ann.add()))

    def sent():
        wanted = entries.with_actions("rules", "order", "halt")
        return [(c.action_of(entry.command), entry.at) for entry in entries.read(running.round.pk, matching=wanted)][1:]

    running.turn(after=100)
    running.do(cc.Resume())
    running.turn(after=9.5)
    assert (sent(), running.runner.crowd.next_turn()) == ([], 110_000)
    running.turn(after=0.5)
    running.restart()
    running.turn(after=10)
    running.do(cc.Pause())
    running.turn(after=50)
    assert sent() == [("rules", 110_000), ("order", 120_000)]
    running.do(cc.Resume())
    running.turn(after=5)
    assert sent()[2:] == [("halt", 175_000)]
    assert (running.market.venues["TSX"], running.arranged.limits.gross) == (RULE_SETS["pro-rata"], 9_000)


def test_a_new_round_and_a_clone_keep_the_instructors_changes_but_not_the_steps(ann):
    market = ann.start(ann.add())
    first = Running(market)
    first.do(replace(first.arranged.limits, gross=700), cc.SetScoring(position_fine=100), cc.Resume())
    first.turn(after=15)
    first.do(cc.SetFees(taker=55), c.Delist(symbol="FERN"))
    clone = lifecycle.clone(ann.user, market, "Clone")
    lifecycle.reset(market)

    for second in (Running(market), Running(clone)):
        arranged = second.arranged
        assert second.market.venues == {"TSX": replace(RULE_SETS["tsx"], broker_priority=False)}
        assert (arranged.limits.gross, arranged.limits.sizes, arranged.bots) == (700, (), {})
        assert (arranged.fees.schedules[-1].taker, arranged.scoring.position_fine) == (55, 100)
        assert (len(arranged.steps.planned), arranged.steps.taken, len(arranged.bulletins.to_come)) == (6, 0, 1)


def test_a_round_keeps_its_case_through_an_edit_and_a_deletion(ann):
    key = ann.add()
    market = ann.start(key)

    def brief():
        return ann.get(f"/m/{market.code}/console/").context["page"]["brief"]

    assert not ann.of(market, "GET", "/market/status")["case_changed"]
    ann.send("PUT", f"/own-cases/{key}", FILE.replace("First", "Second").replace("gross: 500", "gross: 600"))
    ann.of(market, "POST", "/market/reset")
    assert (brief(), ann.of(market, "GET", "/market/status")["case_changed"]) == (["First brief"], True)

    ann.of(market, "POST", "/market/reset?latest_case=true")
    ann.delete(f"/api/own-cases/{key}")
    assert ann.of(market, "POST", "/market/reset?latest_case=true")["reason"] == "unknown_case"
    ann.of(market, "POST", "/market/reset")

    debriefs = [ann.of(market, "GET", f"/results?round={number}")["debrief"] for number in (1, 2, 3, 4)]
    assert debriefs == [["First question"]] * 2 + [["Second question"]] * 2
    assert (brief(), Running(market).arranged.limits.gross) == (["Second brief"], 600)


def test_a_new_round_of_a_market_of_format_1_gains_its_cases_scoring():
    case, market = CASES["market-making"], Market.objects.create(code="OLD", case="market-making")
    add_firms(market)
    listed = [command for command in case.setup() if isinstance(command, c.SetRules | c.ListSymbol)]
    start_round(market, [*listed, cc.SetRound(minutes=3), cc.SetLimits(gross=123)], waits=True)

    lifecycle.reset(market)

    arranged = Running(market).arranged
    assert (arranged.round.minutes, arranged.limits.gross, arranged.bots) == (3, 123, {})
    assert (arranged.round.close_out, arranged.scoring.mark) == ("value", "steady")
    assert arranged.limits.collar_percent == case.limits.collar_percent > 0
    assert arranged.limits.forbidden == case.limits.forbidden != ()
    assert [arranged.values["PINE"].settings] == [one for one in case.setup() if isinstance(one, SetValue)]


def test_a_preview_plays_the_unsaved_case_in_the_readers_language(ann):
    played = ann.post("/api/case-previews", FILE, "application/yaml", headers={"Accept-Language": "fr"}).json()
    values = {point["elapsed"]: float(point["value"]) for point in played["symbols"][0]["points"]}

    assert [(news["elapsed"], news["headline"]) for news in played["news"]] == [(30_000, "Un rappel")]
    assert (values[25_000], values[60_000]) == (pytest.approx(85, rel=0.02), pytest.approx(51, rel=0.02))
    assert (played["shortened"], ann.get("/api/own-cases").json()["cases"]) == (False, [])


def test_a_preview_that_runs_too_long_is_stopped(ann, monkeypatch):
    monkeypatch.setattr(previews, "MOST_SECONDS", 0.001)

    assert ann.send("POST", "/case-previews").json()["reason"] == "too_slow"
