"""What a corporate action or a new previous close does to the books: no order or sale at the old price outlives it."""

from collections.abc import Container

from msgspec.structs import replace

from .commands import NewOrder
from .events import PriceAdjusted
from .listing import Listing
from .phases import Phase
from .shared_state import SharedState
from .speed_bump import InFlight, SpeedBump
from .vocabulary import Cause


def cancel_orders(listing: Listing, cause: Cause, accounts: Container[str] | None) -> None:
    """Those of these accounts, or else all. Only the cancellation of all of them ends a freeze."""
    for book in listing.books.values():
        for order in book.orders():
            if accounts is None or (order.terms.owner in accounts and order is not book.held):
                book.cancel(order, cause)
        if book.held and accounts is None:
            book.enter_phase(Phase.CONTINUOUS)


def take_back_orders(speed_bump: SpeedBump, symbol: str, accounts: Container[str] | None) -> list[InFlight]:
    """Takes out the new orders that are waiting: those of these accounts, or else all."""

    def is_stale(flight: InFlight) -> bool:
        terms = flight.message
        return flight.symbol == symbol and isinstance(terms, NewOrder) and (accounts is None or terms.owner in accounts)

    return speed_bump.take_out(is_stale)


def set_last_sales(shared: SharedState, listing: Listing, adjusted: PriceAdjusted) -> None:
    listing.last_sale = listing.last_sale and adjusted.after
    listing.forget_recent_sales()
    for venue, last_sale in adjusted.last_sales:
        listing.books[venue].last_sale = last_sale
    # If a later trade is cancelled, the last sale must not fall back to an old price.
    for trade in [trade for trade in shared.tape.values() if trade.symbol == adjusted.symbol]:
        shared.tape[trade.number] = replace(trade, sets_last=False)
    for number, request in shared.requests.items():
        if request.trade.symbol == adjusted.symbol:
            shared.requests[number] = replace(request, trade=replace(request.trade, sets_last=False))
