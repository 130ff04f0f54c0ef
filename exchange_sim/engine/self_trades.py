"""Self-trade management (Alpha 5.13) and prevention (Alpha 5.14)."""

from .incoming import Incoming
from .orders import Order
from .vocabulary import Cause


def is_self_trade(order: Order, resting: Order) -> bool:
    """The same member and the same key; the incoming order's instruction then decides."""
    mine, theirs = order.terms, resting.terms
    return (
        mine.self_trade is not None
        and mine.self_trade_key is not None
        and mine.member is not None
        and (mine.member, mine.self_trade_key) == (theirs.member, theirs.self_trade_key)
    )


def prevented(order: Order, resting: Order) -> bool:
    """Alpha 5.14(2), (3): only a resting order that asked for prevention itself is cancelled or reduced."""
    if not is_self_trade(order, resting) or order.terms.self_trade == "manage":
        return False
    return order.terms.self_trade == "cancel_newest" or resting.terms.self_trade not in (None, "manage")


def managed(order: Order, resting: Order) -> bool:
    """Alpha 5.13: the two trade, but off the public tape."""
    return order.terms.self_trade == "manage" and is_self_trade(order, resting)


def met_before_sharing(incoming: Incoming, price: int) -> list[Order]:
    """Sharing reaches all the displayed orders at once, so self-trades are prevented before anything trades."""
    if incoming.book.rules.allocation == "time":
        return []
    return [resting for resting in incoming.queue_at(price) if prevented(incoming.order, resting)]


def prevent(order: Order, resting: Order) -> None:
    """Alpha 5.14(1) to (3): cancel the newest, cancel the oldest, or take the smaller off both."""
    book = order.book
    match order.terms.self_trade:
        case "cancel_newest":
            book.cancel(order, Cause.SELF_TRADE_NEWEST, resting.id)
        case "cancel_oldest":
            book.cancel(resting, Cause.SELF_TRADE_OLDEST, order.id)
        case _:
            smaller = min(order.board_lot_shares, resting.board_lot_shares)
            book.cancel_board_lots(resting, smaller, Cause.SELF_TRADE_DECREMENT, order.id)
            book.cancel_board_lots(order, smaller, Cause.SELF_TRADE_DECREMENT, resting.id)
