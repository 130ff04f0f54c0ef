"""Programs are answered from what the web process hears, and must be told just what Django would tell them."""

import re
import signal
import socket
import sqlite3
import subprocess
import sys
import uuid
from contextlib import closing

import pytest
import redis

from exchange_sim.worker.messages import WANTED, feed_channel
from tests.stack import METRICS_TOKEN, ROOT, Stack, Trader, eventually

READS = [
    *(
        "/v1/case",
        "/v1/trader",
        "/v1/limits",
        "/v1/news",
        "/v1/tenders",
        "/v1/securities",
        "/v1/securities/?ticker=xyz",
    ),
    *(f"/v1/securities/book?ticker=XYZ&limit={limit}" for limit in (1, 20, 1_000)),
    *("/v1/securities/history?ticker=XYZ", "/v1/securities/tas?ticker=XYZ", "/v1/orders/1"),
    *(f"/v1/orders?status={status}" for status in ("OPEN", "TRANSACTED", "CANCELLED")),
    *("/api/round", "/api/books", "/api/books?symbol=XYZ", "/api/positions", "/api/bulletin", "/api/orders/first"),
    *("/api/orders", "/api/orders?status=open", "/api/orders?limit=2", "/api/orders?limit=1&before=3"),
]
REFUSED = [
    *("/v1/securities?ticker=NO", "/v1/securities/book?ticker=XYZ&limit=0", "/v1/orders?status=x", "/v1/orders/99"),
    *("/api/books?symbol=NO", "/api/orders/none"),
]


def shortened(web):
    text = web.visitor(Authorization=f"Bearer {METRICS_TOKEN}").get("/metrics").text
    return int(re.search(r"^exchange_sim_short_path_requests_total (\d+)", text, re.MULTILINE)[1])


def script(trader, **headers):
    return trader.stack.visitor(Authorization=f"Bearer {trader.token}", **{"X-API-Key": trader.token}, **headers)


def by_django(client, path, method="GET"):
    """Django answers the first request with any cookie."""
    return client.request(method, path, headers={"Cookie": f"new={uuid.uuid4().hex}"})


def whole(response):
    return response.status_code, sorted(response.headers.multi_items()), response.text


def on_the_short_path(trader, path="/v1/case"):
    client = script(trader)
    eventually(lambda: (before := shortened(trader.stack), client.get(path)) and shortened(trader.stack) > before)
    return client


def test_both_paths_give_the_same_status_headers_and_body(stack, market):
    ada, ben, do = market.join("Ada"), market.join("Ben"), market.instructor.do
    ada.buy(200, "9.95", id="first")
    clients = [script(ada), script(ada, **{"Accept-Language": "fr"})]

    def compare(paths):
        # Time stands still, so that both are told the same tick.
        do("pause")
        for client in clients:
            expected = [whole(by_django(client, path)) for path in paths]
            for path in paths:
                client.get(path)
            before = shortened(stack)
            assert [whole(client.get(path)) for path in paths] == expected
            assert shortened(stack) - before == len(paths)
        do("resume")
        return expected

    compare(READS)
    do("fees", maker="-0.01", taker="0.02")
    do("news", headline="A recall")
    do("tender", symbol="XYZ", side="buy", quantity=500, price="9.80", seconds=600)
    ada.sell(900, "10.05", display=100)
    ada.buy(100, "9.00", duration="ioc")
    ada.buy(100, "9.96")
    ben.sell(700, "10.03", dark=True)
    ben.sell(200, "9.95")
    ben.buy(100, "9.90")
    in_french = compare(READS + REFUSED)

    assert [status for status, _headers, _body in in_french] == [200] * len(READS) + [400, 400, 400, 404, 404, 404]
    assert in_french[READS.index("/api/orders")][2] != clients[0].get("/api/orders").text
    assert f"{ben.account}/" not in str(in_french)


def test_a_book_deeper_than_the_worker_publishes_is_read_whole(market):
    ada = market.join()
    client = on_the_short_path(ada, "/v1/securities/book?ticker=XYZ")
    with ada.socket(max_queue=None) as connection:
        for cents in range(205):
            connection.send(f'{{"side": "buy", "quantity": 100, "price": "{7 + cents / 100:.2f}"}}')
        eventually(lambda: len(client.get("/v1/orders").json()) == 205)

    books = [client.get(f"/v1/securities/book?ticker=XYZ&limit={limit}").json()["bids"] for limit in (50, 203, 999)]

    assert [len(bids) for bids in books] == [50, 203, 205]
    assert [order["order_id"] for order in books[-1]] == list(range(205, 0, -1))


def test_a_change_of_seat_or_market_holds_from_the_next_request(market):
    ada, teacher = market.join("Ada"), market.instructor.http
    client, account = on_the_short_path(ada, "/v1/trader"), ada.account
    on_the_short_path(ada, "/v1/orders")
    on_the_short_path(ada)
    ada.buy(100, "9.00")

    teacher.patch(f"/api/roster/{account}", json={"name": "Augusta"})
    assert client.get("/v1/trader").json()["first_name"] == "Augusta"
    teacher.patch("/api/market/settings", json={"name": "Renamed"})
    assert (client.get("/v1/case").json()["name"], len(client.get("/v1/orders").json())) == ("Renamed", 1)
    teacher.post("/api/market/reset")
    assert client.get("/v1/orders").json() == []
    teacher.patch("/api/market/settings", json={"archived": True})
    assert (client.get("/v1/case").json()["status"], ada.send("cancel", id="a").status_code) == ("STOPPED", 409)
    teacher.patch("/api/market/settings", json={"archived": False})
    assert client.get("/v1/case").status_code == 200
    teacher.delete(f"/api/roster/{account}")
    assert client.get("/v1/case").status_code == 401


def test_a_key_that_is_deleted_with_plain_sql_stops_too(stack, market):
    ada = market.join()
    client = on_the_short_path(ada)

    with closing(sqlite3.connect(stack.database, timeout=30)) as database, database:
        database.execute("DELETE FROM exchange_key WHERE hint = ?", [ada.token[:6]])

    eventually(lambda: client.get("/v1/case").status_code == 401, seconds=30)


def test_reading_keeps_a_market_awake(stack, market):
    client = on_the_short_path(market.join())
    wanted = redis.Redis.from_url(stack.child("web").environ()["REDIS_URL"])
    round_id = market.instructor.get("/market")["round"]
    asked_at = wanted.zscore(WANTED, round_id)

    eventually(lambda: client.get("/v1/case") and wanted.zscore(WANTED, round_id) > asked_at)


@pytest.fixture
def second_web(stack):
    web, environment = Stack(stack.folder), stack.child("web").environ()
    with socket.create_server(("127.0.0.1", 0)) as listener:
        web.port = listener.getsockname()[1]
        listener.setblocking(False)
        command = [sys.executable, ROOT / "manage.py", "web", "--fd", str(listener.fileno())]
        with subprocess.Popen(command, env=environment, pass_fds=[listener.fileno()]) as web.process:
            yield web
            web.process.kill()


def test_a_web_process_that_is_behind_still_shows_ones_writes_and_refuses_a_revoked_key(stack, market, second_web):
    ada = market.join()
    on_the_short_path(Trader(second_web, ada.code, ada.token), "/v1/orders")
    publisher = redis.Redis.from_url(stack.child("web").environ()["REDIS_URL"])
    request = f"GET /v1/orders HTTP/1.1\r\nHost: 127.0.0.1:{second_web.port}\r\nX-API-Key: {ada.token}\r\n\r\n".encode()

    def asked_after(change):
        """The second process wakes to find the request waiting, and the change behind much other news."""
        second_web.process.send_signal(signal.SIGSTOP)
        for _ in range(20):
            publisher.publish(feed_channel(0, "nobody"), "x" * 50_000)
        change()
        connection.sendall(request)
        second_web.process.send_signal(signal.SIGCONT)
        return connection.recv(65_536)

    with socket.create_connection(("127.0.0.1", second_web.port), timeout=60) as connection:
        assert asked_after(lambda: None).endswith(b"[]")
        assert b'"order_id":1' in asked_after(lambda: ada.buy(100, "9.00"))
        [key] = ada.get("/keys")["keys"]
        assert asked_after(lambda: ada.http.delete(f"/api/keys/{key['id']}")).startswith(b"HTTP/1.1 401")
