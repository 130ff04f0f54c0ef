import pytest

from exchange_sim.engine.commands import Amend, Away, Halt, Intent
from exchange_sim.engine.vocabulary import DEALER, Reason, Rule
from tests.trading import Desk, fill, rules_of


@pytest.fixture
def atx(tsx_2007):
    tsx_2007.buy(500, "10.00")
    tsx_2007.sell(500, "10.02", id="ask")
    tsx_2007.send(Intent, id="intent", side="sell", quantity=130)
    return tsx_2007


def test_the_rest_of_an_order_is_split_into_lots_anew(atx):
    assert atx.buy(300, "10.02", atx=True).fills == [
        fill("intent", 130, "10.015", Rule.ATX_TIME),
        fill("ask", 100, "10.02", Rule.TIME),
        fill(DEALER, 70, "10.02", Rule.ODD_LOT_DEALER),
    ]


def test_no_intent_matches_beyond_the_orders_limit(atx):
    assert atx.buy(100, "10.01", atx=True).fills == []


def test_no_intent_matches_outside_the_own_quote():
    desk = Desk(rules_of("tsx-2007", protected=False))
    desk.buy(100, "10.02")
    desk.send(Away, bid="10.00", ask="10.02")
    desk.send(Intent, side="sell", quantity=100)

    assert desk.buy(100, "10.02", atx=True).fills == []


def test_an_amended_intent_stays_an_intent_and_takes_no_price(atx):
    assert atx.send(Amend, id="intent", price="10.00").refusal == Reason.BAD_ORDER
    atx.send(Amend, id="intent", quantity=5_000)
    assert atx.buy(100, "10.02", atx=True).fills == [fill("intent", 100, "10.015", Rule.ATX_BLOCK)]


def test_an_intent_may_enter_during_a_halt_but_matches_nothing(atx):
    atx.send(Halt)
    intent = atx.send(Intent, side="buy", quantity=100, active=True)

    assert (intent.refusal, intent.fills) == (None, [])


def test_an_intent_may_enter_a_pre_open_that_takes_no_orders():
    desk = Desk("tsx-2007", start="pre_open", auction=False)

    assert desk.buy(100, "10.00").refusal == Reason.WRONG_PHASE
    assert desk.send(Intent, side="buy", quantity=100).refusal is None
