import csv
import html
import io
import re

import pytest
from websockets.exceptions import ConnectionClosed

from tests.stack import Trader, hear


def upload(stack, market, text):
    return stack.admin.submit(f"/m/{market.code}/roster/", files={"file": ("class.csv", text.encode())})


def import_roster(stack, market, text):
    signed = re.search(r'name="signed" value="([^"]+)"', upload(stack, market, text).text)[1]
    stack.admin.submit(f"/m/{market.code}/roster/import/", signed=html.unescape(signed))
    return {student["name"]: student for student in market.instructor.get("/roster")["students"]}


def sheet(market, name, **parameters):
    content = market.instructor.http.get(f"/api/exports/{name}.csv", params=parameters).content
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_a_name_opens_no_seat_but_a_personal_code_does_even_when_joining_is_locked(stack, market):
    joined = stack.visitor().post("/api/join", json={"code": market.code.lower(), "name": "Ada"}).json()
    Trader(stack, market.code, joined["token"]).buy(100, "9.00")

    assert market.join("Ada").get("/orders")["orders"] == []
    market.instructor.http.patch("/api/market/settings", json={"joinable": False})
    assert stack.visitor().post("/api/join", json={"code": market.code, "name": "Eve"}).status_code == 403
    assert len(stack.join(joined["personal_code"].lower(), "").get("/orders")["orders"]) == 1


def test_a_roster_makes_seats_and_teams_and_importing_it_again_keeps_them(stack, market):
    first = import_roster(stack, market, "Name,ID,Team\nAda,1,Team 12\nBen,2,team 12\nCy,3,FIR\n")
    again = import_roster(stack, market, "Name,ID,Team\nAda King,1,Les Ours\nDi,4,\n")

    assert [first[name]["member"] for name in ("Ada", "Ben", "Cy")] == ["TEAM12", "TEAM12", "FIR"]
    assert sorted(again) == ["Ada King", "Ben", "Cy", "Di"]
    assert (again["Ada King"]["personal_code"], again["Ada King"]["member"]) == (first["Ada"]["personal_code"], "LESO")


def test_a_roster_with_a_bad_row_cannot_be_imported(stack, market):
    preview = upload(stack, market, "Name,Team\n<b>Ada</b>,A\n,B\n").text

    assert "The name is missing." in preview
    assert "&lt;b&gt;Ada" in preview
    assert 'name="signed"' not in preview
    stack.admin.submit(f"/m/{market.code}/roster/import/", signed="made up")
    assert market.instructor.get("/roster")["students"] == []


def test_a_new_code_shuts_out_the_old_one_its_keys_and_its_sockets(stack, market):
    old = import_roster(stack, market, "Name\nAda\n")["Ada"]
    ada = stack.join(old["personal_code"])
    with ada.socket() as socket:
        hear(socket, "overview")

        stack.admin.submit(f"/m/{market.code}/roster/{old['account'][1:]}/", do="new_code")

        with pytest.raises(ConnectionClosed):
            hear(socket, "nothing more")
    assert ada.http.get("/api/orders").status_code == 401
    assert stack.visitor().post("/api/join", json={"code": old["personal_code"]}).status_code == 404


def test_a_new_round_keeps_the_seats_and_the_old_rounds_results(market):
    ada, ben = market.join("Ada"), market.join("Ben")
    market.instructor.do("limits", gross=900)
    ada.sell(200, "10.00", id="same")
    ben.buy(100)

    assert market.instructor.http.post("/api/market/reset").json()["round"] == 2
    assert ada.send("order", side="buy", quantity=100).json()["reason"] == "paused"
    market.instructor.do("resume")

    assert (ada.shares(), ada.book()["asks"], ada.sell(100, "10.00", id="same")["status"]) == (0, [], "open")
    assert ada.send("order", side="buy", quantity=1_000).json()["reason"] == "over_limit"
    assert [len(sheet(market, "trades", round=number)) for number in (1, 2)] == [1, 0]


def test_a_clone_has_the_set_up_but_no_students_and_an_archive_only_its_results(stack, market):
    ada = market.join()
    market.instructor.do("rules", venue="ALPHA", rules="alpha")

    clone = market.instructor.http.post("/api/market/clone", json={"name": "Section B"}).json()
    market.instructor.http.patch("/api/market/settings", json={"archived": True})

    newcomer = stack.join(clone["code"], "Ben")
    assert [venue["name"] for venue in newcomer.get("/market")["frame"]["header"]["venues"]] == ["TSX", "ALPHA"]
    assert len(newcomer.get("/leaderboard")["rows"]) == 1
    assert ada.send("order", side="buy", quantity=100).json()["reason"] == "archived"
    assert len(ada.get("/results")["students"]) == 1
    market.instructor.http.patch("/api/market/settings", json={"archived": False})
    assert ada.buy(100, "9.00")["status"] == "open"


def test_the_leaderboard_shows_what_the_instructor_allows(market):
    ada, _ = market.join("Ada"), market.join("Ben")
    seen = {}
    for shown in ("named", "anonymous", "hidden"):
        market.instructor.do("round", leaderboard=shown)
        seen[shown] = [row.get("name") for row in ada.get("/leaderboard")["rows"]]

    assert seen == {"named": ["Ada", "Ben"], "anonymous": ["Ada", None], "hidden": []}
    assert len(market.instructor.get("/leaderboard")["rows"]) == 2


def test_results_are_exact_and_a_student_sees_only_their_own(market):
    ada, ben = market.join("Ada"), market.join("Ben")
    market.instructor.do("fees", maker="-0.001", taker="0.003")
    ben.buy(300, "9.98")
    ben.sell(300, "10.02")
    ben.sell(300, "10.06")
    ada.buy(400)
    ada.sell(400, "9.98", duration="ioc")

    [own] = ada.get("/results")["students"]

    # She bought 300 at 10.02 and 100 at 10.06, with the middle at 10.00, then sold 300 at 9.98 with it at 10.02.
    # Two students alone leave the mark at 10.00.
    expected = {
        "realised": "-15.00",
        "unrealised": "-3.00",
        "fees": "2.10",
        "profit": "-20.10",
        "against_arrival": "24.00",
    }
    assert {name: own[name] for name in expected} == expected
    # The day's average price is 7,006 / 700, and she is left with 100 shares that cost her 1,018.
    assert (own["filled"], own["ordered"], own["against_vwap"]) == (700, 800, "17.1429")


def test_students_see_the_hidden_value_only_after_the_round(stack):
    ada = stack.join("DEMO")
    with ada.socket() as socket:
        hear(socket, "frame", lambda _: ada.get("/results")["charts"])

    assert {point["value"] for chart in ada.get("/results")["charts"] for point in chart["points"]} == {None}


def test_wrong_guesses_are_stopped_but_a_class_on_one_address_is_not(own_stack):
    visitor = own_stack.visitor()

    def join(code):
        return visitor.post("/api/join", json={"code": code, "name": "Ada"})

    assert {join("DEMO").status_code for _ in range(130)} == {200}
    assert [join(f"WRONG{number}").status_code for number in range(121)] == [404] * 120 + [429]
    assert join("DEMO").headers["Retry-After"] == "60"
    assert visitor.submit("/c/1/", code="B" * 15).status_code == 429

    tries = [visitor.submit("/admin/login/", username="admin", password=f"guess{number}").text for number in range(11)]
    assert ["Too many wrong tries" in page for page in tries] == [False] * 10 + [True]
    assert visitor.submit("/login/", username="admin", password=own_stack.password).status_code == 200


def test_a_removed_student_leaves_no_order_behind(stack, market):
    ada = market.join()
    ada.buy(100, "9.99")

    stack.admin.submit(f"/m/{market.code}/roster/{ada.account[1:]}/", do="remove")

    assert (market.instructor.book()["bids"], ada.http.get("/api/orders").status_code) == ([], 401)
