import pytest

from exchange_sim.engine.commands import Open
from exchange_sim.engine.events import Triggered
from exchange_sim.engine.trades import Trade
from exchange_sim.engine.vocabulary import Cause, Rule
from tests.trading import Desk, fill, rules_of, trade

KEY = {"member": "A", "self_trade_key": "k"}
ASKS = KEY | {"self_trade": "cancel_newest"}


@pytest.mark.parametrize(
    "resting", [{"member": "B", "self_trade_key": "k"}, {"member": "A", "self_trade_key": "j"}, {"member": "A"}]
)
def test_prevention_needs_the_same_member_and_the_same_key(plain, resting):
    ask = plain.sell(100, "10.00", **resting)

    assert plain.buy(100, "10.00", self_trade="cancel_newest", **KEY).fills == [fill(ask, 100, "10.00", Rule.TIME)]


def test_a_decremented_incoming_order_goes_on_with_what_is_left(plain):
    own, other = plain.sell(300, "10.00", display=100, **ASKS), plain.sell(500, "10.00")
    order = plain.buy(500, "10.00", self_trade="decrement", **KEY)

    assert order.cancels == [(own.id, 300, Cause.SELF_TRADE_DECREMENT), (order.id, 300, Cause.SELF_TRADE_DECREMENT)]
    assert order.fills == [fill(other, 200, "10.00", Rule.TIME)]


def test_pro_rata_settles_self_trades_before_it_shares():
    desk = Desk("pro-rata")
    other, own = desk.sell(100, "10.00"), desk.sell(100, "10.00", **ASKS)
    order = desk.buy(100, "10.00", self_trade="cancel_oldest", **KEY)

    assert (order.cancels, order.fills) == (
        [(own.id, 100, Cause.SELF_TRADE_OLDEST)],
        [fill(other, 100, "10.00", Rule.PRO_RATA)],
    )


def test_under_pro_rata_not_even_broker_priority_trades_before_the_self_trades_are_settled():
    desk = Desk(rules_of("pro-rata", broker_priority=True))
    desk.sell(100, "10.00", member="A")
    desk.sell(100, "10.00", **KEY)
    order = desk.buy(100, "10.00", self_trade="cancel_newest", **KEY)

    assert (order.fills, order.cancels) == ([], [(order.id, 100, Cause.SELF_TRADE_NEWEST)])


def test_a_managed_self_trade_triggers_no_stop_and_leaves_no_gap_on_the_tape(plain):
    plain.buy(100, "9.00", stop="10.00")
    managed = plain.print_at("10.00", self_trade="manage", **KEY)

    assert managed.of(Triggered) == []
    assert [sale.number for sale in managed.of(Trade) + plain.print_at("10.00").of(Trade)] == [-1, 1]


def test_the_auction_prevents_no_self_trade():
    desk = Desk(start="pre_open")
    bid, ask = desk.quote("10.00", "10.00", self_trade="cancel_newest", **KEY)

    assert desk.send(Open).trades == [trade(bid, ask, 100, "10.00", Rule.OPENING)]


@pytest.mark.parametrize("rules", ["price-time", "pro-rata"])
@pytest.mark.parametrize("resting", [None, "manage"])
@pytest.mark.parametrize("instruction", ["cancel_oldest", "decrement"])
def test_a_resting_order_that_asked_for_no_prevention_simply_trades_in_public(rules, resting, instruction):
    desk = Desk(rules)
    desk.sell(100, "10.00", self_trade=resting, **KEY)
    order = desk.buy(100, "10.00", self_trade=instruction, **KEY)

    assert (order.cancels, [sale.public for sale in order.of(Trade)]) == ([], [True])
