"""What is sent again under the same `ref` or `Idempotency-Key` acts once."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from exchange_sim.views.statements import Viewer
from tests.stack import hear
from webui.access.seats import Seat
from webui.live.gateway import prepare

ORDER = {"side": "buy", "quantity": 100, "price": "9.00"}
ENTRIES = [
    ORDER,
    {"action": "cross", "quantity": 1_000, "price": "10.00"},
    {"action": "intent", "side": "sell", "quantity": 300},
    {"action": "distribution", "quantity": 3_000_000, "price": "10.00", "accounts": 30, "largest": 100_000},
]


def post(trader, body, key, path="/api/orders"):
    return trader.http.post(path, json=body, headers={"Idempotency-Key": key} if key else {})


def ask(trader, *messages, query=""):
    """The answers, on a socket of their own."""
    with trader.socket(query) as socket:
        for message in messages:
            socket.send(json.dumps(message))
        return [hear(socket, "answer") for _ in messages]


def count(trader):
    return len(trader.get("/orders")["orders"])


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry.get("action", "order"))
def test_an_entry_with_no_id_is_entered_once_by_whatever_way_it_comes_again(stack, entry):
    market = stack.new_market("tsx-2007")
    ada = market.instructor

    first = post(ada, entry, "k")
    again = [post(ada, entry, "k", path).json() for path in ("/api/orders", "/api/commands")]
    for query in ("", "?connection=a", "?connection=b"):
        again += [answer["order"] for answer in ask(ada, entry | {"ref": "k"}, entry | {"ref": "k"}, query=query)]

    assert first.status_code == 200, first.text
    assert again == [first.json()] * 8
    assert count(ada) == 1


def test_a_filled_order_sent_again_in_other_spelling_gets_its_first_answer(market):
    ada = market.join()
    first = post(ada, ORDER, "k").json()
    market.join("Ben").sell(500, "9.00")

    again = post(ada, {"price": 9, "id": None, "quantity": 100, "side": "buy", "action": "order"}, "k").json()

    assert (again, ada.shares()) == (first, 100)


def test_copies_that_arrive_together_enter_one_order(market):
    ada = market.join()

    with ThreadPoolExecutor(6) as pool:
        ids = set(pool.map(lambda _: post(ada, ORDER, "k").json()["id"], range(6)))

    assert len(ids) == count(ada) == 1


def test_other_terms_another_key_no_key_or_another_trader_make_another_order(market):
    ada, ben = market.join("Ada"), market.join("Ben")
    post(ada, ORDER, "k")

    larger = post(ada, ORDER | {"quantity": 200}, "k").json()
    for key in ("other", None, None):
        post(ada, ORDER, key)
    post(ben, ORDER, "k")

    assert (larger["quantity"], count(ada), count(ben)) == (200, 5, 1)
    assert ada.book()["bids"][0]["quantity"] == 700


def test_a_ref_of_zero_counts_and_so_does_the_end_of_a_long_one(market):
    ada = market.join()

    answers = ask(ada, *(ORDER | {"ref": ref} for ref in (0, 0, "r" * 64 + "1", "r" * 64 + "2", None, None)))

    assert answers[0]["ref"] == "0"
    assert count(ada) == 5


def test_an_amendment_acts_once_though_it_comes_again_on_a_connection_of_another_name(market):
    ada = market.join()
    ada.buy(500, "9.90", id="o1")
    amendment = {"ref": "r1", "action": "amend", "id": "o1", "quantity": 400}
    ask(ada, amendment, query="?connection=a")
    market.join("Ben").sell(300, "9.90")

    ask(ada, amendment, query="?connection=b")

    assert ada.get("/orders/o1")["open"] == 100


def test_two_connections_are_opened_under_one_ref_and_an_order_stays_with_its_own(market):
    ada = market.join()
    with ada.socket("?connection=a") as first, ada.socket("?connection=b") as second:
        for socket in (first, second):
            socket.send(json.dumps({"ref": "1", "action": "connect"}))
            hear(socket, "answer")
        assert ada.get("/market")["statement"]["standing"]["guarded"] == ["a", "b"]
        first.send(json.dumps(ORDER | {"ref": "2"}))
        order = hear(first, "answer")["order"]

        ada.do("disconnect", connection="a")

    assert ada.get(f"/orders/{order['id']}")["status"] == "cancelled"


def test_a_rit_order_is_entered_once_and_a_refused_one_is_tried_afresh(market):
    ada = market.join()

    def place(key):
        order = {"key": ada.token, "ticker": "XYZ", "type": "LIMIT", "quantity": 100, "action": "BUY", "price": 9}
        return ada.http.post("/v1/orders", params=order, headers={"Idempotency-Key": key} if key else {})

    market.instructor.do("pause")
    assert place("k").json()["code"] == "PAUSED"
    market.instructor.do("resume")

    assert [place(key).json()["order_id"] for key in ("k", "k", "other", None, None)] == [1, 1, 2, 3, 4]


def test_a_rit_tender_taken_twice_under_one_key_succeeds_twice_and_trades_once(market):
    ada = market.join()
    market.instructor.do("tender", symbol="XYZ", side="buy", quantity=500, seconds=600)
    [tender] = ada.get("/bulletin")["tenders"]
    headers = {"X-API-Key": ada.token, "Idempotency-Key": "k"}

    answers = [ada.http.post(f"/v1/tenders/{tender['number']}", headers=headers).json() for _ in range(2)]

    assert (answers, ada.shares()) == ([{"success": True}] * 2, 500)


@pytest.mark.parametrize(
    ("values", "connection", "stored"),
    [
        (ORDER | {"id": "o1"}, None, "511f7bab929fbe73c2297bd8"),
        (ORDER | {"id": "o1"}, "tab", "a36372b6c705771f1a603695"),
        ({"action": "amend", "id": "o1", "quantity": 400}, None, "59e2406732cd85736a3ef713"),
        ({"action": "amend", "id": "o1", "quantity": 400}, "tab", "f4fe4b85ff974602147f8eaa"),
        ({"action": "connect"}, "tab", "f87fa481ed91828fc28850ad"),
    ],
)
def test_a_command_still_has_the_key_that_the_first_release_stored_for_it(values, connection, stored):
    seat = Seat(1, "Ada", Viewer("t1", "ALDR"), 1, "T", 1, ("ALDR",), archived=False)

    send = prepare(seat, values, "r1", connection)

    assert stored == (send.older_key or send.key)
