import pytest

from exchange_sim.engine.commands import Away
from exchange_sim.engine.trades import Trade
from exchange_sim.engine.vocabulary import Rule
from exchange_sim.teaching.fills import why_traded
from tests.trading import Desk, fill


@pytest.mark.parametrize(
    ("away", "limit"),
    [({"ask": "10.04"}, None), ({"bid": "10.04", "ask": "10.04"}, None), ({"bid": "10.00", "ask": "10.04"}, "10.03")],
)
def test_a_peg_sleeps_without_a_middle_or_beyond_its_limit(tsx, away, limit):
    tsx.send(Away, **away)
    tsx.sell(100, limit, dark=True, peg="mid")

    assert tsx.buy(100, "10.04", specialty="vwap").fills == []


def test_dark_orders_at_one_working_price_rank_by_member_then_time_whatever_their_limits(tsx):
    tsx.send(Away, bid="10.00", ask="10.05")
    older, lower, own = (
        tsx.sell(100, price, dark=True, member=member)
        for price, member in (("10.01", "A"), ("9.90", "B"), ("10.00", "C"))
    )

    assert tsx.buy(300, "10.05", member="C").fills == [
        fill(order, 100, "10.01", Rule.DARK) for order in (own, older, lower)
    ]


@pytest.mark.parametrize(("quantity", "meets"), [(400, False), (500, True)])
def test_an_order_above_100000_dollars_is_large_however_few_its_lots(tsx, quantity, meets):
    tsx.send(Away, ask="250.00")
    dark = tsx.sell(100, "250.00", dark=True)

    assert tsx.buy(quantity).fills == [fill(dark, 100, "250.00", Rule.DARK)] * meets


def test_a_large_order_meets_no_dark_one_above_a_protected_ask_elsewhere(tsx):
    tsx.send(Away, ask="10.00")
    tsx.sell(100, "10.01", dark=True)

    assert tsx.buy(20_000, "10.05").fills == []


def test_resting_dark_orders_never_start_a_trade(tsx):
    tsx.buy(100, dark=True, peg="mid")
    tsx.sell(100, dark=True, peg="mid")

    assert tsx.send(Away, bid="10.00", ask="10.04").trades == []


def test_a_penny_stock_improves_by_a_quarter_of_a_cent():
    desk = Desk(previous_close="0.49")
    desk.quote("0.495", "0.50", 500)
    dark = desk.sell(500, dark=True, peg="mid")

    assert desk.buy(500, "0.50").fills == [fill(dark, 500, "0.4975", Rule.DARK)]


@pytest.mark.parametrize(
    ("bid", "ask", "price"), [("0.48", "0.52", "0.51"), ("0.48", "0.50", "0.495"), ("0.495", "0.50", "0.4975")]
)
def test_around_half_a_dollar_the_improvement_is_the_tick_beside_the_quote(tsx, bid, ask, price):
    tsx.send(Away, bid=bid, ask=ask)
    resting = tsx.buy(100, "0.55", dark=True)

    assert tsx.sell(100, bid).fills == [fill(resting, 100, price, Rule.DARK)]


@pytest.mark.parametrize(
    ("displayed", "away", "quantity", "why"),
    [
        (None, None, 200, "was dark, and traded 200 at $10.02"),
        ("10.05", None, 200, "improves on the quote of $10.05"),
        ("10.00", None, 400, "nothing as good was left on display"),
        (None, "10.02", 20_000, "is large or exempt"),
    ],
)
def test_a_dark_fill_says_what_allowed_it(tsx, displayed, away, quantity, why):
    tsx.send(Away, ask=away)
    if displayed:
        tsx.sell(200, displayed)
    tsx.sell(200, "10.02", dark=True)

    assert why in why_traded(tsx.buy(quantity, "10.02").of(Trade)[-1])
