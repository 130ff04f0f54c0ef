"""Dark orders, and the price improvement that UMIR 6.6 demands of them."""

from .incoming import Incoming
from .orders import Order
from .prices import DOLLAR, MAX_PRICE, Quote, tighter, within
from .queues import UNPRICED, rank
from .symbols import Symbol

LARGE_LOTS = 50
LARGE_VALUE_WITH_LOTS = 30_000 * DOLLAR
LARGE_VALUE = 100_000 * DOLLAR


def improvement(symbol: Symbol, sign: int, reference: Quote) -> int:
    """One tick, or half a tick when the spread is one tick."""
    # The tick changes at $0.50, so it is the one that leads inward from the quote that this side faces.
    tick = symbol.tick_at((reference.facing(sign) or 0) - (sign > 0))
    return (tick + 1) // 2 if reference.spread == tick else tick


def improve(symbol: Symbol, sign: int, quote: Quote, reference: Quote) -> int | None:
    """The price that this side faces in `quote`, bettered by the improvement."""
    facing = quote.facing(sign)
    return None if facing is None else facing - sign * improvement(symbol, sign, reference)


def middle(sign: int, reference: Quote) -> int | None:
    """None while the quote is one-sided, locked or crossed. Half a ten-thousandth goes to the peg."""
    if reference.bid is None or reference.ask is None or reference.locked_or_crossed:
        return None
    return (reference.bid + reference.ask + (sign < 0)) // 2


def working_price(order: Order, reference: Quote) -> int | None:
    """Where a resting dark order would trade; None while it sleeps."""
    sign = order.sign
    if order.terms.peg:
        price = middle(sign, reference)
        return price if price is not None and within(sign, price, order.price) else None
    price = tighter(sign, order.price, improve(order.book.symbol, sign, reference, reference))
    return price if price is not None and 0 < price <= MAX_PRICE else None


def is_large(incoming: Incoming) -> bool:
    """UMIR 6.6(1)(b)(i): over 50 lots and $30,000, or over $100,000. 6.6(2) exempts specialty orders."""
    order = incoming.order
    # It is valued at the quote, because any order could claim to be large by naming a far limit.
    value = incoming.size * (incoming.reference.facing(order.sign) or 0)
    many_lots = incoming.size > LARGE_LOTS * incoming.book.lot
    return bool(order.terms.specialty) or value > (LARGE_VALUE_WITH_LOTS if many_lots else LARGE_VALUE)


def improved_price(incoming: Incoming) -> int | None:
    """UMIR 6.6(1)(a): the worst price that is better than the best ask as it stands at the trade.

    By then the venue's own orders at that price or better have traded, so only other markets stand in the way.
    """
    return improve(incoming.book.symbol, incoming.order.sign, incoming.elsewhere, incoming.reference)


def within_reach(incoming: Incoming) -> dict[int, list[Order]]:
    """The dark orders that an incoming order may meet, by working price, in the order they would trade."""
    sign, reference = incoming.order.sign, incoming.reference
    queue = incoming.book.dark[-sign]
    allowed = incoming.elsewhere.facing(sign) if is_large(incoming) else improved_price(incoming)
    worst = tighter(sign, incoming.limit, allowed)
    mid = middle(-sign, reference)
    pegs_in_reach = mid is not None and within(sign, mid, worst)
    found: dict[int, list[Order]] = {}
    for resting in queue.between(UNPRICED + (not pegs_in_reach), MAX_PRICE if worst is None else rank(-sign, worst)):
        price = working_price(resting, reference)
        if price is not None and within(sign, price, worst):
            found.setdefault(price, []).append(resting)
    member = incoming.broker
    for orders in found.values():
        orders.sort(key=lambda order: (member is None or order.broker != member, queue.stamp(order)))
    return found
