"""One side of a book as the public sees it, without the cost or the row limit of a whole view."""

from collections.abc import Iterator

from ..clearing.exchange import Exchange
from ..engine.book import Book
from .books import Row, symbol_view
from .slots import Slot


def public_places(exchange: Exchange, book: Book, sign: int) -> Iterator[tuple[int, Slot]]:
    """Each displayed order with its price, best first. Outside continuous trading some limits are hidden."""
    if book.phase.matches:
        for level in book.sides[sign]:
            yield from ((level.price, Slot(order.stamp, order.displayed)) for order in level.queue.values())
    else:
        yield from ((row.price, slot) for row in _public_rows(exchange, book, sign) if row.price for slot in row.slots)


def public_best(exchange: Exchange, book: Book, sign: int) -> tuple[int, int]:
    """Price and size, or zeros for an empty side."""
    if book.phase.matches:
        return next(((level.price, level.displayed) for level in book.sides[sign]), (0, 0))
    return next(((row.price, row.quantity) for row in _public_rows(exchange, book, sign) if row.price), (0, 0))


def _public_rows(exchange: Exchange, book: Book, sign: int) -> list[Row]:
    view = next(one for one in symbol_view(exchange, book.symbol.symbol).books if one.venue == book.venue)
    return view.bids if sign > 0 else view.asks
