"""Options and futures: what a contract delivers, and who holds it."""

import datetime as dt
from collections.abc import Mapping

from msgspec import Struct, field

from ..engine.prices import Price
from .commands import Block, ContractKind


class Terms(Struct, frozen=True):
    """One contract: `strike` times `multiplier` is paid for `shares`, `cash` and `others`.

    A future has no strike. For one, `strike` holds the price agreed for delivery.
    """

    symbol: str
    kind: ContractKind
    strike: Price
    multiplier: int = 100
    shares: int = 100
    cash: Price = 0
    others: tuple[Block, ...] = ()

    @property
    def securities(self) -> dict[str, int]:
        blocks = (Block(self.symbol, self.shares), *self.others)
        return {block.symbol: block.quantity for block in blocks if block.quantity}

    @property
    def sign(self) -> int:
        """+1 if the long side takes delivery, -1 if it delivers."""
        return -1 if self.kind == "put" else 1

    def exercise_value(self, prices: Mapping[str, int]) -> int:
        """Returns what the long side gains by delivery at these prices, which is negative out of the money."""
        deliverable = self.cash + sum(shares * prices[symbol] for symbol, shares in self.securities.items())
        return self.sign * (deliverable - self.strike * self.multiplier)

    def payoff(self, prices: Mapping[str, int]) -> int:
        value = self.exercise_value(prices)
        return value if self.kind == "future" else max(value, 0)


class Series(Struct):
    terms: Terms
    expires: dt.date | None = None
    expired: bool = False
    # Each account's contracts, positive if long and negative if short. They sum to 0.
    positions: dict[str, int] = field(default_factory=dict)

    @property
    def open_interest(self) -> int:
        return sum(contracts for contracts in self.positions.values() if contracts > 0)

    def add(self, account: str, contracts: int) -> None:
        self.positions[account] = self.positions.get(account, 0) + contracts
        if not self.positions[account]:
            del self.positions[account]
