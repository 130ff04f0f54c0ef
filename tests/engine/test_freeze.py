from decimal import Decimal

import pytest

from exchange_sim.engine.commands import Amend, Cancel, Halt, Review, SetRules
from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.engine.vocabulary import DEALER, Cause, Reason, Rule
from tests.trading import Desk, trade


@pytest.fixture
def frozen():
    """A mixed lot, `held`, has bought 100 at 10.20 and stopped short of 10.21."""
    desk = Desk("alpha", freeze_percent=Decimal(2))
    desk.sell(100, "10.20")
    desk.sell(100, "10.21", id="far")
    desk.buy(250, "10.30", id="held")
    return desk


def test_the_odd_part_is_held_too_and_priced_at_the_review(frozen):
    assert frozen.open == [("far", 100, "10.21"), ("held", 150, "10.30")]
    assert frozen.send(Review, allow=True).trades == [
        trade("held", "far", 100, "10.21", Rule.TIME),
        trade("held", DEALER, 50, "10.21", Rule.ODD_LOT_DEALER),
    ]


@pytest.mark.parametrize(
    ("command", "fields", "cause", "phase"),
    [
        (Review, {"allow": False}, Cause.REVIEW, "continuous"),
        (Halt, {}, Cause.FREEZE_ENDED, "pre_open"),
    ],
)
def test_a_freeze_that_ends_any_other_way_cancels_the_held_order(frozen, command, fields, cause, phase):
    assert (frozen.send(command, **fields).cancels, frozen.book.phase) == ([("held", 150, cause)], phase)


def test_a_frozen_symbol_takes_no_order_amendment_cancel_or_new_rules(frozen):
    sent = [
        frozen.buy(100, "9.00"),
        frozen.send(Amend, id="far", quantity=200),
        frozen.send(Cancel, id="held"),
        frozen.send(SetRules, rules=RULE_SETS["tsx"]),
    ]

    assert [outcome.refusal for outcome in sent] == [Reason.WRONG_PHASE] * 4


def test_a_review_is_of_one_book_and_by_default_the_first():
    desk = Desk({"ONE": "tsx", "TWO": "tsx"}, freeze_percent=Decimal(2))
    desk.print_at("11.00", venue="TWO")

    assert desk.send(Review, allow=True).refusal == Reason.WRONG_PHASE
    assert desk.send(Review, allow=True, venue="TWO").trades == [trade("o2", "o1", 100, "11.00", Rule.TIME)]
