import random

import pytest

from exchange_sim.classroom import commands as cc
from exchange_sim.engine import commands as c
from exchange_sim.engine.prices import dollars
from tests.classroom.room import Room


def with_cash(amount, *setup, shares=0, **switches):
    return Room(cc.SetRound(cash=dollars(amount), shares=shares), cc.SetLimits(cash=True), *setup, **switches)


def quote(room, side, quantity, price, **terms):
    assert room.order(side, quantity, price, "bot:x", **terms) is None


def print_at(room, price):
    quote(room, "sell", 100, price)
    room.order("buy", 100, price, "bot:y")


def shares(room):
    return room.room.exchange.ledger.position("ann", "XYZ").shares


def is_for_cash(refusal, needed, free):
    return f"${needed:,.2f}" in refusal and refusal.index(f"${needed:,.2f}") < refusal.rindex(f"${free:,.2f}")


def short_200_at_10(cash=1_000, then=None, **switches):
    room = with_cash(cash, **switches)
    quote(room, "buy", 200, "10.00", post_only=True)
    assert room.order("sell", 200, "10.00") is None
    room.do(c.Wait(at=10_000))
    if then:
        print_at(room, then)
        room.do(c.Wait(at=20_000))
    assert shares(room) == -200
    return room


def test_a_short_sale_needs_half_its_value():
    room = with_cash(1_000)

    assert is_for_cash(room.order("sell", 50_000, "10.00"), 250_000, 1_000)
    assert is_for_cash(room.order("sell", 100, "20.02"), 1_001, 1_000)
    assert room.order("sell", 100, "10.00") is None
    assert is_for_cash(room.order("sell", 200, "10.00", symbol="ABC"), 1_000, 500)


def test_a_low_limit_does_not_make_a_short_cheap():
    room = with_cash(1_000)
    assert is_for_cash(room.order("sell", 300, "0.01"), 1_500, 1_000)

    quote(room, "buy", 200, "15.00")

    assert is_for_cash(room.order("sell", 200, "0.01"), 1_500, 1_000)
    assert is_for_cash(room.order("sell", 200), 1_500, 1_000)


def test_a_shorts_proceeds_and_half_its_present_value_are_held():
    assert is_for_cash(short_200_at_10().order("buy", 100, "1.00", symbol="ABC"), 100, 0)
    assert is_for_cash(short_200_at_10(then="6.00").order("buy", 100, "5.00", symbol="ABC"), 500, 400)
    assert is_for_cash(short_200_at_10(2_000, then="12.00").order("buy", 100, "9.00", symbol="ABC"), 900, 800)


def test_fees_are_counted_before_and_after_a_trade():
    room = with_cash(1_001, cc.SetFees(maker=dollars("0.02"), taker=dollars("0.01")))
    assert is_for_cash(room.order("buy", 100, "10.00"), 1_002, 1_001)
    assert is_for_cash(room.order("sell", 200, "10.00"), 1_004, 1_001)

    quote(room, "sell", 100, "5.00")
    room.order("buy", 100, "5.00")

    assert is_for_cash(room.order("buy", 100, "5.00"), 502, 500)


def test_a_rebate_is_not_spent_in_advance():
    room = with_cash(999, cc.SetFees(maker=dollars("-0.02"), taker=dollars("-0.02")))

    assert is_for_cash(room.order("buy", 100, "10.00"), 1_000, 999)


@pytest.mark.parametrize("terms", [{}, {"price": "30.00"}, {"stop": "30.00"}, {"dark": True, "peg": "mid"}])
@pytest.mark.parametrize("delay", [0, 5_000])
def test_a_losing_short_can_be_bought_back(terms, delay):
    room = short_200_at_10(then="30.00", delay_ms=(delay, delay))
    quote(room, "sell", 100, "30.00", post_only=True)

    assert room.order("buy", 200, **terms) is None
    assert "This needs" in room.order("buy", 300, "30.00")


def test_a_losing_short_can_be_bought_back_at_an_opening():
    room = short_200_at_10(then="30.00")
    room.do(c.Halt())
    quote(room, "sell", 200, "50.00")

    assert room.order("buy", 100, id="cover") is None
    assert room.do(c.Amend(id="cover", quantity=200)) is None
    room.do(c.Open())
    assert shares(room) == 0


def test_open_orders_together_may_close_a_short_but_not_pass_it():
    room = short_200_at_10(then="30.00")

    assert [room.order("buy", 100, "29.00", id=name) for name in "ab"] == [None, None]
    assert room.do(c.Amend(id="a", price=dollars(31))) is None
    assert list(room.room.engine.orders) == ["a", "b"]
    assert room.do(c.Amend(id="a", quantity=201))
    assert room.do(c.Amend(id="a", quantity=200)) is None
    assert list(room.room.engine.orders) == ["a"]


def test_orders_on_the_other_side_or_in_another_symbol_do_not_stop_a_buy_back():
    room = short_200_at_10(3_000)
    assert [room.order("sell", 100, "35.00"), room.order("buy", 100, "1.00", symbol="ABC")] == [None, None]
    print_at(room, "30.00")

    assert room.order("buy", 200, "30.00") is None


def test_an_overdrawn_student_may_sell_what_they_own_and_shrink_an_order():
    room = Room(cc.SetRound(shares=200), cc.SetFees(taker=dollars(1)))
    room.order("buy", 500, "9.00", id="bid")
    room.do(cc.SetLimits(cash=True))

    assert room.order("sell", 200, "11.00") is None
    assert room.do(c.Amend(id="bid", quantity=400)) is None
    assert room.do(c.Amend(id="bid", price=dollars("9.00"))) is None
    assert room.do(c.Amend(id="bid", price=dollars("9.01")))


def test_an_order_through_zero_may_use_what_its_first_part_frees():
    short, long = short_200_at_10(), with_cash(0, shares=100)

    assert is_for_cash(short.order("buy", 400, "10.00"), 1_000, 0)
    assert short.order("buy", 300, "10.00") is None
    assert is_for_cash(long.order("sell", 400, "10.00"), 500, 0)
    assert long.order("sell", 300, "10.00") is None


def test_a_cheap_bid_that_may_never_fill_frees_nothing():
    room = short_200_at_10(1_100)
    assert room.order("buy", 100, "20.00") is None
    assert room.order("buy", 100, "1.00") is None

    assert is_for_cash(room.order("buy", 100, "1.00", symbol="ABC"), 100, 0)


def test_a_tender_is_held_to_the_same_rules():
    room = short_200_at_10(then="30.00")
    for side, quantity in (("sell", 100), ("buy", 300), ("buy", 200)):
        room.do(cc.Tender(symbol="XYZ", side=side, quantity=quantity))

    taken = [room.do(cc.AnswerTender(tender=number, trader="ann", accept=True)) is None for number in (1, 2, 3)]

    assert (taken, shares(room)) == ([False, False, True], 0)


def test_a_market_buy_cannot_wait_for_an_opening_whatever_the_book_holds():
    refusals = set()
    for ask in (None, "5.00", "50.00"):
        room = with_cash(1_000, c.Halt())
        if ask:
            quote(room, "sell", 500, ask, display=100)
        refusals.add(room.order("buy", 100))
        assert room.order("buy", 100, "10.00") is None

    assert len(refusals) == 1
    assert None not in refusals


def test_a_market_buy_back_cannot_be_amended_into_a_purchase_at_any_price():
    room = short_200_at_10(100_000)
    room.do(c.Halt())
    room.order("buy", 200, id="cover")

    assert room.do(c.Amend(id="cover", quantity=300))
    assert room.do(c.Amend(id="cover", quantity=300, price=dollars(11))) is None
    assert room.do(c.Amend(id="cover", quantity=400)) is None


def test_a_secret_limit_before_the_opening_does_not_show_in_a_refusal():
    room = with_cash(100, c.Halt())
    quote(room, "buy", 100, "77.00")
    quote(room, "sell", 100, "66.00")

    assert is_for_cash(room.order("sell", 100), 500, 100)
    assert is_for_cash(room.order("buy", 100), 1_000, 100)


@pytest.mark.parametrize("displayed", [0, 100])
def test_a_market_buy_does_not_overdraw_on_a_dark_offer_nor_learn_of_it(displayed):
    outcomes = []
    for dark in (True, False):
        room = with_cash(60_000, tick_limits=False)
        if displayed:
            quote(room, "sell", displayed, "10.00")
        if dark:
            quote(room, "sell", 6_000, "19.00", dark=True)
        outcomes.append(room.room.apply(c.NewOrder(id="buy", trader="ann", side="buy", quantity=6_000)))
        assert room.room.cash("ann") == dollars(60_000 - 10 * displayed)

    assert outcomes[0] == outcomes[1]
    rest = room.room.engine.orders.get("buy")
    assert (rest and rest.price) == (dollars(10) if displayed else None)


def test_a_market_buy_that_the_displayed_book_fills_stays_a_market_order():
    room = with_cash(1_000)
    quote(room, "sell", 100, "10.00")

    accepted, *_ = room.room.apply(c.NewOrder(id="buy", trader="ann", side="buy", quantity=100))

    assert (accepted.terms.price, shares(room)) == (None, 100)


@pytest.mark.parametrize(("cash", "ask", "bought"), [(1_000, "12.00", 0), (1_200, "12.00", 100), (9_000, "21.00", 0)])
def test_a_market_buy_in_the_speed_bump_pays_no_more_than_its_owner_has(cash, ask, bought):
    room = with_cash(cash, delay_ms=(5_000, 5_000))
    quote(room, "sell", 100, "10.00", post_only=True, id="gone")
    quote(room, "sell", 100, ask, post_only=True)

    assert room.order("buy", 100, id="buy") is None
    room.do(c.Cancel(id="gone"))
    room.do(c.Wait(at=5_000))

    assert (shares(room), "buy" in room.room.engine.orders) == (bought, False)


def test_a_peg_with_no_limit_cannot_follow_the_market_past_its_owners_cash():
    room = with_cash(1_100)

    room.order("buy", 100, dark=True, peg="mid", id="peg")

    assert room.room.engine.orders["peg"].price == dollars(11)


def test_a_stop_is_counted_at_its_limit_when_its_trigger_moves():
    room = with_cash(3_000, stop_limit_equals_trigger=False)
    room.order("buy", 100, "20.00", stop="11.00", id="wide")
    room.order("buy", 100, stop="10.00", id="plain")

    assert is_for_cash(room.do(c.Amend(id="wide", stop=dollars(9), quantity=200)), 2_000, 0)
    assert is_for_cash(room.do(c.Amend(id="plain", stop=dollars(11))), 100, 0)


def test_amendments_in_the_speed_bump_cannot_be_chained_past_the_limit():
    room = with_cash(1_000, delay_ms=(5_000, 5_000))
    room.order("buy", 1_000, "1.00", id="bid")

    room.do(c.Amend(id="bid", quantity=100, price=dollars(10)))

    assert room.do(c.Amend(id="bid", quantity=2_000))
    assert room.order("buy", 100, "1.00")


@pytest.mark.parametrize("delay", [0, 300])
def test_a_student_who_only_buys_is_never_overdrawn(delay):
    spent = 0
    for seed in range(40):
        dice = random.Random(seed)
        room = with_cash(6_000, cc.SetFees(taker=30), delay_ms=(delay, delay), tick_limits=bool(seed % 2))
        for turn in range(60):
            price, quantity = f"{dice.choice([5, 10, 11, 30])}.00", dice.choice([30, 100, 100, 230])
            room.do(c.Wait(at=100 * turn))
            if (roll := dice.random()) < 0.4:
                room.order("sell", dice.choice([100, 6_000]), price, "bot:x", dark=dice.random() < 0.3)
            elif roll < 0.75:
                room.order("buy", quantity, dice.choice([None, None, price]))
            elif roll < 0.9:
                room.do(c.Cancel(id=f"o{dice.randint(1, turn + 1)}"))
            else:
                room.do(dice.choice([c.Halt(), c.Open(force=True), c.Open(force=True)]))
            assert room.room.cash("ann") >= 0, seed
        spent += shares(room) > 0
    assert spent > 20


def test_an_order_holds_its_old_price_until_its_amendment_leaves_the_speed_bump():
    room = with_cash(1_000, delay_ms=(5_000, 5_000))
    room.order("buy", 100, "10.00", id="bid")
    room.do(c.Amend(id="bid", price=dollars(1)))

    assert is_for_cash(room.order("buy", 100, "1.00"), 100, 0)


def test_an_icebergs_reserve_does_not_show_in_a_refusal():
    room = with_cash(100)
    quote(room, "sell", 900, "10.00", display=100)
    quote(room, "sell", 100, "10.20")

    assert is_for_cash(room.order("buy", 200), 2_040, 100)


def test_ones_own_offer_does_not_price_a_market_buy_that_passes_over_it():
    room = with_cash(1_000, shares=100, tick_limits=False, market_maker=False)
    keyed = {"self_trade": "cancel_oldest", "self_trade_key": "k", "member": "A"}
    room.order("sell", 100, "10.00", **keyed)
    quote(room, "sell", 100, "50.00")

    assert room.order("buy", 100, **keyed) is None
    assert room.room.cash("ann") == dollars(1_000)
