"""Splitting open orders anew when the lot changes under them, by a new close or by new rules."""

from . import continuous
from .book import Book
from .events import Amended
from .orders import Order
from .prices import within
from .terms import needs_whole_lots
from .vocabulary import Cause


def to_new_lot(book: Book) -> None:
    """A part that does not grow keeps its place. Order types that need whole lots and have none are cancelled."""
    if not adopt_lot(book):
        return
    moved = [order for order in book.orders() if not order.intent and _split_again(order)]
    # Orders that cross the book go last, so that they find it whole.
    for order in sorted(moved, key=_crosses):
        if order.open and book.held:
            book.cancel(order, Cause.RULES_CHANGED)
        elif order.open:
            continuous.enter(order)


def adopt_lot(book: Book) -> bool:
    """Makes the changes that move no order, and so have no event. False if the lot is the same."""
    if book.lot == book.lot_by_rules():
        return False
    book.lot = book.lot_by_rules()
    for order in book.orders():
        if order.display:
            order.display += -order.display % book.lot
        if order.state in ("stop", "triggered"):
            order.board_lot_shares, order.odd_lot_shares = order.parts(order.open)
    return True


def _split_again(order: Order) -> bool:
    """True if a part has left its queue and must come in again."""
    book, terms = order.book, order.terms
    board_lot_shares, odd_lot_shares = order.parts(order.open)
    if odd_lot_shares and needs_whole_lots(terms, book.rules):
        book.cancel(order, Cause.RULES_CHANGED)
        return False
    if odd_lot_shares == order.odd_lot_shares and not order.displayed % book.lot:
        return False
    grows = board_lot_shares > order.board_lot_shares
    board_lots_move = bool(board_lot_shares) and (grows or order.displayed < book.lot)
    odd_lot_moves = odd_lot_shares > order.odd_lot_shares
    book.resize(order, order.open, board_lots_move=board_lots_move, odd_lot_moves=odd_lot_moves)
    kept_place = not (board_lots_move if board_lot_shares else odd_lot_moves)
    book.shared.events.append(Amended(order.id, order.open, order.price, kept_place))
    return board_lots_move or odd_lot_moves


def _crosses(order: Order) -> bool:
    best = order.book.sides[-order.sign].best
    return best is not None and within(order.sign, best, order.price)
