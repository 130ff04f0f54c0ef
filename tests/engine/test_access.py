from decimal import Decimal

import pytest

from exchange_sim.engine.commands import Connect, Cross, Disconnect, Reinstate, Suspend
from exchange_sim.engine.vocabulary import Cause, Reason
from tests.trading import Desk

ANN = {"member": "A", "trader": "ann"}


@pytest.mark.parametrize("who", [{"member": "A"}, {"trader": "ann"}])
def test_the_suspended_can_only_cancel_until_reinstated(tsx, who):
    order = tsx.buy(100, "9.90", **ANN)
    tsx.send(Suspend, **who)
    sent = [
        tsx.buy(100, "9.90", **ANN),
        tsx.amend(order, quantity=200),
        tsx.send(Cross, quantity=100, price="10.00", **ANN),
        tsx.cancel(order),
    ]
    tsx.send(Reinstate, **who)

    assert [outcome.refusal for outcome in sent] == [Reason.SUSPENDED] * 3 + [None]
    assert tsx.buy(100, "9.90", **ANN).refusal is None


def test_a_suspension_may_cancel_the_traders_orders_and_no_one_elses(tsx):
    order, stop = tsx.buy(100, "9.90", duration="gtc", **ANN), tsx.buy(100, stop="11.00", **ANN)
    tsx.buy(100, "9.90", member="A", trader="amy")
    tsx.buy(100, "9.90")

    assert tsx.send(Suspend, trader="ann", cancel=True).cancels == [
        (order.id, 100, Cause.SUSPENDED),
        (stop.id, 100, Cause.SUSPENDED),
    ]


def test_a_suspension_must_name_somebody(tsx):
    assert tsx.send(Suspend).refusal == Reason.BAD_SETTING


def test_a_lost_connection_cancels_its_day_orders_and_is_blocked_until_reopened(tsx):
    tsx.send(Connect, connection="laptop")
    day = tsx.buy(100, "9.90", connection="laptop")
    tsx.buy(100, "9.90", connection="laptop", duration="gtc")
    tsx.buy(100, "9.90", connection="phone")

    assert tsx.send(Disconnect, connection="laptop").cancels == [(day.id, 100, Cause.DISCONNECTED)]
    assert tsx.buy(100, "9.90", connection="laptop").refusal == Reason.DISCONNECTED
    tsx.send(Connect, connection="laptop")
    assert tsx.buy(100, "9.90", connection="laptop").refusal is None


def test_a_lost_connection_does_nothing_unless_the_trader_chose_it(tsx):
    tsx.send(Connect, connection="laptop", cancel_on_disconnect=False)
    tsx.buy(100, "9.90", connection="laptop")

    assert tsx.send(Disconnect, connection="laptop").events == []


def test_an_amendment_is_judged_by_the_connection_that_brings_it(tsx):
    tsx.send(Connect, connection="laptop")
    by_laptop, by_phone = (tsx.buy(100, "9.90", connection=name, duration="gtc") for name in ("laptop", "phone"))
    tsx.send(Disconnect, connection="laptop")

    assert tsx.amend(by_laptop, quantity=200, connection="phone").refusal is None
    assert tsx.amend(by_phone, quantity=200, connection="laptop").refusal == Reason.DISCONNECTED


def test_a_lost_connection_cancels_nothing_in_a_frozen_symbol():
    desk = Desk(freeze_percent=Decimal(2))
    desk.send(Connect, connection="laptop")
    desk.print_at("11.00", connection="laptop")

    assert (desk.book.phase, desk.send(Disconnect, connection="laptop").cancels) == ("frozen", [])
