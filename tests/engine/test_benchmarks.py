"""The benchmarks do the work that they claim. Nothing here asserts a time."""

import pytest

from benchmarks import depth, engine, limits
from benchmarks.contenders import ExchangeSim, LightMatchingEngine
from benchmarks.order_flow import order_flow
from benchmarks.ratios import median_ratio, time_in_turns


def test_price_time_makes_the_same_trades_as_an_independent_engine():
    assert engine.count_identical_trades({"peer": LightMatchingEngine}, order_flow(5_000, seed=2)) > 500


def test_a_race_with_other_trades_is_refused():
    with pytest.raises(RuntimeError, match="differ"):
        engine.count_identical_trades({"peer": lambda: ExchangeSim("pro-rata")}, order_flow(5_000, seed=2))


@pytest.mark.parametrize("name", depth.CASES)
def test_a_depth_case_does_what_its_name_says(name, monkeypatch):
    monkeypatch.setattr(depth, "DEPTHS", (1_000, 2_000))
    monkeypatch.setattr(depth, "TURNS", 2)

    depth.measure(depth.CASES[name])


@pytest.mark.parametrize("shares", limits.POSITIONS.values())
def test_the_trader_under_limits_holds_what_the_benchmark_says(shares):
    trader = limits.Trader(40, shares)
    trader.play(list(trader.script()))

    assert trader.room.exchange.ledger.position("ann", "XYZ").shares == shares
    assert (len(trader.room.exposures("ann")), trader.refused) == (40, 2 * limits.REPEATS)


def test_sides_take_turns_to_go_first():
    done = []
    sides = {name: lambda work, name=name: done.append(f"{name}{work}") for name in "ab"}

    assert time_in_turns(sides, [1, 2], clock=lambda: len(done)) == {"a": [1, 1], "b": [1, 1]}
    assert done == ["a1", "b1", "b2", "a2"]


def test_one_noisy_turn_does_not_move_the_ratio():
    assert median_ratio([2, 4, 90], [1, 2, 3]) == 2
