"""Halts, openings, reviews, the close and the next day (Alpha 5.2 to 5.6, 5.16, 5.17, 7.7)."""

import datetime as dt
from collections.abc import Iterable

from . import calendar, closing, continuous, corrections, halts, lot_changes, opening
from .book import Book
from .entry import require, wrong_phase
from .events import ClosingStageBegan, DayStarted
from .listing import Listing
from .orders import Order
from .phases import Message, Phase
from .shared_state import SharedState
from .vocabulary import Cause, ClosingStage, Reason, RefusalError

GTC_DAYS = 90
LAST_DATE = dt.date(9000, 1, 1)


def _taking(books: list[Book], message: Message) -> list[Book]:
    """A session command acts on the books that take it, and is refused if none does."""
    taking = [book for book in books if message in book.phase.takes]
    if books and not taking:
        raise wrong_phase(books[0], message)
    return taking


def halt(books: list[Book]) -> None:
    for book in _taking(books, "halt"):
        halts.halt(book)


def return_to_pre_open(books: Iterable[Book]) -> None:
    """The clock was set back to before the opening. This is no halt, so the opening bell ends it."""
    for book in books:
        if not (book.phase.is_closed or book.phase.awaits_auction):
            halts.halt(book, scheduled=True)


def begin_closing_stage(books: list[Book], stage: ClosingStage) -> None:
    """In each of these books that has a closing auction and has not got so far."""
    if books and not any(book.rules.closing_auction for book in books):
        books[0].rules.require("closing_auction", "action")
    books = _taking([book for book in books if book.rules.closing_auction], "closing")
    behind = [book for book in books if book.closing_stage not in (stage, "freeze")]
    if books and not behind:
        raise wrong_phase(books[0], "stage_passed", "stage")
    for book in behind:
        book.closing_stage = stage
        book.shared.events.append(ClosingStageBegan(book.symbol.symbol, book.venue, stage))


def open_trading(books: list[Book], *, force: bool) -> None:
    for book in _taking(books, "open"):
        price = opening.calculate_price(book)
        if book.holds_auction and not opening.run(book, price, force=force):
            book.enter_phase(Phase.DELAYED)
            continue
        crossing = opening.lift_crossing(book, -1 if price and price.imbalance < 0 else 1)
        book.enter_phase(Phase.CONTINUOUS)
        for order in crossing:
            continuous.enter(order)


def review(book: Book, *, allow: bool) -> None:
    """Alpha 5.6(1)4: the held remainder goes on unchecked, as if it arrived now, or is cancelled."""
    require(book, "review", "review")
    held = book.held
    assert held is not None
    # A freeze can interrupt the orders that an opening sends in.
    crossing = opening.lift_crossing(book, held.sign)
    book.enter_phase(Phase.CONTINUOUS)
    if allow:
        continuous.enter(held, reviewed=True)
    else:
        book.cancel(held, Cause.REVIEW)
    for order in crossing:
        continuous.enter(order)


def close(books: list[Book], *, scheduled: bool = False) -> None:
    """Day orders and intents expire. After a symbol's last close everything does (Alpha 7.7).

    A closing auction comes first. If it is extended, the book stays open until the next close, which comes by itself
    if this one was `scheduled`.
    """
    for book in _taking(books, "close"):
        halts.end_waiting(book, Phase.CLOSED)
        if book.rules.closing_auction and not closing.run(book, scheduled=scheduled):
            continue
        for order in book.orders():
            if order.terms.duration not in ("gtc", "gtd"):
                book.cancel(order, Cause.CLOSING_AUCTION if order.state == "closing" else Cause.CLOSE)
        book.enter_phase(Phase.CLOSED)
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
    # An extended close takes a second one.
    while trading := [book for listing in listings for book in listing.books.values() if not book.phase.is_closed]:
        close(trading)
    corrections.end_day(shared)
    shared.date = date
    shared.events.append(DayStarted(date))
    for order in [order for order in shared.orders.values() if _has_expired(order, date)]:
        order.book.cancel(order, Cause.EXPIRED)
    for listing in listings:
        if listing.status != "delisted":
            _start_pre_open(listing, shared)
        listing.start_day()


def _has_expired(order: Order, today: dt.date) -> bool:
    """Alpha 5.9.4: a GTC order is cancelled after 90 days; a GTD order lives through its date."""
    if order.terms.expires:
        return today > order.terms.expires
    return (today - order.entered).days > GTC_DAYS


def _start_pre_open(listing: Listing, shared: SharedState) -> None:
    listing.symbol = listing.symbol.closed_at(listing.last_sale or listing.symbol.previous_close)
    shared.events.append(listing.announcement())
    for book in listing.books.values():
        book.enter_phase(Phase.PRE_OPEN)
        lot_changes.to_new_lot(book)


def _delist_if_due(listing: Listing, shared: SharedState) -> None:
    books = listing.books.values()
    if listing.status == "last_day" and all(book.phase.is_closed for book in books):
        for book in books:
            for order in book.orders():
                book.cancel(order, Cause.DELISTED)
        listing.status = "delisted"
        shared.events.append(listing.announcement())
