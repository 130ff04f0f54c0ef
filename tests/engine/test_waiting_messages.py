"""Long Life locks and batches, alone and behind a speed bump."""

import pytest

from exchange_sim.engine import commands as c
from exchange_sim.engine.events import BatchHeld, Delayed, Rejected
from exchange_sim.engine.trades import Trade
from exchange_sim.engine.vocabulary import Cause, Reason
from tests.trading import Desk, priced, rules_of


def order(at, name, side, price, quantity=100, **terms):
    return c.NewOrder(at=at, id=name, side=side, quantity=quantity, **priced({"price": price, **terms}))


def waits(market, *commands):
    events = [event for command in (*commands, c.Wait(at=60_000)) for event in market.apply(command)]
    return [(event.delay, event.until) for event in events if isinstance(event, Delayed)]


@pytest.mark.parametrize(("sent", "takes_effect"), [(200, 1_105), (1_100, 1_105), (3_000, 3_005)])
def test_a_change_to_a_long_life_order_waits_for_its_first_second_and_5_ms_more(sent, takes_effect):
    commands = order(100, "a", "buy", "9.90", long_life=True), c.Amend(at=sent, id="a", quantity=200)

    assert waits(Desk("tsx-2024").market, *commands) == [("long_life", takes_effect)]


def test_an_amendment_does_not_start_the_first_second_again():
    commands = order(0, "a", "buy", "9.90", long_life=True), c.Amend(at=2_000, id="a", price=98_000)

    assert waits(Desk("tsx-2024").market, *commands, c.Cancel(at=2_100, id="a"))[-1] == ("long_life", 2_105)


def test_a_message_waits_in_the_speed_bump_first_and_then_for_the_next_batch():
    market = Desk(rules_of("batch", delay_ms=(300, 300))).market

    assert waits(market, order(700, "a", "buy", "9.90")) == [("speed_bump", 1_000), ("batch", 2_000)]
    assert list(market.orders) == ["a"]


def test_a_waiting_order_can_be_cancelled_in_its_own_batch():
    market = Desk("batch").market
    waits(market, order(1, "a", "buy", "10.00"), order(2, "b", "sell", "10.00"), c.Cancel(at=3, id="a"))

    assert (list(market.orders), market.book().volume) == (["b"], 0)


@pytest.mark.parametrize(("journalled", "at_once"), [(False, False), (True, True)])
def test_only_a_live_market_checks_a_waiting_order_at_once(journalled, at_once):
    events = Desk("batch", journalled=journalled).market.apply(order(1, "a", "buy", "9.901"))

    assert isinstance(events[0], Rejected) == at_once


def test_the_orders_of_one_pre_open_are_one_batch():
    desk = Desk("batch", start="pre_open")
    desk.sell(100, "10.00")
    desk.sell(300, "10.00")
    desk.send(c.Open)
    desk.sell(500, "10.00")

    assert [sale.quantity for sale in desk.buy(200, "10.00").of(Trade)] == [50, 150]


def test_a_batch_tells_of_its_curves_before_it_trades():
    desk = Desk("batch")
    desk.sell(100, "10.00")
    desk.sell(100, "10.10")
    [held] = desk.buy(300, "10.04").of(BatchHeld)

    assert (held.price, held.volume, [point.shares for point in held.asks]) == (100_400, 100, [100, 200])
    assert desk.book.last_batch == held


def test_orders_that_a_batch_does_not_know_are_cancelled_when_batches_begin():
    desk = Desk("price-time")
    plain, iceberg, stop = desk.buy(100, "9.90"), desk.buy(300, "9.90", display=100), desk.buy(100, stop="11.00")
    changed = desk.send(c.SetRules, rules=rules_of("batch"))

    assert changed.cancels == [(iceberg.id, 300, Cause.RULES_CHANGED), (stop.id, 100, Cause.RULES_CHANGED)]
    assert desk.amend(plain, quantity=300, display=100).refusal == Reason.NOT_SUPPORTED
