"""Icebergs (Alpha 5.9.7): one slice is displayed, and the other shares are held in reserve."""

from .orders import Order
from .vocabulary import Reason, RefusalError

MAX_SLICES = 1_000


def check_display(display: int, quantity: int, lot: int) -> None:
    if display <= 0 or display % lot:
        raise RefusalError(Reason.BAD_DISPLAY, "display", "lots", lot=lot)
    if display >= quantity:
        raise RefusalError(Reason.BAD_DISPLAY, "display", "size", quantity=quantity)
    check_slices(display, quantity, lot)


def check_slices(display: int, quantity: int, lot: int) -> None:
    if quantity - quantity % lot > display * MAX_SLICES:
        raise RefusalError(Reason.BAD_DISPLAY, "display", "slices", most=MAX_SLICES)


def take(resting: Order, quantity: int, spent: list[Order], requeue: bool) -> None:
    """Takes a fill off a resting order, slice first. A used-up slice is replaced now, or joins `spent`."""
    book = resting.book
    if quantity == resting.board_lot_shares and not resting.odd_lot_shares:
        book.remove(resting)
        return
    reduce(resting, quantity)
    if resting.level and not resting.displayed:
        if requeue:
            book.queue_board_lots(resting)
        else:
            book.unqueue_board_lots(resting)
            spent.append(resting)


def reduce(resting: Order, quantity: int) -> None:
    """The slice shrinks first, and stays in its queue even if nothing is left of it."""
    displayed = resting.displayed - quantity if resting.displayed > quantity else 0
    resting.book.resize_board_lots(resting, resting.board_lot_shares - quantity, displayed)


def replace_slices(spent: list[Order]) -> None:
    """New slices go to the back of the queue, and keep their order among themselves."""
    for order in sorted(spent, key=lambda order: order.stamp):
        if order.board_lot_shares:
            order.book.queue_board_lots(order)
    spent.clear()
