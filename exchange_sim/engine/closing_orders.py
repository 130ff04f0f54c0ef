"""Orders for the closing auction, at market (MOC) or with a limit (LOC), and what each stage allows (TMX guide)."""

from . import closing, price_limits
from .book import Book
from .commands import Amend, NewOrder
from .events import Amended
from .orders import Order
from .prices import within
from .vocabulary import Reason, RefusalError


def check_terms(book: Book, terms: NewOrder) -> None:
    book.rules.require("closing_auction", "duration")
    for field in ("stop", "display", "dark", "peg", "post_only", "bypass", "long_life", "atx"):
        if getattr(terms, field) not in (None, False):
            raise RefusalError(Reason.BAD_ORDER, field, "closing")


def check_entry(book: Book, terms: NewOrder) -> None:
    if book.extension:
        if terms.price is None or book.extension.side not in (None, terms.side):
            raise _too_late(book, "extension", "side" if terms.price else "price")
    elif book.closing_stage == "freeze" and terms.price is None:
        raise _too_late(book, "closing_freeze", "price")


def enter(order: Order) -> None:
    """In the freeze, a buy's limit is lowered to the reference price, rounded up to a tick."""
    book = order.book
    if book.closing_stage == "freeze" and not book.extension and order.price:
        furthest = book.symbol.round_inward(-order.sign, closing.reference_price(book))
        if not within(order.sign, order.price, furthest):
            price_limits.reprice(order, furthest, "closing")
    book.queue_closing(order)


def check_cancel(order: Order) -> None:
    """Once the imbalance is published, only an order that came in the extension can be cancelled."""
    book = order.book
    if book.extension and book.closing[order.sign].stamp(order) > book.extension.since:
        return
    if book.closing_stage or book.extension:
        raise _too_late(book, "closing_cancel")


def amend(order: Order, change: Amend) -> None:
    """It displays nothing, so only a new price costs its place."""
    book, quantity = order.book, change.quantity or order.open
    moves = change.price not in (None, order.price)
    if book.closing_stage:
        improves = moves and order.price is not None and within(order.sign, order.price, change.price)
        if book.closing_stage == "freeze" or not improves or quantity != order.open:
            raise _too_late(book, "closing_amend")
    if moves:
        book.unqueue_board_lots(order)
    order.price, order.board_lot_shares = change.price or order.price, quantity
    book.shared.events.append(Amended(order.id, quantity, order.price, not moves))
    if moves:
        book.queue_closing(order)


def _too_late(book: Book, case: str, field: str = "") -> RefusalError:
    return RefusalError(Reason.WRONG_PHASE, field, case, phase=book.phase.value, symbol=book.symbol.symbol)
