import pytest

from exchange_sim.engine.commands import Close, Cross, Leg, ListSymbol
from exchange_sim.engine.prices import dollars
from exchange_sim.engine.symbols import Symbol
from exchange_sim.engine.vocabulary import Reason, Rule
from tests.trading import Desk, trade


@pytest.mark.parametrize(
    ("bid", "ask", "price", "reason"),
    [
        ("10.00", "10.20", "9.50", None),
        ("10.00", "10.20", "9.49", Reason.OUTSIDE_QUOTE),
        ("10.00", "10.20", "10.71", None),
        ("10.00", "10.20", "10.72", Reason.OUTSIDE_QUOTE),
        ("1.00", "1.02", "0.90", None),
        ("1.00", "1.02", "0.89", Reason.OUTSIDE_QUOTE),
        ("1.00", "1.02", "1.12", None),
        ("1.00", "1.02", "1.13", Reason.OUTSIDE_QUOTE),
    ],
)
def test_a_designated_trade_may_lie_five_percent_or_ten_ticks_outside_the_quote(tsx, bid, ask, price, reason):
    tsx.quote(bid, ask)
    cross = tsx.send(Cross, quantity=100, price=price, kind="designated")

    assert (cross.refusal, tsx.book.last_sale) == (reason, None if reason else dollars(price))


@pytest.mark.parametrize(("kind", "reason"), [("basis", None), ("vwap", None), ("special_session", Reason.OFF_TICK)])
def test_only_basis_and_vwap_crosses_may_lie_between_ticks(tsx, kind, reason):
    assert tsx.send(Cross, quantity=100, price="10.0012", kind=kind).refusal == reason


def test_interference_takes_neither_a_reserve_nor_an_anonymous_order(tsx):
    tsx.sell(100, "10.00", member="C", anonymous=True)
    iceberg = tsx.sell(900, "10.00", member="C", display=200)
    cross = tsx.send(Cross, member="C", quantity=550, price="10.00")

    assert cross.trades == [
        trade(cross, iceberg, 200, "10.00", Rule.CROSS_INTERFERENCE),
        trade(cross, cross, 350, "10.00", Rule.CROSS),
    ]


@pytest.mark.parametrize(
    ("member", "ask", "side", "yielded"),
    [
        ("C", "20.00", "buy", 400),
        ("C", "19.99", "buy", 400),
        ("C", "20.01", "buy", 0),
        ("A", "20.00", "buy", 0),
        ("C", "20.00", "sell", 0),
    ],
)
def test_a_contingent_cross_yields_as_far_as_the_members_orders_fill_both_legs(tsx, member, ask, side, yielded):
    tsx.send(ListSymbol, settings=Symbol("ABC", dollars(20)))
    tsx.sell(200, ask, symbol="ABC", member=member)
    bid = tsx.buy(1_000, "10.00", member="C")
    leg = Leg("ABC", side, 500, dollars(20))
    cross = tsx.send(Cross, member="C", quantity=1_000, price="10.00", kind="contingent", related=leg)

    interference = [trade(bid, cross, yielded, "10.00", Rule.CROSS_INTERFERENCE)] if yielded else []
    assert cross.trades == [*interference, trade(cross, cross, 1_000 - yielded, "10.00", Rule.CROSS)]


def test_a_cross_needs_continuous_trading():
    assert Desk(start="pre_open").send(Cross, quantity=100, price="10.00").refusal == Reason.WRONG_PHASE


@pytest.mark.parametrize("bypass", [False, True])
def test_with_no_sale_the_special_session_is_at_the_previous_close_even_for_a_bypass(tsx, bypass):
    def refusal(price):
        return tsx.send(Cross, quantity=100, price=price, kind="special_session", bypass=bypass).refusal

    assert refusal("10.00") == Reason.WRONG_PHASE
    tsx.send(Close)
    assert (refusal("10.01"), refusal("10.00")) == (Reason.OUTSIDE_QUOTE, None)
