"""Who holds what. Every amount is in whole ten-thousandths of a dollar, so profit is exact."""

from msgspec import Struct, field

from ..engine.events import Corrected, Event
from ..engine.trades import Trade


class Position(Struct):
    """`cash` is all that was received less all that was paid.

    `cost` is the total cost of the shares, at average cost.
    """

    shares: int = 0
    cash: int = 0
    cost: int = 0

    def trade(self, shares: int, price: int) -> None:
        """Buys (positive) or sells (negative) shares."""
        self.cash -= shares * price
        if self.shares * shares < 0:
            closed = min(abs(shares), abs(self.shares)) * (1 if shares > 0 else -1)
            self.cost -= self.cost * abs(closed) // abs(self.shares)
            self.shares += closed
            shares -= closed
        self.shares += shares
        self.cost += shares * price

    @property
    def realised(self) -> int:
        return self.cash + self.cost

    def unrealised(self, mark: int) -> int:
        return self.shares * mark - self.cost


class Ledger(Struct):
    """Positions by account, then by symbol."""

    accounts: dict[str, dict[str, Position]] = field(default_factory=dict)
    # What each account was given to start with, shares included.
    deposits: dict[str, int] = field(default_factory=dict)
    # By symbol: the other side of deposited shares and of corporate actions, so that shares and cash sum to 0.
    issuers: dict[str, Position] = field(default_factory=dict)

    def issuer(self, symbol: str) -> Position:
        return self.issuers.setdefault(symbol, Position())

    def position(self, account: str, symbol: str) -> Position:
        return self.accounts.setdefault(account, {}).setdefault(symbol, Position())

    def record(self, event: Event) -> None:
        """Records a trade, or a correction's change in shares and cash. `restating` then recalculates the costs."""
        if isinstance(event, Trade):
            self._book(event, event.quantity, event.price)
        elif isinstance(event, Corrected):
            self._book(event.trade, -event.trade.quantity, event.trade.price)
            self._book(event.trade, event.quantity, event.price)

    def transfer(self, buyer: str, seller: str, symbol: str, quantity: int, price: int) -> None:
        # When an account trades with itself, neither its position nor its average cost should change.
        if buyer != seller:
            self.position(buyer, symbol).trade(quantity, price)
            self.position(seller, symbol).trade(-quantity, price)

    def _book(self, trade: Trade, quantity: int, price: int) -> None:
        self.transfer(trade.buy.owner, trade.sell.owner, trade.symbol, quantity, price)
