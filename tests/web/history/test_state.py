import threading

import pytest

from exchange_sim.worker.live_market import LiveMarket
from tests.runners import Bench
from webui.history import state
from webui.history.state import as_it_stands

pytestmark = pytest.mark.django_db


@pytest.fixture
def loads(monkeypatch):
    """The rounds that were read afresh from their journals."""
    recovered, found = LiveMarket.recovered, []
    monkeypatch.setattr(state, "_kept", {})
    monkeypatch.setattr(
        LiveMarket, "recovered", lambda journal, round_id: found.append(round_id) or recovered(journal, round_id)
    )
    return found


def read(bench):
    with as_it_stands(bench.round.pk) as live:
        return len(live.engine.orders)


def test_markets_that_are_read_in_turn_are_loaded_once(loads):
    benches = [Bench() for _ in range(12)]
    loads.clear()

    for count in (1, 2):
        for bench in benches:
            bench.turn(bench.order("ann", "buy", 100, "9.99"))
            assert read(bench) == count

    assert loads == [bench.round.pk for bench in benches]


def test_with_one_market_too_many_memory_is_bounded_and_most_reads_are_still_cheap(loads, monkeypatch):
    monkeypatch.setattr(state, "MOST_ORDERS", 11 * state.EMPTY_MARKET)
    benches = [Bench() for _ in range(12)]
    loads.clear()

    for bench in benches * 10:
        read(bench)
        assert len(state._kept) <= 11

    assert 12 < len(loads) < 60


def test_a_reader_of_one_market_does_not_hold_up_a_reader_of_another(loads):
    first, second = Bench(), Bench()
    read(first)
    inside, leave = threading.Event(), threading.Event()

    def stay():
        with state._kept[first.round.pk].lock:
            inside.set()
            leave.wait(30)

    reader = threading.Thread(target=stay)
    reader.start()
    inside.wait()
    assert read(second) == 0
    assert reader.is_alive()
    leave.set()
    reader.join()
