"""What an order would do. It meets a market rebuilt from the public view, which has nothing hidden to give away."""

from msgspec import Struct
from msgspec.structs import replace

from ..classroom.accounts import account_of
from ..classroom.classroom import Classroom
from ..engine.book import Book
from ..engine.commands import NewOrder
from ..engine.matching_engine import MatchingEngine
from ..engine.orders import Order
from ..engine.playback import Playback
from ..engine.prices import Price
from ..engine.snapshot import restore, take_snapshot
from ..engine.trades import Trade
from ..engine.vocabulary import Side
from ..views.books import Row, Slot
from .acts import Act, Played, stage, view_of
from .narration import Audience
from .results import play

OWN_MARKS = ("trader", "member", "anonymous", "self_trade", "self_trade_key")


class Preview(Struct, frozen=True):
    filled: int
    average_price: Price | None
    open: int
    act: Act


def preview(engine: MatchingEngine, order: NewOrder) -> Preview:
    """Raises RefusalError for an unknown symbol."""
    symbol = engine.listing(order.symbol).symbol.symbol
    copy = visible_market(engine, symbol, order.owner)
    playback = Playback(restore(take_snapshot(copy)))
    events = play(Classroom.around(copy), [order])
    act = stage(playback, Played(order, copy.now, events), symbol, Audience(frozenset([order.owner])))
    fills = [event for event in events if isinstance(event, Trade) and order.id in (event.buy.id, event.sell.id)]
    filled = sum(fill.quantity for fill in fills)
    average = sum(fill.quantity * fill.price for fill in fills) // filled if filled else None
    rest = copy.orders.get(order.id)
    return Preview(filled, average, rest.open if rest else 0, act)


def visible_market(engine: MatchingEngine, symbol: str, account: str) -> MatchingEngine:
    """The displayed orders, with the owner and self-trade key of only this account's."""
    listing = engine.listings[symbol]
    copy = MatchingEngine(engine.venues, [listing.symbol], date=engine.date)
    copy.listing().away, copy.listing().status = listing.away, listing.status
    copy.listing().last_sale = listing.last_sale
    own: dict[int, NewOrder] = {}
    for order in (order for order in engine.orders.values() if account_of(order.id) == account):
        odd_lots = order.book.odd_lots[order.sign]
        stamps = ([order.stamp] if order.level else []) + ([odd_lots.stamp(order)] if order in odd_lots else [])
        own |= dict.fromkeys(stamps, order.terms)
    for seen in view_of(engine, symbol, xray=False).books:
        book = copy.book(symbol, seen.venue)
        book.phase, book.halted, book.last_sale, book.volume = seen.phase, seen.halted, seen.last, seen.volume
        for row in seen.bids + seen.odd_bids:
            _queue(book, "buy", row, own)
        for row in seen.asks + seen.odd_asks:
            _queue(book, "sell", row, own)
    return copy


def _queue(book: Book, side: Side, row: Row, own: dict[int, NewOrder]) -> None:
    # A view lists only the front of a long queue, and gives the rest as a total.
    behind = row.quantity - sum(slot.quantity for slot in row.slots)
    for slot in row.slots + ([Slot(0, behind)] if behind else []):
        name = f"/{len(book.orders)}"
        terms = NewOrder(id=name, side=side, quantity=slot.quantity, price=row.price, member=slot.member)
        if mine := own.get(slot.stamp):
            marks = {field: getattr(mine, field) for field in OWN_MARKS}
            terms = replace(terms, id=mine.id + name, **marks)
        order = book.orders[terms.id] = Order(terms, book, book.date)
        if order.board_lot_shares:
            book.queue_board_lots(order)
        if order.odd_lot_shares:
            book.queue_odd_lot(order)
