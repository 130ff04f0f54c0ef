import datetime as dt

import pytest

from exchange_sim.engine.commands import (
    Close,
    Halt,
    Open,
    Schedule,
    Wait,
)
from exchange_sim.engine.events import (
    PhaseChanged,
)
from exchange_sim.engine.trades import Trade
from exchange_sim.engine.vocabulary import Reason
from tests.trading import Desk

MINUTE = 60_000


@pytest.fixture
def scheduled():
    """It is 9:00, and a simulated minute takes a second."""
    desk = Desk(start="pre_open")
    desk.send(Schedule, automatic=True, speed=60)
    return desk


def phases(outcome):
    return [event.phase for event in outcome.of(PhaseChanged)]


def test_the_bells_ring_on_the_millisecond(scheduled):
    rung = []
    for _ in range(4):
        due = scheduled.market.next_due()
        rung.append((due, phases(scheduled.send(Wait, at=due - 1)), phases(scheduled.send(Wait, at=due))))

    assert rung == [
        (30_000, [], ["continuous"]),
        (420_000, [], ["closed"]),
        (435_000, [], ["pre_open"]),
        (465_000, [], ["continuous"]),
    ]


def test_one_long_wait_rings_every_bell_on_the_way_each_at_its_own_time(scheduled):
    scheduled.quote("10.00", "10.00")
    waited = scheduled.send(Wait, at=440_000)

    assert (phases(waited), [sale.at for sale in waited.of(Trade)]) == (["continuous", "closed", "pre_open"], [30_000])


def test_the_opening_bell_does_not_lift_a_halt(scheduled):
    scheduled.send(Halt)

    assert phases(scheduled.send(Wait, at=MINUTE)) == []


@pytest.mark.parametrize("change", [{"speed": 0}, {"automatic": False}])
def test_a_stopped_or_manual_clock_rings_nothing(scheduled, change):
    scheduled.send(Schedule, **change)

    assert (scheduled.market.next_due(), scheduled.send(Wait, at=1_000 * MINUTE).events) == (None, [])


@pytest.mark.parametrize("change", [{"speed": 601}, {"speed": -1}, {"open": dt.time(17)}, {"pre_open": dt.time(9, 30)}])
def test_an_impossible_schedule_is_refused(scheduled, change):
    assert scheduled.send(Schedule, **change).refusal == Reason.BAD_SETTING


@pytest.mark.parametrize(
    "changes",
    [[{"time": dt.time(9, 25), "automatic": True}], [{"time": dt.time(9, 25)}, {"automatic": True}]],
    ids=["at once", "in two steps"],
)
def test_a_clock_set_back_to_before_the_opening_gives_a_pre_open_and_then_an_auction(changes):
    desk = Desk()
    desk.print_at("10.20")

    assert [phase for change in changes for phase in phases(desk.send(Schedule, **change))] == ["pre_open"]
    desk.quote("10.40", "10.00")
    opened = desk.send(Wait, at=5 * MINUTE)
    assert (phases(opened), [sale[3:] for sale in opened.trades]) == (["continuous"], [("10.20", "opening")])


@pytest.mark.parametrize(
    ("change", "phase"),
    [({"time": dt.time(11)}, "continuous"), ({"time": dt.time(16, 5)}, "closed"), ({"speed": 2}, "pre_open")],
)
def test_the_market_goes_to_the_session_that_the_clock_is_set_to(scheduled, change, phase):
    scheduled.send(Schedule, **change)

    assert scheduled.book.phase == phase


def test_a_later_opening_time_brings_back_the_pre_open_but_a_new_speed_undoes_no_opening_by_hand(scheduled):
    scheduled.send(Open)
    assert phases(scheduled.send(Schedule, speed=30, automatic=True)) == []
    scheduled.send(Schedule, time=dt.time(10))
    assert phases(scheduled.send(Schedule, open=dt.time(11))) == ["pre_open"]


def test_a_closed_market_set_to_the_morning_starts_its_next_day(scheduled):
    scheduled.send(Close)

    assert phases(scheduled.send(Schedule, time=dt.time(9, 25))) == ["pre_open"]
    assert (scheduled.market.date, scheduled.market.next_due()) == (dt.date(2015, 9, 22), 5_000)
