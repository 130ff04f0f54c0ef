import pytest

from exchange_sim.engine.vocabulary import MAKER, Reason, Rule
from tests.trading import Desk, fill


@pytest.mark.parametrize(
    ("terms", "change", "kept"),
    [
        ({}, {"price": "9.90"}, True),
        ({}, {"quantity": 400}, True),
        ({}, {"quantity": 550}, True),
        ({}, {"quantity": 600}, False),
        ({}, {"display": 100}, True),
        ({"display": 200}, {"quantity": 900}, True),
        ({"display": 200}, {"display": 100}, True),
        ({"display": 200}, {"display": 300}, False),
    ],
)
def test_only_a_larger_displayed_size_loses_the_place_at_one_price(tsx, terms, change, kept):
    first, second = tsx.buy(500, "9.90", **terms), tsx.buy(100, "9.90")
    tsx.amend(first, **change)

    assert [name for name, _ in tsx.queue("buy")] == ([first.id, second.id] if kept else [second.id, first.id])


def test_an_odd_part_that_does_not_grow_keeps_its_place(tsx):
    mixed, odd = tsx.buy(150, "9.90"), tsx.buy(50, "9.90")
    tsx.amend(mixed, quantity=240)

    assert [order.id for order in tsx.book.odd_lots[1]] == [mixed.id, odd.id]


def test_an_amended_order_is_guaranteed_like_any_incoming_one():
    tsx = Desk(mgf=599)
    ask, bid = tsx.sell(100, "10.00"), tsx.buy(300, "9.90")

    assert tsx.amend(bid, price="10.00").fills == [
        fill(ask, 100, "10.00", Rule.TIME),
        fill(MAKER, 200, "10.00", Rule.MGF),
    ]


def test_a_post_only_order_cannot_be_amended_below_its_minimum(alpha):
    assert alpha.amend(alpha.buy(500, "9.90", post_only=True), quantity=400).refusal == Reason.POST_ONLY_TOO_SMALL
