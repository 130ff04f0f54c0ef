"""Halts, openings, reviews, the close and the next day (Alpha 5.2 to 5.6, 5.16, 5.17, 7.7)."""

import datetime as dt
from collections.abc import Iterable
from itertools import takewhile

from msgspec.structs import replace

from . import auction, calendar, continuous, corrections, lot_changes, opening_price
from .book import Book
from .entry import wrong_phase
from .events import DayStarted, Lifted
from .listing import Listing
from .orders import Order
from .prices import within
from .shared_state import SharedState
from .vocabulary import Cause, Phase, Reason, RefusalError

GTC_DAYS = 90
LAST_DATE = dt.date(9000, 1, 1)


def _in_phase(books: list[Book], case: str, *phases: Phase) -> list[Book]:
    """A session command acts on the books that it fits, and is refused if it fits none."""
    fitting = [book for book in books if book.phase in phases]
    if books and not fitting:
        raise wrong_phase(books[0], case)
    return fitting


def halt(books: list[Book]) -> None:
    """Alpha 5.5(4): a halt returns the symbol to the pre-open."""
    for book in _in_phase(books, "halt", "pre_open", "delayed", "continuous", "frozen"):
        _drop_held(book)
        book.halted = True
        book.enter_phase("pre_open")


def return_to_pre_open(books: Iterable[Book]) -> None:
    """The clock was set back to before the opening. This is no halt, so the opening bell ends it."""
    for book in books:
        if book.phase in ("continuous", "frozen"):
            _drop_held(book)
            book.enter_phase("pre_open", scheduled=True)


def open_trading(books: list[Book], *, force: bool) -> None:
    for book in _in_phase(books, "open", "pre_open", "delayed"):
        opening = opening_price.calculate(book)
        if book.holds_auction and not auction.run(book, opening, force=force):
            book.enter_phase("delayed")
            continue
        crossing = _lift_crossing(book, -1 if opening and opening.imbalance < 0 else 1)
        book.halted = False
        book.enter_phase("continuous")
        for order in crossing:
            continuous.enter(order)


def review(book: Book, *, allow: bool) -> None:
    """Alpha 5.6(1)4: the held rest goes on unchecked, as if it arrived now, or is cancelled."""
    held, book.held = book.held, None
    if held is None:
        raise wrong_phase(book, "review")
    # A freeze can interrupt the orders that an opening sends in.
    crossing = _lift_crossing(book, held.sign)
    book.enter_phase("continuous")
    if allow:
        continuous.enter(held, reviewed=True)
    else:
        book.cancel(held, Cause.REVIEW)
    for order in crossing:
        continuous.enter(order)


def _lift_crossing(book: Book, sign: int) -> list[Order]:
    """Alpha 5.16(2): orders that still reach the other side leave the book, to enter as incoming orders.

    After an auction they are all on the side of `sign`, and enter by price, then time.
    With no auction they can be on both sides, and enter as they came.
    """
    if book.holds_auction:
        crossing = _crossing(book, sign)
    else:
        crossing = sorted(_crossing(book, 1) + _crossing(book, -1), key=lambda order: order.stamp)
    for order in crossing:
        book.unqueue_board_lots(order)
        book.shared.events.append(Lifted(order.id))
    return crossing


def _crossing(book: Book, sign: int) -> list[Order]:
    side, best = book.sides[sign], book.sides[-sign].best
    reaching = takewhile(lambda level: best is not None and within(sign, best, level.price), side)
    return [order for level in (side.at_market, *reaching) for order in level.queue.values()]


def close(books: list[Book]) -> None:
    """Day orders and intents expire. After a symbol's last close everything does (Alpha 7.7)."""
    for book in _in_phase(books, "close", "pre_open", "delayed", "continuous", "frozen"):
        _drop_held(book)
        for order in book.orders():
            if order.terms.duration not in ("gtc", "gtd"):
                book.cancel(order, Cause.CLOSE)
        book.enter_phase("closed")
        _delist_if_due(book.listing, book.shared)


def delist(listing: Listing, shared: SharedState) -> None:
    if listing.status == "listed":
        listing.status = "last_day"
        shared.events.append(listing.announcement())
        _delist_if_due(listing, shared)


def next_day(shared: SharedState, listings: Iterable[Listing], date: dt.date | None) -> None:
    """A market has one date, so the next day comes for all its symbols and venues together."""
    date = date or calendar.next_trading_day(shared.date)
    if not shared.date < date < LAST_DATE:
        raise RefusalError(Reason.BAD_DATE, "date", today=shared.date.isoformat())
    listings = list(listings)
    close([book for listing in listings for book in listing.books.values() if book.phase != "closed"])
    corrections.end_day(shared)
    shared.date = date
    shared.events.append(DayStarted(date))
    for order in [order for order in shared.orders.values() if _has_expired(order, date)]:
        order.book.cancel(order, Cause.EXPIRED)
    for listing in listings:
        if listing.status != "delisted":
            _start_pre_open(listing, shared)
        listing.last_sale = None
        for book in listing.books.values():
            book.last_sale, book.last_trade, book.volume, book.halted = None, 0, 0, False


def _has_expired(order: Order, today: dt.date) -> bool:
    """Alpha 5.9.4: a GTC order is cancelled after 90 days; a GTD order lives through its date."""
    if order.terms.expires:
        return today > order.terms.expires
    return (today - order.entered).days > GTC_DAYS


def _start_pre_open(listing: Listing, shared: SharedState) -> None:
    symbol = replace(listing.symbol, previous_close=listing.last_sale or listing.symbol.previous_close)
    # A new close can bring a larger board lot, and the MGF may not be less than two of them.
    listing.symbol = replace(symbol, mgf=symbol.guaranteed_size) if symbol.mgf else symbol
    shared.events.append(listing.announcement())
    for book in listing.books.values():
        book.enter_phase("pre_open")
        lot_changes.to_new_lot(book)


def _drop_held(book: Book) -> None:
    """A freeze that ends without a review does not let its order through."""
    if book.held:
        book.cancel(book.held, Cause.FREEZE_ENDED)
        book.held = None


def _delist_if_due(listing: Listing, shared: SharedState) -> None:
    books = listing.books.values()
    if listing.status == "last_day" and all(book.phase == "closed" for book in books):
        for book in books:
            for order in book.orders():
                book.cancel(order, Cause.DELISTED)
        listing.status = "delisted"
        shared.events.append(listing.announcement())
