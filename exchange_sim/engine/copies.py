"""Making one symbol's books again in another market, for a preview or for a scenario file."""

from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from . import commands as c
from . import entry
from .matching_engine import MatchingEngine
from .orders import Order


def with_orders(engine: MatchingEngine, symbol: str, orders: Iterable[c.NewOrder]) -> MatchingEngine:
    """The symbol's phases, quotes elsewhere and last sales, with only these orders. They are queued, not matched."""
    listing = engine.listings[symbol]
    copy = MatchingEngine(engine.venues, [listing.symbol], date=engine.date)
    twin = copy.listing()
    twin.away, twin.status, twin.last_sale = listing.away, listing.status, listing.last_sale
    for book, same in zip(listing.books.values(), twin.books.values(), strict=True):
        same.phase, same.halted, same.last_sale, same.volume = book.phase, book.halted, book.last_sale, book.volume
    for terms in orders:
        order = entry.open_order(twin.books[terms.venue or ""], terms)
        if order.board_lot_shares:
            order.book.queue_board_lots(order)
        if order.odd_lot_shares:
            order.book.queue_odd_lot(order)
    return copy


def commands_for(engine: MatchingEngine, symbol: str) -> Iterator[c.Command]:
    """Commands that bring an empty market to where this symbol stands.

    The quotes go in first, so that odd lots and unseen orders find the market that they were waiting in.
    """
    listing = engine.listings[symbol]
    books = listing.books.values()
    yield from (c.Halt(venue=book.venue) for book in books if not book.phase.limits_are_public)
    queued = (order for book in books for side in book.sides.values() for order in side.orders())
    for order in sorted(queued, key=lambda order: order.stamp):
        yield from _board_lots(order)
    if listing.away.bid or listing.away.ask:
        yield listing.away
    for book in books:
        for order in (order for queue in book.odd_lots.values() for order in queue if order is not book.held):
            yield c.Amend(id=order.id, quantity=order.open) if order.level else _entry(order, order.open)
        for queues in (book.dark, book.stops, book.intents):
            unseen = sorted((queue.stamp(order), order.id, order) for queue in queues.values() for order in queue)
            yield from (_entry(order, order.open) for _stamp, _id, order in unseen)
        yield from (_entry(order, order.open) for order in book.triggered.values())
    yield from (c.Close(venue=book.venue) for book in books if book.phase.is_closed)
    yield from (flight.message for flight in sorted(engine.speed_bump.in_flight) if flight.symbol == symbol)


def _entry(order: Order, quantity: int) -> c.NewOrder | c.Intent:
    book = order.book
    if order.intent:
        return replace(order.intent, quantity=quantity, active=False, venue=book.venue)
    allowed = book.phase.matches and quantity >= book.rules.post_only_minimum * book.lot
    return replace(
        order.terms,
        venue=book.venue,
        price=order.price,
        stop=order.stop,
        quantity=quantity,
        display=order.display if (order.display or 0) < quantity else None,
        post_only=order.terms.post_only and allowed,
    )


def _board_lots(order: Order) -> Iterator[c.Command]:
    if order.display and (order.displayed < order.display or order.board_lot_shares <= order.display):
        # Only amendments can leave a slice partly used: down to what shows, then up again, keeps the place.
        yield replace(_entry(order, order.display + order.book.lot), post_only=False)
        yield c.Amend(id=order.id, quantity=order.displayed)
        yield c.Amend(id=order.id, quantity=order.board_lot_shares)
    else:
        yield _entry(order, order.board_lot_shares)
