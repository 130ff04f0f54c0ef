"""An account's exposures, added up by symbol and side, so that many open orders make no limit check slower."""

import heapq
from collections.abc import Callable, Iterator, Mapping
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from sortedcontainers import SortedDict

from .exposures import Exposure

# A symbol, and +1 for its buys or -1 for its sells.
SideKey = tuple[str, int]


class RunningTotal:
    """An account's open limit orders on one side of one symbol."""

    def __init__(self) -> None:
        self.quantity = self.value = 0
        self.shares_at: SortedDict[int, int] = SortedDict()

    def add(self, price: int, quantity: int) -> None:
        """A negative quantity takes shares away."""
        self.quantity += quantity
        self.value += quantity * price
        if shares := self.shares_at.get(price, 0) + quantity:
            self.shares_at[price] = shares
        else:
            self.shares_at.pop(price, None)


_NO_ORDERS = RunningTotal()


class SideTotal(NamedTuple):
    """A running total with `changes` made to it. A change with a negative quantity takes an order out."""

    symbol: str
    sign: int
    quantity: int
    value: int
    fees: int
    orders: RunningTotal
    fee: int
    changes: tuple[Exposure, ...] = ()

    @classmethod
    def of(cls, key: SideKey, orders: RunningTotal, fee: int) -> "SideTotal":
        return cls(*key, orders.quantity, orders.value, orders.quantity * fee, orders, fee)

    def plus(self, change: Exposure) -> "SideTotal":
        symbol, sign, quantity, value, fees, orders, fee, changes = self
        quantity += change.quantity
        value += change.quantity * change.price
        fees += change.quantity * change.fee
        return SideTotal(symbol, sign, quantity, value, fees, orders, fee, (*changes, change))

    def reaches_below(self, price: int) -> bool:
        """False only if no order has a lower price. It is much quicker than `by_price`."""
        lowest = self.orders.shares_at.peekitem(0)[0] if self.orders.quantity else price
        return lowest < price or any(one.price < price for one in self.changes)

    def by_price(self) -> Iterator[tuple[int, int, int]]:
        """Yields each price with its fee and its shares, from the highest buy or from the lowest sell."""
        shares_at, highest_first = self.orders.shares_at, self.sign > 0
        open_now = ((price, self.fee, shares_at[price]) for price in shares_at.irange(reverse=highest_first))
        changes = sorted(((one.price, one.fee, one.quantity) for one in self.changes), reverse=highest_first)
        for (price, fee), alike in groupby(heapq.merge(open_now, changes, reverse=highest_first), itemgetter(0, 1)):
            yield price, fee, sum(shares for _, _, shares in alike)


class Totals(NamedTuple):
    """All that an account's orders could still buy and sell."""

    sides: Mapping[SideKey, SideTotal]
    # The orders with no limit price, which are priced from the book.
    unpriced: list[Exposure]
    find: Callable[[str], Exposure | None]
    # Reading every order is slow. It is needed only when some must be cancelled.
    each: Callable[[], list[Exposure]]

    def shares(self, symbol: str, sign: int) -> int:
        return side.quantity if (side := self.sides.get((symbol, sign))) else 0

    def plus(self, changes: list[Exposure]) -> "Totals":
        sides = dict(self.sides)
        for change in changes:
            key = (change.symbol, change.sign)
            sides[key] = (sides.get(key) or SideTotal.of(key, _NO_ORDERS, 0)).plus(change)
        return Totals(sides, self.unpriced, self.find, self.each)

    def after(self, asked: list[Exposure]) -> "Totals":
        """Returns the totals if the asked exposures replaced the open ones of the same ids."""
        replaced = filter(None, map(self.find, {one.id for one in asked}))
        return self.plus([*(one.taken_out() for one in replaced), *asked])
