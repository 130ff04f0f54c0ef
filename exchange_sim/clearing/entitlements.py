"""What one share becomes in a corporate action."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from ..engine.prices import MAX_PRICE
from ..engine.symbols import check_name
from . import commands as c
from .refusals import check_amount, check_count, refusal

MOST_IN_RATIO = 10_000
MOST_PERCENT = 1_000


def nearest(amount: Fraction | int) -> int:
    """Rounds to a whole number, with halves away from zero, so that long and short positions round alike."""
    whole = (2 * abs(amount.numerator) + amount.denominator) // (2 * amount.denominator)
    return whole if amount >= 0 else -whole


class Proceeds(NamedTuple):
    shares: int
    others: int
    cash: int


class Entitlement(NamedTuple):
    """One share becomes `kept` shares, `cash`, and `received` shares of `other`, each worth `other_price`."""

    kept: Fraction = Fraction(1)
    cash: int = 0
    other: str | None = None
    received: Fraction = Fraction(0)
    other_price: int = 0

    @property
    def handed_out(self) -> Fraction:
        return self.cash + self.received * self.other_price

    def price_after(self, before: int) -> int:
        """Returns the price at which a holder neither gains nor loses. After a merger, it is the value of the deal."""
        return nearest((before - self.handed_out) / self.kept if self.kept else self.handed_out)

    def on(self, shares: int, price_after: int) -> Proceeds:
        """Returns what a position receives, with fractions of a share as cash. A short position owes the same."""
        kept, received = shares * self.kept, shares * self.received
        in_lieu = (kept - int(kept)) * price_after + (received - int(received)) * self.other_price
        return Proceeds(int(kept), int(received), shares * self.cash + nearest(in_lieu))

    def check_against(self, price: int, field: str) -> None:
        if not 0 < self.price_after(price) <= MAX_PRICE:
            raise refusal(field, "price_after")


UNCHANGED = Entitlement()


def entitlement_of(action: c.CorporateAction, symbol: str, prices: Mapping[str, int]) -> Entitlement:
    """Returns what one share becomes. Refuses terms that are impossible at the listed symbols' `prices`."""
    match action:
        case c.Split():
            field, entitlement = "new", Entitlement(_ratio(action))
            if action.new == action.old:
                raise refusal("new", "one_for_one")
        case c.StockDividend(percent=percent):
            if not (percent.is_finite() and 0 < percent <= MOST_PERCENT):
                raise refusal("percent", "percent", most=MOST_PERCENT)
            field, entitlement = "percent", Entitlement(1 + Fraction(percent) / 100)
        case c.Dividend() | c.Rights() | c.CashMerger():
            check_amount(action.amount, "amount")
            kept = Fraction(0 if isinstance(action, c.CashMerger) else 1)
            field, entitlement = "amount", Entitlement(kept, action.amount)
        case c.SpinOff():
            price = _price_of_other(action, symbol, prices)
            field, entitlement = "new", Entitlement(Fraction(1), 0, action.into, _ratio(action), price)
        case c.ShareMerger():
            if action.amount:
                check_amount(action.amount, "amount")
            price = _price_of_other(action, symbol, prices)
            field, entitlement = "new", Entitlement(Fraction(0), action.amount, action.into, _ratio(action), price)
        case _:
            return UNCHANGED
    entitlement.check_against(prices[symbol], field)
    return entitlement


def _ratio(action: c.Split | c.SpinOff | c.ShareMerger) -> Fraction:
    check_count(action.new, "new", MOST_IN_RATIO)
    check_count(action.old, "old", MOST_IN_RATIO)
    return Fraction(action.new, action.old)


def _price_of_other(action: c.SpinOff | c.ShareMerger, symbol: str, prices: Mapping[str, int]) -> int:
    check_name(action.into, "into")
    if action.into == symbol:
        raise refusal("into", "into_itself")
    if action.into in prices:
        return prices[action.into]
    if action.price is None:
        raise refusal("price", "needs_price", symbol=action.into)
    check_amount(action.price, "price")
    return action.price
