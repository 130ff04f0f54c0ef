"""Splitting open orders anew when the lot changes under them, by a new close or by new rules."""

from . import continuous
from .book import Book
from .events import Amended
from .orders import Order
from .prices import within
from .vocabulary import Cause


def to_new_lot(book: Book) -> None:
    """A part that does not grow keeps its place. Order types that need whole lots and have none are cancelled."""
    lot = book.lot_by_rules()
    if lot == book.lot:
        return
    book.lot = lot
    moved = [order for order in book.orders() if not order.intent and _recut(order, lot)]
    # Orders that cross the book go last, so that they find it whole.
    for order in sorted(moved, key=_crosses):
        if order.open and book.held:
            book.cancel(order, Cause.RULES_CHANGED)
        elif order.open:
            continuous.enter(order)


def _recut(order: Order, lot: int) -> bool:
    """True if a part has left its queue and must come in again."""
    book, terms = order.book, order.terms
    lots, odd = order.parts(order.open)
    if odd and (terms.dark or terms.post_only or terms.bypass):
        book.cancel(order, Cause.RULES_CHANGED)
        return False
    if order.display:
        order.display += -order.display % lot
    if order.stop is not None or order.id in book.triggered:
        order.lots, order.odd = lots, odd
        return False
    if (lots, odd) == (order.lots, order.odd) and not order.displayed % lot:
        return False

    displayed = order.displayed - order.displayed % lot
    lots_move = bool(lots) and (lots > order.lots or not displayed)
    odd_moves = odd > order.odd
    if lots_move:
        book.lift_lots(order)
    if odd_moves or not odd:
        book.odd_lots[order.sign].discard(order)
    order.odd = odd
    book.set_lots(order, lots, displayed)
    book.floor.events.append(Amended(order.id, order.open, order.price, not (lots_move if lots else odd_moves)))
    return lots_move or odd_moves


def _crosses(order: Order) -> bool:
    best = order.book.sides[-order.sign].best
    return best is not None and within(order.sign, best, order.price)
