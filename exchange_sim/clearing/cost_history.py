"""What is needed, beside a symbol's trades, to work out its positions' average costs again."""

from msgspec import Struct, field

from ..engine.prices import Price


class Amount(Struct, frozen=True):
    account: str
    amount: Price


class Move(Struct, frozen=True, omit_defaults=True):
    """Shares that an account got (or, below 0, gave) off the exchange, after this many private and public trades.

    A deposit has `sale`: the number of the trade whose price it was valued at, or 0 for the previous close.
    """

    account: str
    shares: int
    price: Price
    private: int = 0
    public: int = 0
    sale: int | None = None

    def comes_after(self, trade: int) -> bool:
        return -self.private <= trade <= self.public


class CostHistory(Struct):
    """One symbol's costs when its trades last became final, and the moves since. It does not grow with trading.

    `since` has the numbers of the last private and the last public trade that `costs` include.
    """

    since: tuple[int, int] = (0, 0)
    costs: list[Amount] = field(default_factory=list)
    moves: list[Move] = field(default_factory=list)

    def includes(self, trade: int) -> bool:
        return self.since[0] <= trade <= self.since[1]
