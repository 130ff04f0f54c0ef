"""Freeze limits (Alpha 5.6(1)): an order that would trade too far from the last sale is held for review."""

from .events import Frozen
from .incoming import Incoming
from .phases import Phase


def beyond_limit(incoming: Incoming, price: int) -> bool:
    reference = incoming.freeze_reference
    if reference is None:
        return False
    return abs(price - reference) * 100 > reference * (incoming.book.symbol.freeze_percent or 0)


def hold(incoming: Incoming, price: int) -> None:
    book = incoming.book
    book.held = incoming.order
    book.shared.events.append(Frozen(incoming.order.id, price, incoming.freeze_reference or 0))
    book.enter_phase(Phase.FROZEN)
