import pytest

from exchange_sim.engine.commands import Distribution
from exchange_sim.engine.events import Placed
from exchange_sim.engine.prices import dollars
from exchange_sim.engine.vocabulary import Reason, Rule
from tests.trading import Desk, fill

BLOCK = {"quantity": 500_000, "price": "50.00", "accounts": 25, "largest": 250_000}


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({}, None),
        ({"price": "49.99"}, Reason.NOT_QUALIFIED),
        ({"accounts": 24}, Reason.NOT_QUALIFIED),
        ({"largest": 250_001}, Reason.NOT_QUALIFIED),
    ],
)
def test_a_distribution_qualifies_by_value_accounts_and_largest_share(tsx_2007, change, reason):
    assert tsx_2007.send(Distribution, **BLOCK | change).refusal == reason


def test_better_bids_on_any_venue_fill_even_beyond_a_fifth():
    desk = Desk({"TSX": "tsx-2007", "ALPHA": "alpha"})
    desk.buy(100, "50.00")
    better = desk.buy(150_000, "50.10", venue="ALPHA")
    block = desk.send(Distribution, **BLOCK)

    assert block.fills == [fill(better, 150_000, "50.00", Rule.DISTRIBUTION)]
    assert block.of(Placed) == [Placed(block.id, 350_000, dollars(50))]


def test_a_reserve_takes_no_part(tsx_2007):
    iceberg = tsx_2007.buy(1_000, "50.10", display=100)

    assert tsx_2007.send(Distribution, **BLOCK).fills == [fill(iceberg, 100, "50.00", Rule.DISTRIBUTION)]
