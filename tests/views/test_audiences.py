"""On the real stack, nothing private crosses to another student or another market."""

import json

from tests.stack import PATIENCE, hear


def test_a_socket_hears_nothing_of_a_classmates_account_or_of_another_market(stack, market):
    ada, ben, other = market.join("Ada"), market.join("Ben"), stack.new_market()
    with ada.socket(max_queue=None) as listening, other.instructor.socket(max_queue=None) as elsewhere:
        with market.instructor.socket(max_queue=None) as instructor:
            for socket in (listening, elsewhere, instructor):
                hear(socket, "overview")

            ben.sell(700, "10.05", dark=True, id="secret")
            hear(instructor, "xray", lambda frame: "secret" in json.dumps(frame))
            ben.buy(100, "9.87")
            hear(instructor, "frame", lambda frame: "9.87" in json.dumps(frame))

        heard = []
        for socket in (listening, elsewhere):
            # An overview comes after every frame that was on its way.
            socket.send('{"action": "look"}')
            heard.append("".join(until_overview(socket)))
    assert ("secret" in heard[0], "9.87" in heard[0]) == (False, True)
    assert ("secret" in heard[1], "9.87" in heard[1]) == (False, False)


def until_overview(socket):
    while json.loads(text := socket.recv(timeout=PATIENCE))["type"] != "overview":
        yield text


def test_history_holds_only_the_rounds_and_the_names_of_ones_own_market(stack, market):
    other = stack.new_market()
    other.join("Stranger")
    assert other.instructor.http.post("/api/market/reset").status_code == 200
    market.join("Ada").buy(100, "9.90")

    assert market.join("Ben").http.get("/api/history", params={"round": 2}).status_code == 404
    assert "Stranger" not in market.instructor.get("/history/stretch")["names"].values()
