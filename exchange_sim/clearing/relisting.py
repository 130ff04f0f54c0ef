"""What a corporate action does to the books: no order, quote or price of the old share outlives it."""

from __future__ import annotations

import heapq
from typing import TYPE_CHECKING

from msgspec.structs import replace

from ..engine.commands import Away, Close, Delist, ListSymbol, NewOrder
from ..engine.listing import Listing
from ..engine.matching_engine import MatchingEngine, rejection
from ..engine.symbols import Symbol
from ..engine.vocabulary import Cause
from .clearing_house import Events
from .entitlements import Entitlement
from .refusals import refusal

if TYPE_CHECKING:
    from .exchange import Exchange


def relist(exchange: Exchange, symbol: str, entitlement: Entitlement) -> Events:
    engine = exchange.engine
    listing = engine.listings[symbol]
    events = _cancel_orders(engine, listing) + _turn_back_messages(engine, symbol)
    _adjust_last_sales(engine, listing, entitlement)
    settings = replace(listing.symbol, previous_close=entitlement.price_after(listing.symbol.previous_close))
    # A new close can bring a larger board lot, and the MGF may not be less than two of them.
    settings = replace(settings, mgf=settings.guaranteed_size) if settings.mgf else settings
    events += exchange.operate(ListSymbol(settings=settings))
    if listing.away.bid or listing.away.ask:
        events += exchange.operate(Away(symbol=symbol))
    if entitlement.other and entitlement.other not in engine.listings:
        newcomer = Symbol(entitlement.other, entitlement.other_price, settlement_days=settings.settlement_days)
        events += exchange.operate(ListSymbol(settings=newcomer))
    if not entitlement.kept:
        events += exchange.operate(Delist(symbol=symbol))
        if listing.status != "delisted":
            events += exchange.operate(Close(symbol=symbol))
    return events


def _cancel_orders(engine: MatchingEngine, listing: Listing) -> Events:
    engine.floor.events = []
    for book in listing.books.values():
        for order in book.orders():
            book.cancel(order, Cause.CORPORATE_ACTION)
        if book.held:
            book.held = None
            book.enter_phase("continuous")
    return [*engine.floor.events]


def _turn_back_messages(engine: MatchingEngine, symbol: str) -> Events:
    """An order still in the speed bump was priced for the old share."""
    flights = engine.speed_bump.in_flight
    stale = sorted(flight for flight in flights if flight.symbol == symbol and isinstance(flight.message, NewOrder))
    for flight in stale:
        flights.remove(flight)
    heapq.heapify(flights)
    return [rejection(flight.message, refusal("", "overtaken")) for flight in stale]


def _adjust_last_sales(engine: MatchingEngine, listing: Listing, entitlement: Entitlement) -> None:
    listing.last_sale = listing.last_sale and entitlement.price_after(listing.last_sale)
    for book in listing.books.values():
        book.last_sale = book.last_sale and entitlement.price_after(book.last_sale)
    # If a later trade is cancelled, the last sale must not fall back to an old price.
    tape = engine.tape
    for trade in [trade for trade in tape.values() if trade.symbol == listing.symbol.symbol]:
        tape[trade.number] = replace(trade, sets_last=False)
