"""The records that the client and the library return, and the error that they raise."""

from decimal import Decimal
from typing import Any, Literal

import msgspec
from msgspec import Struct

Amount = str | Decimal | int
Record = dict[str, Any]


class RefusedError(Exception):
    """The rules refuse a command, or it is malformed. `reason` is for programs and `why` for people."""

    def __init__(self, reason: str, why: str, field: str = "") -> None:
        super().__init__(reason, why, field)
        self.reason = reason
        self.why = why
        self.field = field

    def __str__(self) -> str:
        return self.why


class Order(Struct, frozen=True, kw_only=True):
    """An order as it stood when it was read. A cross has no `side`."""

    id: str
    symbol: str
    venue: str
    side: Literal["buy", "sell"] | None = None
    quantity: int
    price: Decimal | None
    status: Literal["open", "filled", "cancelled", "rejected"]
    filled: int
    open: int
    average_price: Decimal | None
    why: str | None


def as_order(answer: Record) -> Order:
    return msgspec.convert(answer, Order)
