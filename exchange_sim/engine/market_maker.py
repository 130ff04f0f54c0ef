"""The market maker's two duties (TSX Policy 4-802): the minimum guaranteed fill, and participation."""

from collections.abc import Iterator

from .incoming import Allocation, Incoming
from .orders import Order
from .vocabulary import Rule

PARTICIPATION_PERCENT = 40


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


def share(incoming: Incoming, price: int, left: int) -> int:
    """Policy 4-802(2): 40% of what broker priority left, in whole lots, at the quote found on arrival."""
    order, lot = incoming.order, incoming.book.lot
    if price == incoming.own_facing and participates(order) and small_enough(order, incoming.size):
        return left * PARTICIPATION_PERCENT // 100 // lot * lot
    return 0


def guarantees(incoming: Incoming, price: int) -> bool:
    return price == incoming.own_facing and is_guaranteed(incoming.order, incoming.size)


def participation(incoming: Incoming, price: int) -> Iterator[Allocation]:
    left = incoming.order.board_lot_shares
    if quantity := share(incoming, price, left):
        yield Allocation(None, quantity, Rule.PARTICIPATION, {"mgf": incoming.book.symbol.guaranteed_size})


def guarantee(incoming: Incoming, price: int) -> Iterator[Allocation]:
    """Policy 4-802(1)(a): the market maker supplies what the book lacks at the quote, at that one price."""
    if guarantees(incoming, price):
        yield Allocation(None, incoming.order.board_lot_shares, Rule.MGF, {"mgf": incoming.book.symbol.guaranteed_size})
