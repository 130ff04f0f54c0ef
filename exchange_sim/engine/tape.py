"""Printing a trade: its event, the volume, the last sale, and the stops that this sets off."""

from . import stops
from .book import Book
from .trades import Party, Trade
from .vocabulary import Facts, Rule, Side


def print_trade(
    book: Book,
    sign: int,
    party: Party,
    counterparty: Party,
    quantity: int,
    price: int,
    rule: Rule,
    stamp: int | None = None,
    facts: Facts | None = None,
    through: int | None = None,
    public: bool = True,
    incoming: bool = True,
    sets_last: bool = True,
) -> None:
    """`party` is on the side that `sign` gives, and is the one that came to trade unless `incoming` is off."""
    shared = book.shared
    buy, sell = (party, counterparty) if sign > 0 else (counterparty, party)
    if public:
        number = shared.public_trades = shared.public_trades + 1
        book.volume += quantity
    else:
        shared.private_trades += 1
        number = -shared.private_trades
    symbol = book.listing.symbol.symbol
    side: Side | None = ("buy" if sign > 0 else "sell") if incoming else None
    sets_last = sets_last and public and quantity >= book.lot
    trade = Trade(
        number, shared.now, symbol, book.venue, buy, sell, quantity, price, rule, side, stamp, sets_last, through, facts
    )
    shared.events.append(trade)
    shared.record(trade)
    if sets_last:
        book.last_sale = book.listing.last_sale = price
        book.last_trade = number
        if book.stops[1].places or book.stops[-1].places:
            stops.trigger(book)
