"""With a clock that stands still, so that nothing depends on the machine's speed."""

from types import SimpleNamespace

import pytest

from exchange_sim.views.statements import Viewer
from webui.access import rate_limits
from webui.access.seats import Seat
from webui.rit import calls
from webui.routing import routes


@pytest.fixture
def slept(monkeypatch):
    """Any whole number is the key of a seat."""

    def seat(token):
        return Seat(int(token), "Ada", Viewer(f"t{token}"), 1, "T", 1, (), archived=False)

    waits = []
    monkeypatch.setattr(rate_limits, "time", SimpleNamespace(monotonic=lambda: 0.0, sleep=waits.append))
    monkeypatch.setattr(rate_limits, "_full_at", {})
    monkeypatch.setattr(rate_limits, "_polls_full_at", {})
    monkeypatch.setattr(rate_limits, "BURST", 20)
    monkeypatch.setattr(routes, "seat_by_key", seat)
    monkeypatch.setattr(calls, "seat_by_key", seat)
    return waits


def test_a_flood_gets_429_with_retry_after_and_leaves_classmates_alone(client, slept):
    def send(key):
        return client.post("/api/orders", "{", "application/json", headers={"Authorization": f"Bearer {key}"})

    answers = [send(1) for _ in range(22)]

    assert {answer.status_code for answer in answers[:19]} == {400}
    refused = answers[-1]
    assert (refused.status_code, refused.json()["reason"], refused["Retry-After"]) == (429, "rate_limited", "1")
    assert send(2).status_code == 400


def test_a_polling_script_is_slowed_long_before_it_is_refused_and_can_still_trade(client, slept):
    answers = [client.get("/v1/assets?key=1") for _ in range(102)]

    assert {answer.status_code for answer in answers[:99]} == {200}
    assert slept[-1] == pytest.approx(rate_limits.LONGEST_WAIT_SECONDS, abs=0.03)
    refused = answers[-1]
    assert (refused.status_code, refused.json()["code"], refused["Retry-After"]) == (429, "RATE_LIMIT_EXCEEDED", "2")
    assert 1 < refused.json()["wait"] < 1.1
    assert client.post("/v1/leases?key=1").json()["code"] == "NOT_SUPPORTED"
