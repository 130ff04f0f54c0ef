"""Why, preview, rewind and stretches, on the real stack."""

import json

import pytest

from exchange_sim.files.scenarios import parse_scenarios
from exchange_sim.teaching.results import result


@pytest.fixture(scope="module")
def day(stack):
    """Ada bids first. Ben's later bid goes past hers by broker priority, and he keeps several secrets."""
    market = stack.new_market()
    ada, ben = market.join("Ada"), market.join("Ben")
    ada.buy(500, "9.90", id="first")
    ben.buy(4_300, "9.90", id="iceberg-secret", display=400)
    ben.sell(7_700, "10.50", id="dark-secret", dark=True)
    ben.sell(100, "10.10", id="own", self_trade_key="k")
    ben.buy(100, "10.10", self_trade_key="k", self_trade="manage")
    market.instructor.sell(300, "9.90", member=ben.member)
    ben.sell(600, stop="9.00", id="stop-secret")
    market.ada, market.ben = ada, ben
    return market


def test_a_trade_is_explained_to_each_in_their_own_terms(day):
    assert day.ben.get("/trades/1/why")["why"].startswith("Your buy order traded 300 at $9.90 ahead of ALDR's older")
    assert day.ada.get("/trades/1/why")["why"].startswith("BRCH's buy order traded 300")
    assert day.instructor.get("/trades/1/why", xray=True)["why"].startswith("Ben's buy order traded 300")


def test_a_trade_off_the_tape_exists_only_for_its_parties(day):
    assert "managed self-trade" in day.ben.get("/trades/-1/why")["why"]
    for path in ("/trades/-1/why", "/history/moment?trade=-1"):
        hidden, absent = (day.ada.http.get(f"/api{one}") for one in (path, path.replace("-1", "-2")))
        assert (hidden.status_code, hidden.text) == (404, absent.text)


def test_a_resting_order_learns_who_went_past_it(day):
    waiting = day.ada.get("/orders/first/why")

    assert waiting["reasons"][0].startswith("Shares were sold at your price of $9.90, but")
    assert "Yours is the oldest order at $9.90." in waiting["reasons"]
    assert [line["print"]["rule"] for line in waiting["passed"]] == ["broker_priority"]
    assert "500 shares came before yours" in day.ben.get("/orders/iceberg-secret/why")["reasons"][0]
    assert "$9.00" in day.ben.get("/orders/stop-secret/why")["reasons"][0]
    assert day.ben.http.get("/api/orders/first/why").status_code == 404


def test_a_preview_meets_only_the_displayed_shares_and_sends_nothing(day):
    before = day.ada.book()

    seen = day.ada.http.post("/api/preview", json={"side": "sell", "quantity": 2_000, "price": "9.90"}).json()

    assert (seen["filled"], seen["open"], seen["average_price"]) == (600, 1_400, "9.90")
    assert day.ada.book() == before


def test_a_students_timeline_holds_no_secret_and_the_instructors_holds_all(day):
    def whole(reader, **options):
        count = reader.get("/history/moment", **options)["moments"]
        return count, json.dumps([reader.get("/history/moment", moment=index, **options) for index in range(count)])

    (public, seen), (every, xrayed) = whole(day.ada), whole(day.instructor, xray=True)
    seen += json.dumps([day.ada.get(path) for path in ("/history", "/trades/1/why", "/orders/first/why")])

    assert every - public == 2
    assert day.instructor.get("/history/moment")["moments"] == public
    for secret in ("secret", "7,700", "4,300", '"reserve": 3', "10.50", "Ben", f"{day.ben.account}/"):
        assert secret in xrayed
        assert secret not in seen


def test_seeking_by_trade_time_and_neighbour_finds_the_same_moment(day):
    moment = day.ada.get("/history/moment", trade=1)

    assert moment["act"]["lines"][0]["print"]["number"] == 1
    assert day.ada.get("/history/moment", at=moment["act"]["at"]) == moment
    assert day.ada.get("/history/moment", moment=0, skip="next_trade") == moment
    assert day.ada.get("/history/moment", moment=10**6) == moment
    assert [(one["price"], one["shares"]) for one in day.ada.get("/history")["heatmap"]["trades"]] == [("9.90", 300)]


def test_a_stretch_downloads_as_a_scenario_that_makes_its_trades(day):
    moment = day.instructor.get("/history/moment", trade=1)["moment"]

    text = day.instructor.get("/history/stretch", first=moment, last=moment)["text"]

    run = parse_scenarios(text, "x")[0].run()
    assert [(one["quantity"], one["rule"]) for one in result(run.classroom, run.events)["trades"]] == [
        (300, "broker_priority")
    ]
    assert "secret" not in text
    assert "Ben" not in text


@pytest.mark.parametrize("path", ["/trades/1/why?xray=true", "/history/moment?xray=true", "/history/stretch"])
def test_what_shows_hidden_orders_is_for_instructors(day, path):
    assert day.ada.http.get(f"/api{path}").status_code == 403
    assert day.instructor.http.get(f"/api{path}").status_code == 200


def test_strangers_and_other_instructors_get_nothing(stack, day):
    routes = ["GET /trades/1/why", "GET /orders/first/why", "POST /preview", "GET /history", "GET /history/moment"]
    routes += ["GET /history/stretch", "GET /poll", "POST /poll", "DELETE /poll", "POST /poll/answer"]
    routes += ["POST /poll/reveal", "GET /poll/scores"]
    for outsider in (stack.visitor(), stack.new_instructor()):
        assert outsider.get(f"/m/{day.code}/rewind/").headers["Location"] == f"/join/{day.code}/"
        for method, path in map(str.split, routes):
            for role in ("student", "instructor"):
                headers = {"X-Market": day.code, "X-As": role}
                assert outsider.request(method, f"/api{path}", headers=headers).status_code == 401
    assert stack.new_market().instructor.http.get("/api/trades/1/why").status_code == 404


@pytest.mark.parametrize(
    ("path", "status", "field"),
    [
        ("/trades/999/why", 404, "trade"),
        (f"/trades/{10**30}/why", 404, "trade"),
        ("/trades/one/why", 400, "number"),
        ("/history?round=9", 404, "round"),
        ("/history?symbol=NOPE", 404, "symbol"),
        ("/history/moment?moment=-1", 400, "moment"),
        (f"/history/moment?at={10**30}", 400, "at"),
        ("/history/moment?skip=sideways", 400, "skip"),
        ("/history/stretch?first=3&last=1", 400, "first"),
    ],
)
def test_a_bad_question_about_history_gets_a_clear_answer(day, path, status, field):
    response = day.instructor.http.get(f"/api{path}")

    assert (response.status_code, response.json()["field"]) == (status, field)


@pytest.mark.parametrize(
    ("terms", "status", "field"),
    [({"quantity": "many"}, 400, "quantity"), ({"symbol": "NOPE"}, 400, "symbol"), ({"member": "FIR"}, 403, "member")],
)
def test_a_bad_preview_gets_a_clear_answer(day, terms, status, field):
    response = day.ada.http.post("/api/preview", json={"side": "buy", "quantity": 100} | terms)

    assert (response.status_code, response.json()["field"]) == (status, field)


def test_a_finished_round_can_still_be_rewound(market):
    ada = market.join()
    ada.buy(100, "9.90")
    market.instructor.sell(100, "9.90")

    assert market.instructor.http.post("/api/market/reset").status_code == 200

    assert ada.get("/history")["rounds"] == [{"number": 1, "finished": True}, {"number": 2, "finished": False}]
    assert ada.get("/history/moment", round=1)["act"]["lines"][0]["text"].startswith("Your buy order traded 100")
    assert ada.get("/history")["heatmap"]["trades"] == []
