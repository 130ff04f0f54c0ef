"""A trader can always get out of a position, and cannot build an unpaid one by doing so."""

import pytest
from msgspec.structs import replace

from exchange_sim.classroom import commands as cc
from exchange_sim.classroom.classroom import Classroom
from exchange_sim.engine import commands as c
from exchange_sim.engine.events import Cancelled
from exchange_sim.engine.prices import dollars
from exchange_sim.engine.vocabulary import Cause
from tests.classroom.test_cash_limit import quote, shares, short_200_at_10, with_cash
from tests.classroom.test_previous_close import Course


def open_ids(room):
    return [one.id for one in sorted(room.room.exposures("ann"))]


@pytest.mark.parametrize("earlier", [{"stop": "31.00"}, {"price": "29.00"}])
@pytest.mark.parametrize("quantity", [100, 200])
@pytest.mark.parametrize("delay", [0, 5_000])
def test_a_short_can_be_bought_back_past_an_open_buy(earlier, quantity, delay):
    room = short_200_at_10(then="30.00", delay_ms=(delay, delay))
    quote(room, "sell", 900, "31.00", post_only=True)
    assert room.order("buy", 200, **earlier) is None
    room.do(c.Wait(at=30_000))

    assert room.order("buy", quantity, "31.00") is None
    room.do(c.Wait(at=40_000))

    assert (shares(room), open_ids(room)) == (quantity - 200, [])


def test_a_long_can_be_sold_past_an_offer_which_is_cancelled_with_its_reason():
    room = with_cash(0, shares=200)
    room.order("sell", 200, "30.00", id="offer")
    quote(room, "buy", 200, "9.00")

    events = room.room.apply(c.NewOrder(id="out", trader="ann", side="sell", quantity=200, price=dollars(9)))

    assert (events[0], shares(room)) == (Cancelled("offer", 200, Cause.CASH_LIMIT, 0), 0)


def test_only_the_newest_orders_that_are_in_the_way_go():
    room = short_200_at_10(then="30.00")

    assert [room.order("buy", 100, "29.00", id=name) for name in "bac"] == [None] * 3
    assert open_ids(room) == ["b", "c"]


def test_orders_that_the_cash_covers_stay():
    room = short_200_at_10(9_000)

    assert [room.order("buy", 200, "9.00", id=name) for name in "ab"] == [None] * 2
    assert open_ids(room) == ["a", "b"]


@pytest.mark.parametrize("delay", [0, 5_000])
def test_many_buy_backs_cannot_build_a_position(delay):
    room = short_200_at_10(then="30.00", delay_ms=(delay, delay))
    for _ in range(10):
        room.order("buy", 200, "29.00")
    quote(room, "sell", 2_000, "29.00")

    room.do(c.Wait(at=40_000))

    assert shares(room) == 0


def test_a_market_buy_back_may_wait_for_an_opening_past_an_open_bid():
    room = short_200_at_10(9_000)
    room.order("buy", 200, "9.00")
    room.do(c.Halt())

    assert room.order("buy", 200, id="cover") is None
    assert open_ids(room) == ["cover"]


@pytest.mark.parametrize(
    "faulty",
    [
        c.NewOrder(id="new", trader="ann", side="buy", quantity=100, price=dollars("29.001")),
        c.NewOrder(id="a", trader="ann", side="buy", quantity=100, price=dollars(29)),
        c.Amend(id="a", quantity=200, price=dollars("29.001")),
    ],
)
def test_a_faulty_order_cancels_nothing(faulty):
    room = short_200_at_10(then="30.00")
    for name in "ab":
        room.order("buy", 100, "29.00", id=name)

    assert room.do(faulty)
    assert open_ids(room) == ["a", "b"]


@pytest.mark.parametrize("delay", [0, 5_000])
def test_the_stored_events_rebuild_the_same_orders(delay):
    room = short_200_at_10(then="30.00", delay_ms=(delay, delay))
    room.order("buy", 200, "29.00")
    copy = Classroom.restored(room.room.state())
    order = c.NewOrder(id="new", trader="ann", side="buy", quantity=200, price=dollars(28))

    copy.replay(order, 20_000, room.room.apply(order))

    assert [one.id for one in copy.exposures("ann")] == open_ids(room) == ["new"]


@pytest.mark.django_db
def test_an_order_is_not_answered_with_the_refusal_of_the_delayed_one_that_it_displaces():
    course = Course()
    slow = replace(course.market.book("XYZ").rules, delay_ms=(5_000, 5_000))
    course.do(c.SetRules(rules=slow), cc.SetRound(cash=0, shares=200), cc.SetLimits(cash=True))
    course.do(cc.Enrol(account="ann", member="A"))

    answers = [course.turn(course.order("ann", "sell", 200, "1.00", name, symbol="XYZ"))[0] for name in "ab"]

    assert [answer.refusal for answer in answers] == [None, None]
    assert [one.id for one in course.classroom.exposures("ann")] == ["ann/b"]
