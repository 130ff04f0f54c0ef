import pytest

from exchange_sim.engine.commands import Halt, Open, SetRules
from exchange_sim.engine.vocabulary import Reason, Rule
from tests.trading import Desk, fill, rules_of


@pytest.fixture
def cme():
    return Desk("cme")


def top(desk):
    order = desk.book.bids.top_order
    return order and order.id


def test_a_better_price_that_is_too_small_for_the_status_still_ends_it():
    desk = Desk("nyse")
    first = desk.buy(100, "10.00")
    assert top(desk) == first.id

    desk.cancel(desk.buy(99, "10.01"))

    assert top(desk) is None


def test_a_new_slice_is_not_first_even_alone_at_its_price(cme):
    cme.buy(300, "10.00", display=100)

    assert [cme.sell(100, "10.00").fills[0][-1] for _ in range(2)] == [Rule.TOP_ORDER, Rule.TIME]


def test_an_amendment_that_loses_the_place_earns_it_afresh_with_a_new_maximum():
    desk = Desk(rules_of("cme", top_maximum=50))
    order = desk.buy(100, "10.00")
    desk.sell(50, "10.00")
    desk.amend(order, quantity=200)

    assert desk.sell(50, "10.00").fills == [fill(order, 50, "10.00", Rule.TOP_ORDER)]


def test_a_smaller_quantity_keeps_it_and_a_larger_one_behind_others_does_not(cme):
    order, _ = cme.buy(100, "10.00"), cme.buy(100, "10.00")
    cme.amend(order, quantity=50)
    assert top(cme) == order.id
    cme.amend(order, quantity=60)
    assert top(cme) is None


@pytest.mark.parametrize("ending", [(Halt, {}), (SetRules, {"rules": rules_of("cme", top_order=False)})])
def test_it_does_not_come_back_after_a_halt_or_a_change_of_rules(cme, ending):
    cme.buy(100, "10.00")
    cme.send(ending[0], **ending[1])
    cme.send(Open)
    cme.send(SetRules, rules=rules_of("cme"))

    assert top(cme) is None


def test_lead_makers_go_by_their_oldest_order_and_anonymous_orders_count():
    desk = Desk(rules_of("price-time", lead_makers={"L": 30, "M": 20}))
    other = desk.sell(100, "10.00")
    m, small, large = (
        desk.sell(n, "10.00", member=who, anonymous=True) for n, who in ((90, "M"), (10, "L"), (90, "L"))
    )

    assert desk.buy(100, "10.00").fills == [
        fill(m, 20, "10.00", Rule.LEAD_MAKER),
        fill(small, 10, "10.00", Rule.LEAD_MAKER),
        fill(large, 20, "10.00", Rule.LEAD_MAKER),
        fill(other, 50, "10.00", Rule.TIME),
    ]


@pytest.mark.parametrize(
    "switches",
    [{"lead_makers": {"A": 60, "B": 41}}, {"lead_makers": {"A": 0}}, {"time_percent": 101}, {"batch_ms": -1}],
)
def test_impossible_switches_are_refused(cme, switches):
    assert cme.send(SetRules, rules=rules_of("cme", **switches)).refusal == Reason.BAD_SETTING
