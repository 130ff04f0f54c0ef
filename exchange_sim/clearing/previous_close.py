"""An edit of a listed symbol's previous close. It is the symbol's price from then on, until the next sale."""

from __future__ import annotations

import heapq
from collections.abc import Container
from typing import TYPE_CHECKING

from msgspec.structs import replace

from ..engine.commands import NewOrder
from ..engine.events import PriceAdjusted
from ..engine.matching_engine import MatchingEngine, rejection
from ..engine.vocabulary import Cause
from . import restating
from .clearing_house import Events
from .refusals import refusal

if TYPE_CHECKING:
    from .exchange import Exchange


def follow_edit(exchange: Exchange, symbol: str, mark_before: int) -> Events:
    floor, listing = exchange.engine.floor, exchange.engine.listings[symbol]
    close, books = listing.symbol.previous_close, listing.books.values()
    listing.last_sale = listing.last_sale and close
    for book in books:
        book.last_sale = book.last_sale and close
    # If a trade is corrected, the last sale must not fall back to an old price.
    exchange.house.repriced[symbol] = floor.public_trades
    for trade in [trade for trade in floor.tape.values() if trade.symbol == symbol]:
        floor.tape[trade.number] = replace(trade, sets_last=False)
    for number, request in floor.requests.items():
        if request.trade.symbol == symbol:
            floor.requests[number] = replace(request, trade=replace(request.trade, sets_last=False))
    sales = tuple((book.venue, close) for book in books if book.last_sale)
    events: Events = [PriceAdjusted(symbol, mark_before, close, sales)]
    if not any(book.volume for book in books):
        events += restating.carry_out(exchange, restating.after_new_close(exchange, symbol))
    return events


def take_back_orders(engine: MatchingEngine, symbol: str, accounts: Container[str]) -> Events:
    """Those of these accounts, at once: a cancel would wait in the speed bump while they traded at the old price."""
    engine.floor.events = []
    for book in engine.books(symbol):
        for order in book.orders():
            if order.terms.owner in accounts and order is not book.held:
                book.cancel(order, Cause.RULES_CHANGED)
    events: Events = [*engine.floor.events]
    flights = engine.speed_bump.in_flight
    for flight in sorted(flights):
        if flight.symbol == symbol and isinstance(flight.message, NewOrder) and flight.message.owner in accounts:
            flights.remove(flight)
            events.append(rejection(flight.message, refusal("", "overtaken")))
    heapq.heapify(flights)
    return events
