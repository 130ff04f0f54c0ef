"""The running totals that the limits read must always say what the orders themselves say."""

import random
from collections import Counter

import pytest

from exchange_sim.classroom import commands as cc
from exchange_sim.classroom import exposures
from exchange_sim.classroom.classroom import Classroom
from exchange_sim.clearing.commands import Dividend, Split
from exchange_sim.engine.prices import dollars
from tests.classroom.test_cash_limit import with_cash
from tests.random_trading import MEMBERS, random_commands, random_market


def added_up(orders):
    shares = Counter()
    for one in orders:
        shares[one.symbol, one.sign, one.price, one.fee] += one.quantity
    return +shares


def from_totals(totals):
    shares = Counter()
    for side in totals.sides.values():
        prices = list(side.by_price())
        assert prices == sorted(prices, reverse=side.sign > 0)
        assert side.quantity == sum(quantity for _, _, quantity in prices)
        assert side.value == sum(price * quantity for price, _, quantity in prices)
        assert side.fees == sum(fee * quantity for _, fee, quantity in prices)
        shares.update({(side.symbol, side.sign, price, fee): quantity for price, fee, quantity in prices if quantity})
    return shares


@pytest.mark.parametrize("seed", range(12))
def test_the_totals_follow_every_kind_of_command(seed):
    room, dice = Classroom.around(random_market(seed)), random.Random(seed)
    room.apply(cc.SetFees(taker=30))
    seen = 0
    for command in random_commands(room.engine, seed, 200):
        room.apply(command)
        if dice.random() < 0.02:
            room.apply(dice.choice([Split(symbol="XYZ", new=2), Dividend(symbol="XYZ", amount=dollars("0.05"))]))
        for account in MEMBERS:
            orders = room.exposures(account)
            assert from_totals(room._admission.totals(account)) == added_up(orders), command
            seen += len(orders)
    assert seen


def test_a_limit_check_reads_none_of_the_resting_limit_orders(monkeypatch):
    room = with_cash(1_000_000, cc.SetLimits(cash=True, gross=50_000, net=50_000), shares=200)
    for cents in range(50):
        assert room.order("buy", 100, f"9.{cents:02}") is None
        assert room.order("sell", 100, f"11.{cents:02}") is None
    made = []
    monkeypatch.setattr(
        exposures, "Exposure", lambda *fields, real=exposures.Exposure: made.append(fields[0]) or real(*fields)
    )

    assert room.order("buy", 100, "9.00", id="within") is None
    assert "50,000" in room.order("sell", 49_000, "12.00", id="beyond")
    assert made == ["within", "beyond"]
