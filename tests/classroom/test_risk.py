import pytest

from exchange_sim.classroom import commands as cc
from exchange_sim.engine import commands as c
from exchange_sim.engine.prices import dollars
from tests.classroom.room import Room

BOTH_SIDES = pytest.mark.parametrize(("side", "other"), [("buy", "sell"), ("sell", "buy")])
PRICES = {"buy": "9.90", "sell": "10.10"}


def rest(room, side, quantity, **terms):
    return room.order(side, quantity, PRICES[side], **terms)


@BOTH_SIDES
def test_the_net_limit_counts_open_orders_on_either_side_over_all_symbols(side, other):
    room = Room(cc.SetLimits(net=500))
    assert rest(room, side, 300) is None

    assert "net position could reach 600" in rest(room, side, 300, symbol="ABC")
    assert rest(room, other, 500) is None
    assert "net position could reach 600" in rest(room, side, 300)
    assert rest(room, side, 200) is None


@BOTH_SIDES
def test_a_position_offsets_another_in_the_net_limit_but_not_in_the_gross(side, other):
    room = Room(cc.SetLimits(net=500, gross=1_200))
    rest(room, side, 500)
    room.order(other, 500, trader="bob")

    assert "gross position could reach 1,300" in rest(room, other, 800, symbol="ABC")
    assert rest(room, other, 700, symbol="ABC") is None


def test_the_gross_limit_counts_the_worse_side_of_a_two_sided_quote():
    room = Room(cc.SetLimits(gross=500))

    assert [rest(room, "buy", 500), rest(room, "sell", 500)] == [None, None]
    assert "could reach 600" in rest(room, "sell", 100)


def test_a_short_that_was_allowed_may_be_bought_back_but_not_deepened():
    room = Room(cc.SetRound(shares=-300), cc.SetLimits(short_selling=False))

    assert rest(room, "buy", 100) is None
    assert "you have 0 XYZ left to sell" in rest(room, "sell", 1)


def test_every_share_held_may_be_sold_without_short_selling():
    room = Room(cc.SetRound(shares=300), cc.SetLimits(short_selling=False))

    assert rest(room, "sell", 301)
    assert rest(room, "sell", 300) is None


def test_an_order_of_the_largest_size_is_taken():
    room = Room(cc.SetLimits(order_size=500))

    assert rest(room, "buy", 500) is None
    assert "501 shares is over" in room.do(c.Amend(id="o1", quantity=501))


def test_anothers_orders_in_the_speed_bump_do_not_count():
    room = Room(cc.SetLimits(gross=500), delay_ms=(5_000, 5_000))
    rest(room, "buy", 500, trader="bob")

    assert rest(room, "buy", 500) is None


def test_an_order_counts_in_full_until_its_amendment_leaves_the_speed_bump():
    room = Room(cc.SetLimits(gross=500), delay_ms=(5_000, 5_000))
    rest(room, "buy", 500)
    room.do(c.Amend(id="o1", quantity=100))

    assert "could reach 600" in rest(room, "buy", 100)
    assert rest(room, "buy", 100, at=5_000) is None


def test_a_cross_counts_only_what_it_would_trade_with_its_members_orders():
    room = Room(cc.SetLimits(short_selling=False))
    rest(room, "buy", 200, trader="bob", member="A")
    rest(room, "sell", 200, trader="bot:x")

    assert "Short selling" in room.do(c.Cross(id="x", trader="ann", member="A", quantity=500, price=dollars("9.90")))
    assert room.do(c.Cross(id="y", trader="ann", member="A", quantity=500, price=dollars("10.00"))) is None


def test_both_sides_of_an_opening_pay_the_taker_fee_and_a_bust_returns_it():
    room = Room(cc.SetFees(maker=dollars("-0.01"), taker=dollars("0.03")), c.Halt())
    room.order("buy", 100, "10.00")
    room.order("sell", 100, "10.00", "bob")

    room.do(c.Open())
    assert (room.room.cash("ann"), room.room.profit("bob")) == (dollars(-1_003), dollars(-3))

    room.do(c.Bust(trade=1))
    assert (room.room.cash("ann"), room.room.profit("bob")) == (0, 0)


def test_a_new_fee_is_paid_from_the_next_millisecond():
    room = Room()
    for at in (0, 1):
        room.order("sell", 100, "10.00", "bob", at=at)
        room.order("buy", 100, "10.00", at=at)
        room.do(cc.SetFees(taker=dollars("0.01")))

    assert room.room.arrangements.fees.paid == {"ann": dollars(1)}
