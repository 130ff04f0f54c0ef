"""One client misbehaves, and the class carries on."""

import json
import socket
from contextlib import suppress

import pytest
from websockets.exceptions import ConnectionClosed

from tests.faults.traffic import Traffic
from tests.stack import eventually, hear


@pytest.fixture
def in_class(stack):
    market = stack.new_market("price-time")
    with Traffic([market.join(f"Student {number}") for number in range(2)]) as traffic:
        yield market
        traffic.carries_on()
    traffic.audit()


def test_a_flood_is_refused_and_then_cut_off(in_class):
    reasons = set()
    with in_class.join("Flood").socket(max_queue=None) as flood, pytest.raises(ConnectionClosed) as closed:  # noqa: PT012
        with suppress(ConnectionClosed):
            for number in range(20_000):
                flood.send(json.dumps({"ref": str(number), "action": "cancel", "id": "none"}))
        while True:
            reasons.add(hear(flood, "answer")["reason"])

    assert "rate_limited" in reasons
    assert closed.value.rcvd.code == 4429


def test_malformed_messages_get_an_answer_and_an_oversized_one_ends_the_socket(in_class):
    malformed = [
        "",
        "{",
        "[]",
        "null",
        b"\xff\x00",
        '{"action": 7}',
        '{"action": {}}',
        '{"id": "a", "side": {}}',
        "[" * 9_000,
    ]
    with in_class.join("Clumsy").socket() as clumsy:
        for message in [*malformed, json.dumps({"id": "x" * 20_000})]:
            clumsy.send(message)
        reasons = [hear(clumsy, "answer")["reason"] for _ in range(len(malformed) + 1)]
        assert reasons == ["bad_request"] * len(malformed) + ["too_large"]

        clumsy.send("x" * 100_000)
        with pytest.raises(ConnectionClosed):
            hear(clumsy, "answer")


def test_a_client_that_stops_reading_is_dropped_before_it_fills_the_memory(stack, in_class):
    for number in range(200):
        in_class.instructor.do("news", headline=str(number), body="x" * 2_000, members=["MAPL"])
    stalled = next(trader for _ in range(6) if (trader := in_class.join("Stalled")).member == "MAPL")
    for compression in ("deflate", None):
        with stalled.socket(compression=compression) as reading:
            assert len(hear(reading, "overview")["statement"]["bulletin"]["news"]) == 200
            assert bool(reading.protocol.extensions) == bool(compression)
    link = socket.socket()
    link.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4_096)
    link.connect(("127.0.0.1", stack.port))
    port = link.getsockname()[1]

    def server_still_has_it():
        return any(one.raddr and one.raddr.port == port for one in stack.child("web").net_connections())

    # Without pings, and with a queue of one, the library stops reading as soon as we do.
    with (
        suppress(ConnectionClosed),
        stalled.socket(sock=link, compression=None, max_queue=1, ping_interval=None, close_timeout=0) as deaf,
    ):
        assert server_still_has_it()
        for _ in range(16):
            deaf.send('{"action": "look"}')
        eventually(lambda: not server_still_has_it(), seconds=15)
    assert not server_still_has_it()


def test_a_huge_request_is_refused_before_it_is_read(stack):
    with socket.create_connection(("127.0.0.1", stack.port), timeout=30) as link:
        link.sendall(b"POST /api/orders HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9000000000\r\n\r\n")

        assert link.recv(1_000).startswith(b"HTTP/1.1 413")
    assert stack.healthy()
