import datetime as dt

import pytest

from exchange_sim.cases.rounds import opening_moves, same_setup
from exchange_sim.classroom import commands as cc
from exchange_sim.engine import commands as c
from exchange_sim.engine.clock import since_midnight
from exchange_sim.engine.phases import Phase
from tests.classroom.room import Room

EARLY = dt.time(9, 25)


def next_round(room):
    return Room(*same_setup(room.room), *opening_moves(None, 0))


@pytest.mark.parametrize("rounds", [1, 2])
def test_a_new_round_starts_at_the_time_last_set_before_the_start(rounds):
    room = Room(*opening_moves(None, 0), c.Schedule(time=dt.time(9, 10)), c.Schedule(time=EARLY))
    assert room.do(c.Schedule(time=dt.time(9, 5), speed=-1))
    for command in (c.Schedule(automatic=True), cc.Resume(), cc.Pause(at=600_000), c.Schedule(time=dt.time(15))):
        assert room.do(command) is None

    for _ in range(rounds):
        room = next_round(room)

    engine = room.room.engine
    assert (engine.clock.time_at(engine.now), engine.book().phase) == (since_midnight(EARLY), Phase.PRE_OPEN)


def test_a_time_set_during_trading_is_not_kept():
    room = Room()
    room.order("buy", 100, "9.00")
    room.do(c.Schedule(time=dt.time(15)))

    assert next_round(room).room.engine.clock.time == since_midnight(dt.time(9, 30))
