import json

import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from tests.stack import hear


def test_an_order_on_a_socket_is_answered_and_everyone_sees_the_book(market):
    with market.join("Ada").socket() as ada, market.join("Ben").socket() as ben:
        seen = hear(ben, "overview")["frame"]
        hear(ada, "overview")

        ada.send(json.dumps({"ref": "r1", "id": "o1", "side": "buy", "quantity": 100, "price": "9.90"}))

        answer = hear(ada, "answer")
        frame = hear(ben, "frame", lambda frame: frame["symbols"] and frame["symbols"][0]["books"][0]["bids"])
        assert (answer["ref"], answer["ok"], answer["order"]["id"]) == ("r1", True, "o1")
        assert frame["epoch"] == seen["epoch"]
        assert frame["symbols"][0]["books"][0]["bids"][0]["slots"] == [{"stamp": 1, "quantity": 100, "member": "ALDR"}]


def test_an_amendment_sent_again_under_its_ref_acts_once(market):
    ada = market.join()
    ada.buy(500, "9.90", id="o1")
    amendment = json.dumps({"ref": "r1", "action": "amend", "id": "o1", "quantity": 400})
    with ada.socket() as socket:
        socket.send(amendment)
        hear(socket, "answer")
        market.join("Ben").sell(300, "9.90")

        socket.send(amendment)
        hear(socket, "answer")

    assert ada.get("/orders/o1")["open"] == 100


def test_a_socket_needs_our_own_origin_and_a_seat_in_that_market(stack, market):
    browser, other = stack.visitor(), stack.new_market()
    browser.submit("/", name="Ada", code=market.code)
    cookie = {"Cookie": f"exchange_sim_session={browser.cookies['exchange_sim_session']}"}

    def opened(path, headers, origin):
        return connect(f"ws://127.0.0.1:{stack.port}{path}", additional_headers=headers, origin=origin, proxy=None)

    with opened(f"/ws/{market.code}/", cookie, stack.url) as socket:
        assert hear(socket, "overview")["seat"]["name"] == "Ada"
    for path, headers, origin in [
        (f"/ws/{market.code}/", cookie, "http://127.0.0.1:1"),
        (f"/ws/{market.code}/", cookie, "null"),
        (f"/ws/{market.code}/", cookie, None),
        (f"/ws/{market.code}/", {}, stack.url),
        (f"/ws/{market.code}/?as=instructor", cookie, stack.url),
        (f"/ws/{other.code}/", cookie, stack.url),
        (f"/ws/{market.code}/", {"Authorization": f"Bearer {other.instructor.token}"}, None),
        ("/elsewhere", cookie, stack.url),
    ]:
        with pytest.raises(InvalidStatus, match="403"):
            opened(path, headers, origin)


def test_only_an_instructors_socket_gets_the_x_ray(market):
    ada = market.join()
    with market.instructor.socket() as instructor, market.join("Ben").socket() as ben:
        assert hear(ben, "overview")["xray"] is None
        hear(instructor, "overview")

        ada.sell(700, "10.05", dark=True)
        hear(instructor, "xray", lambda frame: frame["symbols"] and frame["symbols"][0]["books"][0]["hidden"])
        ben.send('{"ref": "last", "action": "cancel", "id": "none"}')

        heard = []
        while (message := json.loads(ben.recv()))["type"] != "answer":
            heard.append(message["type"])
    assert set(heard) <= {"frame", "pulse", "statement"}
