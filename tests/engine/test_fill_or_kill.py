from decimal import Decimal

import pytest

from exchange_sim.engine.commands import Away
from exchange_sim.engine.vocabulary import MAKER, Cause, Rule
from tests.trading import Desk, fill

KEY = {"member": "A", "self_trade_key": "k"}
ASKS = KEY | {"self_trade": "decrement"}


def test_it_counts_the_guarantee():
    tsx = Desk(mgf=599)
    ask = tsx.sell(100, "10.00")

    assert tsx.buy(300, "10.00", duration="fok").fills == [
        fill(ask, 100, "10.00", Rule.TIME),
        fill(MAKER, 200, "10.00", Rule.MGF),
    ]


def test_it_is_killed_rather_than_freeze_the_symbol():
    alpha = Desk("alpha", freeze_percent=Decimal(2))
    alpha.sell(100, "10.20")
    alpha.sell(100, "10.21")
    order = alpha.buy(200, "10.21", duration="fok")

    assert (order.cancels, alpha.book.phase) == ([(order.id, 200, Cause.FOK)], "continuous")


def test_a_killed_order_cancels_no_older_one(alpha):
    own, other = alpha.sell(100, "10.00", **ASKS), alpha.sell(100, "10.00")
    alpha.buy(200, "10.00", duration="fok", self_trade="cancel_oldest", **KEY)

    assert alpha.queue("sell") == [(own.id, 100), (other.id, 100)]


@pytest.mark.parametrize("instruction", ["cancel_newest", "cancel_oldest", "decrement"])
def test_it_counts_the_odd_part_of_an_own_order_whose_lots_it_never_meets(alpha, instruction):
    own = alpha.sell(150, "10.00", **ASKS)
    alpha.send(Away, bid="10.00")
    order = alpha.buy(50, "10.00", duration="fok", self_trade=instruction, **KEY)

    assert order.fills == [fill(own, 50, "10.00", Rule.ODD_LOT_BOOK)]


def test_it_does_not_count_the_odd_part_of_an_order_that_it_would_cancel(alpha):
    alpha.sell(150, "10.00", **ASKS)
    alpha.sell(100, "10.00")
    alpha.send(Away, bid="10.00")
    order = alpha.buy(150, "10.00", duration="fok", self_trade="cancel_oldest", **KEY)

    assert (order.fills, order.cancels) == ([], [(order.id, 150, Cause.FOK)])
