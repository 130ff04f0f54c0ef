from decimal import Decimal

import pytest

from exchange_sim.engine import opening
from exchange_sim.engine.commands import Open, Review, SetRules
from exchange_sim.engine.prices import dollars
from exchange_sim.engine.trades import Trade
from exchange_sim.engine.vocabulary import DEALER, Cause, Reason, Rule
from tests.trading import Desk, rules_of, trade


@pytest.fixture
def pre_open():
    return Desk("alpha", start="pre_open")


@pytest.mark.parametrize(
    "terms", [{"duration": "ioc"}, {"duration": "fok"}, {"bypass": True}, {"post_only": True}, {"dark": True}]
)
def test_the_pre_open_refuses_what_needs_a_live_book(terms):
    assert Desk(start="pre_open").buy(100, "10.00", **terms).refusal == Reason.WRONG_PHASE


def test_of_two_ticks_as_near_to_the_close_the_higher_wins():
    desk = Desk(start="pre_open", previous_close="10.005")
    desk.quote("10.10", "9.90")

    assert opening.calculate_price(desk.book).price == dollars("10.01")


def test_the_member_decides_who_is_paired_but_not_who_is_filled():
    pre_open = Desk(rules_of("tsx", market_maker=False), start="pre_open")
    a, b, _ = (pre_open.buy(100, "10.00", member=member) for member in "ABC")
    from_c, from_a = (pre_open.sell(100, "10.00", member=member) for member in "CA")

    assert pre_open.send(Open).trades == [
        trade(a, from_a, 100, "10.00", Rule.OPENING),
        trade(b, from_c, 100, "10.00", Rule.OPENING),
    ]


def test_an_iceberg_that_still_crosses_enters_continuous_trading_and_pays_the_resting_price():
    desk = Desk("tsx", start="pre_open")
    iceberg, at_price = desk.buy(500, "10.02", display=100), desk.buy(300, "10.00")
    first, second = desk.sell(500, "10.00"), desk.sell(400, "10.01")

    assert desk.send(Open).trades == [
        trade(iceberg, first, 200, "10.00", Rule.OPENING),
        trade(at_price, first, 300, "10.00", Rule.OPENING),
        trade(iceberg, second, 300, "10.01", Rule.TIME),
    ]


def test_a_freeze_interrupts_the_icebergs_that_still_cross_and_its_review_lets_them_go_on():
    desk = Desk("tsx", start="pre_open", previous_close="10.10", freeze_percent=Decimal("0.1"))
    higher, lower = desk.sell(600, "10.06", display=100), desk.sell(500, "10.05", display=100)
    desk.sell(1_000, "10.10")
    desk.buy(1_200, "10.10")
    bid = desk.buy(200, "10.07")

    assert {sale.price for sale in desk.send(Open).of(Trade)} == {dollars("10.10")}
    assert desk.book.held.id == lower.id
    assert desk.send(Review, allow=False).cancels == [(lower.id, 400, Cause.REVIEW)]
    assert desk.book.held.id == higher.id
    assert desk.send(Review, allow=True).trades == [trade(bid, higher, 200, "10.07", Rule.TIME)]


def test_at_alpha_a_members_guaranteed_shares_count_against_its_priority(pre_open):
    older = pre_open.buy(500, "10.00", member="A")
    unnamed = pre_open.buy(500, "10.00", member="C", anonymous=True)
    own, at_market = pre_open.buy(500, "10.00", member="C"), pre_open.buy(100, member="C")
    pre_open.sell(300, "10.00", member="C")
    pre_open.sell(200, "10.00", member="C", anonymous=True)
    pre_open.send(Open)

    assert pre_open.open == [(older.id, 300, "10.00"), (unnamed.id, 500, "10.00"), (own.id, 300, "10.00")]
    assert at_market.id not in pre_open.market.orders


def test_at_alpha_a_better_priced_reserve_goes_before_what_is_displayed_at_the_price(pre_open):
    at_price = pre_open.sell(500, "10.00")
    pre_open.sell(400, "9.95", display=100)
    pre_open.buy(600, "10.00")
    pre_open.send(Open)

    assert pre_open.open == [(at_price.id, 300, "10.00")]


def test_orders_left_crossed_when_the_auction_is_switched_off_trade_as_they_came():
    desk = Desk("price-time", start="pre_open")
    ask, bid, at_market = desk.sell(300, "9.90"), desk.buy(100, "10.10"), desk.buy(100)
    desk.send(SetRules, rules=rules_of("price-time", auction=False))

    assert desk.send(Open).trades == [trade(buy, ask, 100, "9.90", Rule.TIME) for buy in (bid, at_market)]


def test_a_market_order_with_no_opening_price_delays_until_forced_and_is_then_cancelled(pre_open):
    order = pre_open.buy(100)

    assert [event.phase for event in pre_open.send(Open).events] == ["delayed"]
    assert pre_open.send(Open, force=True).cancels == [(order.id, 100, Cause.NO_OPENING_PRICE)]


def test_stops_enter_after_the_auction_and_odd_lots_fill_after_them(pre_open):
    odd, stop = pre_open.buy(50, "10.05"), pre_open.buy(100, stop="10.00")
    bid, ask, higher = pre_open.buy(100, "10.00"), pre_open.sell(200, "10.00"), pre_open.sell(100, "10.03")

    assert pre_open.send(Open).trades == [
        trade(bid, ask, 100, "10.00", Rule.OPENING),
        trade(stop, ask, 100, "10.00", Rule.TIME),
        trade(odd, DEALER, 50, "10.03", Rule.ODD_LOT_DEALER),
    ]
    assert pre_open.open == [(higher.id, 100, "10.03")]
