"""Which orders the market maker deals with (TSX Policy 4-802). Its two duties are steps of allocation."""

from .orders import Order


def participates(order: Order) -> bool:
    """Whether the market maker takes part on the side that this order hits."""
    return order.book.listing.symbol.participation in ("both", "ask" if order.sign > 0 else "bid")


def small_enough(order: Order, size: int) -> bool:
    terms, book = order.terms, order.book
    return book.rules.market_maker and size <= book.symbol.guaranteed_size and not (terms.bypass or terms.dark)


def is_guaranteed(order: Order, size: int) -> bool:
    """Policy 4-802(1), (2): small client orders are; one marked BK only while the market maker participates."""
    terms = order.terms
    return small_enough(order, size) and terms.account == "client" and (not terms.bk or participates(order))
