"""What can be asked of the clearing house."""

from msgspec import Struct

from ..engine.commands import Timed
from ..engine.prices import Price


class Block(Struct, frozen=True):
    symbol: str
    quantity: int


class Deposit(Timed, frozen=True, kw_only=True, tag="deposit"):
    """Cash and shares for an account to start with. They are settled at once, and are no profit."""

    account: str
    member: str | None = None
    cash: Price = 0
    shares: tuple[Block, ...] = ()


class OfAccount(Timed, frozen=True, kw_only=True):
    """What a trader may ask about their own account. In a live market the server fills in `trader`."""

    trader: str | None = None


ClearingCommand = Deposit
