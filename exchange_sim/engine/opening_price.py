"""The calculated opening price (Alpha 1.1, 5.16)."""

from bisect import bisect_right
from collections.abc import Callable
from itertools import accumulate, takewhile
from typing import NamedTuple

from .book import Book
from .prices import MAX_PRICE, within
from .queues import BookSide, Level


class Opening(NamedTuple):
    """The shares bid and offered at one price, reserves included."""

    price: int
    demand: int
    supply: int

    @property
    def volume(self) -> int:
        return min(self.demand, self.supply)

    @property
    def imbalance(self) -> int:
        return self.demand - self.supply


def reference_price(book: Book) -> int:
    """The previous close or, on reopening, the day's last sale."""
    return book.last_sale or book.symbol.previous_close


def calculate(book: Book) -> Opening | None:
    """Among all ticks: the most volume, then the least imbalance, then the nearest to the reference, then the higher.

    Supply and demand change only at a limit, so the winner is a limit, a tick beside one, or a tick beside
    the reference.
    """
    symbol, reference = book.symbol, reference_price(book)
    bids, asks = _levels_in_play(book, 1), _levels_in_play(book, -1)
    limits = {level.price for level in bids + asks}
    prices = limits | {symbol.tick_inside(sign, limit) for limit in limits for sign in (1, -1)}
    prices |= {symbol.round_inward(sign, reference) for sign in (1, -1)}
    demand, supply = _willing(book.sides[1], bids), _willing(book.sides[-1], asks)
    best = max(
        (Opening(price, demand(price), supply(price)) for price in prices if 0 < price <= MAX_PRICE),
        key=lambda at: (at.volume, -abs(at.imbalance), -abs(at.price - reference), at.price),
        default=None,
    )
    return best if best and best.volume else None


def _levels_in_play(book: Book, sign: int) -> list[Level]:
    """A level that no opposite order reaches trades at no price, so it cannot move the opening."""
    opposite = book.sides[-sign]
    if opposite.at_market.queue:
        return list(book.sides[sign])
    if (best := opposite.best) is None:
        return []
    return list(takewhile(lambda level: within(sign, best, level.price), book.sides[sign]))


def _willing(side: BookSide, levels: list[Level]) -> Callable[[int], int]:
    """How many shares one side would trade at a price."""
    ranks = [-side.sign * level.price for level in levels]
    totals = list(accumulate((level.shares for level in levels), initial=side.at_market.displayed))
    return lambda price: totals[bisect_right(ranks, -side.sign * price)]
