"""Whether an order under the risk limits costs more for a trader who has many orders open."""

import statistics
from collections.abc import Iterator
from itertools import count

from exchange_sim.classroom.classroom import Classroom
from exchange_sim.classroom.commands import AnyCommand, Enrol, SetFees, SetLimits, SetRound
from exchange_sim.engine.commands import Amend, Cancel, NewOrder
from exchange_sim.engine.events import Rejected
from exchange_sim.engine.matching_engine import MatchingEngine
from exchange_sim.engine.prices import CENT, DOLLAR
from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.engine.symbols import Symbol
from exchange_sim.engine.vocabulary import Side

from .order_flow import LOT
from .ratios import median_ratio, time_in_turns

OPEN_ORDERS = (5, 1_000)
TURNS = 21
REPEATS = 50
PRICE = 50 * DOLLAR
LIMITS = SetLimits(cash=True, gross=500_000, net=500_000, order_size=1_000_000)
# The shares that the trader holds, since a long and a short position are checked in different ways.
POSITIONS = {"flat": 0, "long": 10_000, "short": -10_000}


class Trader:
    """Half of the open orders are bids and half are offers, each at a price of its own."""

    def __init__(self, open_orders: int, shares: int) -> None:
        self.room = Classroom.around(MatchingEngine({"TSX": RULE_SETS["tsx"]}, [Symbol("XYZ", PRICE)]))
        self.ids, self.refused = count(), 0
        self.play([SetRound(cash=100_000_000 * DOLLAR), SetFees(taker=30), LIMITS, Enrol(account="ann", member="A")])
        if shares:
            side: Side = "buy" if shares > 0 else "sell"
            other: Side = "sell" if shares > 0 else "buy"
            self.play([self.order(other, 0, abs(shares), "bot:x"), self.order(side, 0, abs(shares))])
        self.play([self.order("buy" if number % 2 else "sell", 2 + number // 2) for number in range(open_orders)])
        if self.refused or len(self.room.exposures("ann")) != open_orders:
            raise RuntimeError("The trader's orders were not all booked.")

    def order(self, side: Side, ticks_away: int, quantity: int = LOT, trader: str = "ann") -> NewOrder:
        price = PRICE + ticks_away * (CENT if side == "sell" else -CENT)
        return NewOrder(id=f"o{next(self.ids)}", side=side, quantity=quantity, price=price, trader=trader)

    def script(self) -> Iterator[AnyCommand]:
        """On each side, an order that is entered, amended and cancelled, and one that the limits refuse."""
        sides: tuple[Side, ...] = ("buy", "sell")
        for side in sides * REPEATS:
            yield (order := self.order(side, 1))
            yield Amend(id=order.id, quantity=2 * LOT, trader="ann")
            yield Cancel(id=order.id, trader="ann")
            yield self.order(side, 1, 600_000)

    def play(self, commands: list[AnyCommand]) -> None:
        for command in commands:
            self.refused += isinstance(self.room.apply(command)[-1], Rejected)


def run() -> dict[str, object]:
    figures = {name: measure(shares) for name, shares in POSITIONS.items()}
    return {
        "open_orders": OPEN_ORDERS,
        "worst_ratio": max(ratio for ratio, _ in figures.values()),
        "ratios": {name: ratio for name, (ratio, _) in figures.items()},
        "microseconds": {name: costs for name, (_, costs) in figures.items()},
    }


def measure(shares: int) -> tuple[float, list[float]]:
    """The cost with many orders over the cost with few, and the microseconds that a command takes with each."""
    few, many = traders = [Trader(open_orders, shares) for open_orders in OPEN_ORDERS]
    scripts = ((list(few.script()), list(many.script())) for _ in range(TURNS))
    seconds = time_in_turns({"few": lambda two: few.play(two[0]), "many": lambda two: many.play(two[1])}, scripts)
    if any(trader.refused != 2 * REPEATS * TURNS for trader in traders):
        raise RuntimeError("The limits did not refuse what they should.")
    each = [round(statistics.median(turns) / (8 * REPEATS) * 1e6, 1) for turns in seconds.values()]
    return median_ratio(seconds["many"], seconds["few"]), each
