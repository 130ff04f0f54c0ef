"""A command counts as a public moment only if the public could have noticed it."""

import pytest
from msgspec.structs import replace

from exchange_sim.engine import commands as c
from exchange_sim.engine.matching_engine import MatchingEngine
from exchange_sim.engine.phases import Phase
from exchange_sim.engine.playback import Playback
from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.engine.symbols import Symbol
from exchange_sim.views.effects import play_event
from tests.trading import Desk, priced, restored


def order(name, side, quantity, price, **terms):
    return c.NewOrder(id=name, trader="z", side=side, quantity=quantity, **priced({"price": price, **terms}))


def is_noticed(*commands, rules=RULE_SETS["tsx"], start="continuous"):
    """Whether the last command is."""
    market = MatchingEngine({"TSX": rules}, [Symbol("XYZ")], start=start)
    for command in commands[:-1]:
        market.apply(command)
    playback = Playback(restored(market))
    events = market.apply(commands[-1])
    assert events
    assert "Rejected" not in [type(event).__name__ for event in events]
    playback.begin(commands[-1], market.now)
    return any([play_event(playback, event).public for event in events])  # noqa: C419 - every event must be played


@pytest.mark.parametrize("phase", ["pre_open", "delayed", "closed", "continuous", "frozen"])
def test_limits_are_public_only_once_the_book_has_opened(phase):
    book = Desk("tsx").book
    book.phase = Phase(phase)

    assert book.phase.limits_are_public == (phase in ("continuous", "frozen"))


def test_a_smaller_reserve_is_not_noticed_and_a_smaller_display_is():
    iceberg = order("ice", "sell", 900, "10.02", display=200)

    assert not is_noticed(iceberg, c.Amend(id="ice", quantity=500))
    assert is_noticed(iceberg, c.Amend(id="ice", quantity=100))


@pytest.mark.parametrize(("start", "noticed"), [("pre_open", False), ("continuous", True)])
def test_the_odd_part_of_a_mixed_lot_is_not_noticed_before_the_opening(start, noticed):
    assert is_noticed(order("mixed", "buy", 250, "9.90"), c.Amend(id="mixed", quantity=230), start=start) == noticed


def test_an_order_entering_the_speed_bump_is_not_noticed():
    assert not is_noticed(order("slow", "buy", 100, "9.90"), rules=replace(RULE_SETS["alpha"], delay_ms=(500, 500)))


def test_a_trade_off_the_tape_in_a_hidden_order_is_not_noticed_and_nor_is_its_correction():
    managed = {"self_trade_key": "k", "self_trade": "manage", "member": "A"}
    trade = [
        order("dark", "sell", 10_000, "10.00", dark=True, **managed),
        order("own", "buy", 10_000, "10.00", **managed),
    ]

    assert not is_noticed(*trade)
    assert not is_noticed(*trade, c.Bust(trade=-1))
