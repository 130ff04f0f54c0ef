"""A frame leaves out the orders that its readers have already. In a deep book they would be nearly all of it."""

from msgspec.structs import asdict

from .books import BookView, Row, SymbolView
from .slots import Slot


class AbridgedRow(Row, frozen=True):
    slots: list[Slot | int] | None  # type: ignore[assignment]


class AbridgedBook(BookView, frozen=True):
    bids: list[AbridgedRow]  # type: ignore[assignment]
    asks: list[AbridgedRow]  # type: ignore[assignment]


class AbridgedSymbol(SymbolView, frozen=True):
    books: list[AbridgedBook]  # type: ignore[assignment]


def abridged(view: SymbolView, before: SymbolView | None) -> AbridgedSymbol:
    """Compares with the symbol's last view. An unchanged queue becomes None, and an unchanged order its stamp."""
    earlier = {book.venue: book for book in before.books} if before else {}
    fields = asdict(view)
    fields["books"] = [_book(book, earlier.get(book.venue)) for book in view.books]
    return AbridgedSymbol(**fields)


def _book(book: BookView, before: BookView | None) -> AbridgedBook:
    fields = asdict(book)
    fields["bids"] = _rows(book.bids, before.bids if before else [])
    fields["asks"] = _rows(book.asks, before.asks if before else [])
    return AbridgedBook(**fields)


def _rows(rows: list[Row], before: list[Row]) -> list[AbridgedRow]:
    queues = {row.price: row.slots for row in before}
    short = []
    for row in rows:
        known = set(queue := queues.get(row.price, []))
        slots = None if row.slots == queue else [slot.stamp if slot in known else slot for slot in row.slots]
        short.append(AbridgedRow(row.price, row.quantity, row.count, slots))
    return short
