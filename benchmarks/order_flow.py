"""Seeded order flow for the `engine` benchmark, as plain values that favour no engine."""

import random
from typing import NamedTuple

from exchange_sim.engine.prices import CENT, DOLLAR
from exchange_sim.engine.vocabulary import Side

MEMBERS = [f"M{number}" for number in range(10)]
LOT = 100
FIRST_MIDDLE = 50 * DOLLAR
WIDTH_IN_TICKS = 20
SIDES: tuple[tuple[Side, int], ...] = (("buy", 1), ("sell", -1))


class Operation(NamedTuple):
    """An order or, with no side, the cancel of the order with this id."""

    id: str
    side: Side | None = None
    quantity: int = 0
    price: int = 0
    member: str = ""


def order_flow(count: int, seed: int) -> list[Operation]:
    """55% limit orders round a drifting middle, 35% cancels and 10% marketable limit orders.

    A cancel names any limit order not yet cancelled. As in a real market, some come after the fill.
    """
    dice, middle = random.Random(seed), FIRST_MIDDLE
    operations: list[Operation] = []
    uncancelled: list[str] = []
    for number in range(count):
        if dice.random() < 0.01:
            middle += dice.choice((-CENT, CENT))
        kind = dice.choices(("limit", "cancel", "marketable"), (55, 35, 10))[0]
        if kind == "cancel" and uncancelled:
            operations.append(Operation(uncancelled.pop(dice.randrange(len(uncancelled)))))
            continue
        side, sign = dice.choice(SIDES)
        ticks = WIDTH_IN_TICKS if kind == "marketable" else -dice.randint(1, WIDTH_IN_TICKS)
        order = Operation(
            f"o{number}", side, dice.randint(1, 10) * LOT, middle + sign * ticks * CENT, dice.choice(MEMBERS)
        )
        operations.append(order)
        if kind != "marketable":
            uncancelled.append(order.id)
    return operations
