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
    board_lot_shares, odd_lot_shares = order.parts(order.open)
    if odd_lot_shares and (terms.dark or terms.post_only or terms.bypass):
        book.cancel(order, Cause.RULES_CHANGED)
        return False
    if order.display:
        order.display += -order.display % lot
    if order.stop is not None or order.id in book.triggered:
        order.board_lot_shares, order.odd_lot_shares = board_lot_shares, odd_lot_shares
        return False
    if (board_lot_shares, odd_lot_shares) == (
        order.board_lot_shares,
        order.odd_lot_shares,
    ) and not order.displayed % lot:
        return False

    displayed = order.displayed - order.displayed % lot
    board_lots_move = bool(board_lot_shares) and (board_lot_shares > order.board_lot_shares or not displayed)
    odd_lot_moves = odd_lot_shares > order.odd_lot_shares
    if board_lots_move:
        book.unqueue_board_lots(order)
    if odd_lot_moves or not odd_lot_shares:
        book.odd_lots[order.sign].discard(order)
    order.odd_lot_shares = odd_lot_shares
    book.resize_board_lots(order, board_lot_shares, displayed)
    book.shared.events.append(
        Amended(order.id, order.open, order.price, not (board_lots_move if board_lot_shares else odd_lot_moves))
    )
    return board_lots_move or odd_lot_moves


def _crosses(order: Order) -> bool:
    best = order.book.sides[-order.sign].best
    return best is not None and within(order.sign, best, order.price)
