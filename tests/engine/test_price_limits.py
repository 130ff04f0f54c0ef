import pytest

from exchange_sim.engine.commands import Away, Halt
from exchange_sim.engine.events import Repriced
from exchange_sim.engine.prices import dollars
from exchange_sim.engine.trades import Trade
from exchange_sim.engine.vocabulary import Cause, Rule
from tests.trading import Desk, fill


@pytest.mark.parametrize(
    ("ask", "cap"),
    [("0.495", "0.59"), ("0.99", "1.09"), ("1.00", "1.25"), ("5.00", "5.50"), ("50.00", "51.00"), ("100.00", "105.00")],
)
def test_a_limit_beyond_the_tick_limit_becomes_the_cap(alpha, ask, cap):
    alpha.sell(100, ask)
    order = alpha.buy(200, "500.00")

    assert alpha.open == [(order.id, 100, cap)]


def test_the_cap_of_a_sell_stays_above_zero(alpha):
    alpha.buy(100, "0.05")

    assert alpha.sell(200, "0.005").of(Repriced) == []


def test_a_market_order_that_last_filled_between_ticks_is_booked_on_the_tick_below(tsx):
    tsx.send(Away, bid="10.00", ask="10.01")
    tsx.sell(100, dark=True, peg="mid")
    order = tsx.buy(300)

    assert tsx.open == [(order.id, 200, "10.00")]


def test_price_time_cancels_the_rest_of_a_market_order(plain):
    plain.sell(100, "10.00")
    order = plain.buy(300)

    assert order.cancels == [(order.id, 200, Cause.NO_LIQUIDITY)]


def test_repricing_below_half_a_dollar_takes_the_smaller_tick(alpha):
    alpha.send(Away, ask="0.50")
    order = alpha.buy(100, "0.52", protection="reprice")

    assert alpha.open == [(order.id, 100, "0.495")]


@pytest.mark.parametrize(
    ("protection", "offers", "booked"),
    [
        ("cancel", ["10.00", "10.04"], None),
        ("reprice", ["10.00", "10.04"], "10.02"),
        ("cancel", ["10.03", "10.04"], None),
        ("cancel", ["10.00", "10.04", "10.51"], None),
        ("reprice", ["10.00", "10.04", "10.51"], "10.02"),
        ("cancel", ["9.52"], "9.52"),
        ("reprice", ["9.52", "10.04"], "10.02"),
        ("cancel", ["9.53"], None),
    ],
)
def test_protection_judges_the_rest_of_a_market_order_at_its_cap(alpha, protection, offers, booked):
    for price in offers:
        alpha.sell(100, price)
    alpha.send(Away, ask="10.03")
    order = alpha.buy(300, protection=protection)

    assert [row for row in alpha.open if row[0] == order.id] == ([(order.id, 200, booked)] if booked else [])
    assert order.cancels == ([] if booked else [(order.id, 200, Cause.PROTECTION)])


def test_the_limit_of_a_sleeping_peg_is_capped_too(tsx):
    ask = tsx.sell(100, "10.00")
    peg = tsx.buy(100, "11.00", dark=True, peg="mid")

    assert tsx.open == [(ask.id, 100, "10.00"), (peg.id, 100, "10.50")]


def test_a_halted_venue_is_not_protected():
    desk = Desk({"ONE": "tsx", "TWO": "tsx"})
    desk.sell(100, "10.00", venue="TWO")
    ask = desk.sell(100, "10.02")
    desk.send(Halt, venue="TWO")

    assert desk.buy(100, "10.02", protection="cancel").fills == [fill(ask, 100, "10.02", Rule.TIME)]


def test_a_trade_through_names_the_price_that_it_ignored(alpha):
    alpha.sell(100, "10.02")
    alpha.send(Away, ask="10.01")

    assert [sale.through for sale in alpha.buy(100, "10.02").of(Trade)] == [dollars("10.01")]


@pytest.mark.parametrize(("rules", "booked"), [("alpha", "9.98"), ("price-time", None)])
def test_a_protected_market_order_with_no_cap_crosses_any_quote(rules, booked):
    desk = Desk(rules)
    desk.send(Away, bid="9.97")
    order = desk.sell(100, protection="reprice")

    assert desk.open == ([(order.id, 100, booked)] if booked else [])
