"""Students who keep trading while something is broken, and the audit afterwards."""

import itertools
import threading
import time
from collections import Counter
from contextlib import suppress

import httpx

from tests.stack import PATIENCE, eventually


class Traffic:
    """Each student sends one order after another, and sends it again until it is acknowledged."""

    def __init__(self, traders):
        self.traders = traders
        self.acknowledged = [[] for _ in traders]
        self.surprises = []
        self._stop = threading.Event()
        self._threads = [threading.Thread(target=self._trade, args=(place,)) for place in range(len(traders))]

    def __enter__(self):
        for thread in self._threads:
            thread.start()
        self.carries_on()
        return self

    def __exit__(self, *_):
        self._stop.set()
        for thread in self._threads:
            thread.join()

    def carries_on(self, more=5):
        """Waits until every student has had some more orders acknowledged."""
        wanted = [len(done) + more for done in self.acknowledged]
        eventually(
            lambda: self.surprises or all(map(lambda done, least: len(done) >= least, self.acknowledged, wanted))
        )
        assert self.surprises == []

    def _trade(self, place):
        for number in itertools.count():
            if self._stop.is_set() or self.surprises:
                return
            side, price = ("buy", "sell")[(place + number) % 2], ("9.99", "10.00", "10.01")[number % 3]
            order = {"id": f"o{number}", "side": side, "quantity": 100, "price": price}
            deadline = time.monotonic() + PATIENCE
            while (status := self._send(place, order)) in (None, 503) and time.monotonic() < deadline:
                time.sleep(0.1)
            if status == 200:
                self.acknowledged[place].append(order["id"])
                self._read_back(place, order["id"])
            else:
                self.surprises.append((order, status))
            time.sleep(0.03)

    def _send(self, place, order):
        try:
            return self.traders[place].http.post("/api/orders", json=order).status_code
        except httpx.TransportError:
            return None

    def _read_back(self, place, order_id):
        """A read may fail during a fault, but may never be out of date."""
        with suppress(httpx.TransportError):
            answer = self.traders[place].http.get("/api/orders?limit=1")
            if answer.status_code != 503 and f'"id":"{order_id}"' not in answer.text:
                self.surprises.append((order_id, answer.text))

    def audit(self):
        """Every acknowledged order is there once, no trade is doubled, and book, tape and positions agree."""
        assert self.surprises == []
        filled, resting = Counter(), Counter()
        for trader, acknowledged in zip(self.traders, self.acknowledged, strict=True):
            orders = every(trader, "orders")
            assert [order["id"] for order in reversed(orders)] == acknowledged
            assert all(order["filled"] + order["open"] == 100 for order in orders)
            assert trader.shares() == sum(order["filled"] * (1 if order["side"] == "buy" else -1) for order in orders)
            for order in orders:
                filled[order["side"]] += order["filled"]
                resting[order["side"]] += order["open"]
        tape, book = every(self.traders[0], "trades"), self.traders[0].book()
        assert [trade["number"] for trade in reversed(tape)] == list(range(1, len(tape) + 1))
        assert 0 < sum(trade["quantity"] for trade in tape) == filled["buy"] == filled["sell"] == book["volume"]
        assert [sum(row["quantity"] for row in book[rows]) for rows in ("bids", "asks")] == [
            resting["buy"],
            resting["sell"],
        ]


def every(trader, kind):
    page = trader.get(f"/{kind}")
    found = page[kind]
    while page["next"]:
        page = trader.get(f"/{kind}", before=page["next"])
        found += page[kind]
    return found
