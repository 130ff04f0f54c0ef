import pytest

from exchange_sim.engine import opening_price
from exchange_sim.engine.commands import Open
from exchange_sim.engine.prices import dollars
from exchange_sim.engine.vocabulary import DEALER, Cause, Reason, Rule
from tests.trading import Desk, trade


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

    assert opening_price.calculate(desk.book).price == dollars("10.01")


def test_the_member_decides_who_is_paired_but_not_who_is_filled(pre_open):
    a, b, _ = (pre_open.buy(100, "10.00", member=member) for member in "ABC")
    from_c, from_a = (pre_open.sell(100, "10.00", member=member) for member in "CA")

    assert pre_open.send(Open).trades == [
        trade(a, from_a, 100, "10.00", Rule.OPENING),
        trade(b, from_c, 100, "10.00", Rule.OPENING),
    ]


def test_the_auction_repeats_while_a_reserve_leaves_the_book_crossed(pre_open):
    iceberg, at_price = pre_open.buy(500, "10.02", display=100), pre_open.buy(300, "10.00")
    first, second = pre_open.sell(500, "10.00"), pre_open.sell(400, "10.01")

    assert pre_open.send(Open).trades == [
        trade(iceberg, first, 200, "10.00", Rule.OPENING),
        trade(at_price, first, 300, "10.00", Rule.OPENING),
        trade(iceberg, second, 300, "10.01", Rule.OPENING),
    ]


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
