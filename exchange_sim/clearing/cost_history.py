"""The records that are needed, besides a symbol's trades, to recalculate its positions' average costs."""

from msgspec import Struct, field

from ..engine.prices import Price


class Amount(Struct, frozen=True):
    account: str
    amount: Price


class Move(Struct, frozen=True, omit_defaults=True):
    """A change in an account's shares off the exchange, made after this many `private` and `public` trades.

    For a deposit, `sale` is the number of the trade whose price valued it, or 0 if the previous close did.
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
    """A symbol's costs when its trades last became final, and the moves since then. It does not grow with trading.

    `since` has the numbers of the last private and the last public trade that `costs` include.
    """

    since: tuple[int, int] = (0, 0)
    costs: list[Amount] = field(default_factory=list)
    moves: list[Move] = field(default_factory=list)

    def includes(self, trade: int) -> bool:
        return self.since[0] <= trade <= self.since[1]
