"""Prices, ticks and lots. A price is a whole number of ten-thousandths of a dollar."""

from decimal import Decimal
from typing import Annotated, NamedTuple

from msgspec import Meta

# The mark lets readers and writers turn these fields, and no other integers, into decimal text.
Price = Annotated[int, Meta(extra={"unit": "dollars"})]

DOLLAR = 10_000
CENT = 100
HALF_CENT = 50
HALF_DOLLAR = 5_000
MAX_PRICE = 1_000_000 * DOLLAR
MAX_QUANTITY = 100_000_000


def dollars(amount: str | int | Decimal) -> int:
    """The exact price of an amount in dollars: `dollars("9.90") == 99_000`."""
    numerator, denominator = Decimal(amount).as_integer_ratio()
    price, remainder = divmod(numerator * DOLLAR, denominator)
    if remainder:
        raise ValueError(f"{amount} has more than four decimals")
    return price


def decimal_text(price: int) -> str:
    """Two decimals, or as many more as the price needs: 9.90, 0.485."""
    whole, fraction = divmod(abs(price), DOLLAR)
    decimals = f"{fraction:04d}".rstrip("0").ljust(2, "0")
    return f"{'-' if price < 0 else ''}{whole}.{decimals}"


def standard_board_lot(previous_close: int) -> int:
    if previous_close < 10 * CENT:
        return 1_000
    return 500 if previous_close < DOLLAR else 100


class Quote(NamedTuple):
    bid: int | None = None
    ask: int | None = None

    def facing(self, sign: int) -> int | None:
        """The price that a buy (+1) or a sell (-1) would trade with."""
        return self.ask if sign > 0 else self.bid

    def best_with(self, other: "Quote") -> "Quote":
        """The better of two quotes, side by side."""
        return Quote(tighter(-1, self.bid, other.bid), tighter(1, self.ask, other.ask))

    @property
    def spread(self) -> int | None:
        return None if self.bid is None or self.ask is None else self.ask - self.bid

    @property
    def locked_or_crossed(self) -> bool:
        return self.bid is not None and self.ask is not None and self.bid >= self.ask


NO_QUOTE = Quote()


def within(sign: int, price: int, limit: int | None) -> bool:
    """Whether a buy (+1) or a sell (-1) with this limit may trade at this price."""
    return limit is None or sign * price <= sign * limit


def tighter(sign: int, one: int | None, other: int | None) -> int | None:
    """The lower of two prices for a buy, the higher for a sell. None is no price."""
    if one is None:
        return other
    return one if within(sign, one, other) else other
