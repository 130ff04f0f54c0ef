"""On the real stack, nothing private crosses to another student or another market."""

import re
import time

from tests.stack import PATIENCE, hear


def heard_until(socket, wanted):
    heard, deadline = "", time.monotonic() + PATIENCE
    while wanted not in heard:
        heard += socket.recv(timeout=deadline - time.monotonic())
    return heard


def test_a_socket_hears_nothing_of_a_classmates_account_or_of_another_market(stack, market):
    ada, ben, other = market.join("Ada"), market.join("Ben"), stack.new_market()
    with ada.socket() as classmate, market.instructor.socket() as instructor, other.instructor.socket() as elsewhere:
        for socket in (classmate, instructor, elsewhere):
            hear(socket, "overview")

        ben.sell(700, "10.05", dark=True, id="secret")
        heard_until(instructor, "secret")
        ben.buy(100, "9.87")
        assert "secret" not in heard_until(classmate, '"9.87"')

        other.join().buy(100, "9.65")
        assert not re.search(r'secret|"9\.87"', heard_until(elsewhere, '"9.65"'))


def test_history_holds_only_the_rounds_and_the_names_of_ones_own_market(stack, market):
    other = stack.new_market()
    other.join("Stranger")
    assert other.instructor.http.post("/api/market/reset").status_code == 200
    market.join("Ada").buy(100, "9.90")

    assert market.join("Ben").http.get("/api/history", params={"round": 2}).status_code == 404
    assert "Stranger" not in market.instructor.get("/history/stretch")["names"].values()
