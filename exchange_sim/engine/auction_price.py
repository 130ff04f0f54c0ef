"""The one price of a call auction (Alpha 1.1, 5.16)."""

from bisect import bisect_right
from collections.abc import Callable
from itertools import accumulate
from typing import NamedTuple

from .prices import MAX_PRICE
from .symbols import Symbol


class Interest(NamedTuple):
    """One side of an auction: its shares at market, and its shares at each limit, best limit first."""

    at_market: int
    limits: list[tuple[int, int]]


class AuctionPrice(NamedTuple):
    """The shares bid and offered at one price."""

    price: int
    demand: int
    supply: int

    @property
    def volume(self) -> int:
        return min(self.demand, self.supply)

    @property
    def imbalance(self) -> int:
        return self.demand - self.supply


def find(symbol: Symbol, bids: Interest, asks: Interest, reference: int, reach: int = MAX_PRICE) -> AuctionPrice | None:
    """Among all ticks: the most volume, then the least imbalance, then the nearest to the reference, then the higher.

    Supply and demand change only at a limit, so the winner is a limit, a tick beside one, or a tick beside
    the reference. Only the ticks within `reach` of the reference count. None if nothing would trade.
    """
    limits = {limit for limit, _ in bids.limits + asks.limits}
    prices = limits | {symbol.tick_inside(sign, limit) for limit in limits for sign in (1, -1)}
    prices |= {symbol.round_inward(sign, reference) for sign in (1, -1)}
    least, most = max(reference - reach, 1), min(reference + reach, MAX_PRICE)
    if reach < MAX_PRICE:
        prices |= {symbol.round_inward(-1, least), symbol.round_inward(1, most)}
    demand, supply = shares_at(1, bids), shares_at(-1, asks)
    best = max(
        (AuctionPrice(price, demand(price), supply(price)) for price in prices if least <= price <= most),
        key=lambda at: (at.volume, -abs(at.imbalance), -abs(at.price - reference), at.price),
        default=None,
    )
    return best if best and best.volume else None


def shares_at(sign: int, interest: Interest) -> Callable[[int], int]:
    """How many shares one side would trade at a price."""
    ranks = [-sign * limit for limit, _ in interest.limits]
    totals = list(accumulate((shares for _, shares in interest.limits), initial=interest.at_market))
    return lambda price: totals[bisect_right(ranks, -sign * price)]
