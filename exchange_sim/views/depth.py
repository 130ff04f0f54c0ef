"""One book as the public sees it, without the cost or the row limit of a whole view."""

from itertools import islice

from msgspec import Struct

from ..clearing.exchange import Exchange
from ..engine.book import Book
from .books import public_rows


class Place(Struct, array_like=True, gc=False):
    """A displayed order. `order_id` is secret: it is here only so that its owner can be shown which order is theirs."""

    price: int
    quantity: int
    stamp: int
    order_id: str


class Depth(Struct):
    """Best first."""

    bids: list[Place]
    asks: list[Place]


class Quote(Struct, array_like=True):
    """The prices and sizes of an empty side are zeros."""

    bid: int
    bid_size: int
    ask: int
    ask_size: int
    last: int
    volume: int
    closed: bool


class Quotes(Struct):
    """One symbol's, by venue."""

    mark: int
    venues: dict[str, Quote]


def depth_of(book: Book, most: int) -> Depth:
    return Depth(_places(book, 1, most), _places(book, -1, most))


def quotes_of(exchange: Exchange, symbol: str) -> Quotes:
    listing = exchange.engine.listings[symbol]
    venues = {
        venue: Quote(
            *_best(book, 1),
            *_best(book, -1),
            book.last_sale or exchange.last_price(symbol),
            book.volume,
            book.phase.is_closed or listing.status == "delisted",
        )
        for venue, book in listing.books.items()
    }
    return Quotes(exchange.mark(symbol), venues)


def _places(book: Book, sign: int, most: int) -> list[Place]:
    """Outside continuous trading some limits are hidden."""
    side = book.sides[sign]
    if book.phase.matches:
        queued = ((level.price, order) for level in side for order in level.queue.values())
        return [Place(price, order.displayed, order.stamp, order.id) for price, order in islice(queued, most)]
    ids = {order.stamp: order.id for level in (side.at_market, *side) for order in level.queue.values()}
    shown = ((row.price, slot) for row in public_rows(book, sign) if row.price for slot in row.slots)
    return [Place(price, slot.quantity, slot.stamp, ids[slot.stamp]) for price, slot in islice(shown, most)]


def _best(book: Book, sign: int) -> tuple[int, int]:
    if book.phase.matches:
        return next(((level.price, level.displayed) for level in book.sides[sign]), (0, 0))
    return next(((row.price, row.quantity) for row in public_rows(book, sign) if row.price), (0, 0))
