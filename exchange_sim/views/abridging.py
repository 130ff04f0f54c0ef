"""A frame leaves out the orders that its readers have already. In a deep book they would be nearly all of it."""

from msgspec.structs import replace

from .books import BookView, Row, SymbolView


def abridged(view: SymbolView, before: SymbolView | None) -> SymbolView:
    """Against the symbol's last view: an unchanged queue becomes None, and an unchanged order its stamp alone."""
    if before is None:
        return view
    earlier = {book.venue: book for book in before.books}
    return replace(view, books=[_book(book, earlier.get(book.venue)) for book in view.books])


def _book(book: BookView, before: BookView | None) -> BookView:
    if before is None:
        return book
    return replace(book, bids=_rows(book.bids, before.bids), asks=_rows(book.asks, before.asks))


def _rows(rows: list[Row], before: list[Row]) -> list[Row]:
    queues = {row.price: row.slots for row in before}
    short = []
    for row in rows:
        known = set(queue := queues.get(row.price, []))
        slots = None if row.slots == queue else [slot.stamp if slot in known else slot for slot in row.slots]
        short.append(replace(row, slots=slots))
    return short
