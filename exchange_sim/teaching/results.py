"""Playing commands to their end, and what came of them."""

from collections.abc import Iterable
from typing import Any

from ..classroom.classroom import Classroom
from ..classroom.commands import AnyCommand
from ..engine import closing, opening
from ..engine.book import Book
from ..engine.commands import Wait
from ..engine.events import Cancelled, Corrected, Rejected
from ..engine.prices import decimal_text
from ..engine.trades import Trade
from ..views.rulebooks import Rulebook
from .changes import why_changed
from .clearing import clearing_result
from .event_log import EventLog
from .fills import why_traded
from .refusals import why_refused


def play(classroom: Classroom, commands: Iterable[AnyCommand]) -> EventLog:
    """At the end, the clock runs on until no message waits."""
    events = EventLog(classroom)
    for command in commands:
        events.apply(command)
    while (until := classroom.engine.last_release()) is not None:
        events.apply(Wait(at=until))
    return events


def result(classroom: Classroom, events: EventLog) -> dict[str, Any]:
    """The object that `play --json` prints."""
    engine, cited = classroom.engine, list(events.with_rulebooks())
    return {
        "trades": [_trade(event, rulebook) for event, rulebook in cited if isinstance(event, Trade)],
        "rejects": [
            {"id": event.id, "reason": event.reason.value, "why": why_refused(event, rulebook)}
            for event, rulebook in cited
            if isinstance(event, Rejected)
        ],
        "cancels": [
            {
                "id": event.id,
                "quantity": event.quantity,
                "cause": event.cause.value,
                "why": why_changed(event, rulebook=rulebook),
            }
            for event, rulebook in cited
            if isinstance(event, Cancelled)
        ],
        "corrections": [
            {"trade": event.trade.number, "quantity": event.quantity, "price": decimal_text(event.price)}
            for event in events
            if isinstance(event, Corrected)
        ],
        "open": [
            {"id": order.id, "quantity": order.open, "price": _text(order.price)} for order in engine.orders.values()
        ],
        "books": [_book(book) for book in engine.books()],
        **clearing_result(classroom.exchange),
    }


def _text(price: int | None) -> str | None:
    return None if price is None else decimal_text(price)


def _trade(trade: Trade, rulebook: Rulebook) -> dict[str, Any]:
    return {
        "number": trade.number,
        "symbol": trade.symbol,
        "venue": trade.venue,
        "buy": trade.buy.id,
        "sell": trade.sell.id,
        "quantity": trade.quantity,
        "price": decimal_text(trade.price),
        "rule": trade.rule,
        "public": trade.public,
        "why": why_traded(trade, rulebook=rulebook),
    }


def _book(book: Book) -> dict[str, Any]:
    cop = opening.calculate_price(book) if book.awaits_auction else None
    return {
        "symbol": book.symbol.symbol,
        "venue": book.venue,
        "phase": book.phase,
        "last": _text(book.last_sale),
        "volume": book.volume,
        "cop": _text(cop.price if cop else None),
        "imbalance": _imbalance(book),
    }


def _imbalance(book: Book) -> dict[str, Any] | None:
    if (told := closing.imbalance(book)) is None:
        return None
    return told._asdict() | {"reference": _text(told.reference), "far": _text(told.far), "near": _text(told.near)}
