"""Which symbol an event touches, and whether the public could have noticed it."""

from typing import NamedTuple

from ..engine import events as e
from ..engine.book import Book
from ..engine.orders import Order
from ..engine.playback import Playback
from ..engine.trades import Trade

EVERY_SYMBOL = "*"


class Sighting(NamedTuple):
    """`order` is the one that the event was about, and `shown` its public shares before and after."""

    symbol: str | None = None
    public: bool = False
    order: Order | None = None
    shown: tuple[int, int] = (0, 0)


def limits_are_public(book: Book) -> bool:
    """Alpha 5.16: until the opening, a better-priced order's limit is a secret."""
    return book.phase in ("continuous", "frozen")


def _footprint(order: Order | None) -> tuple[int, int, int]:
    """All that the ladder shows of an order: its shares, and the places of its two parts."""
    if order is None:
        return 0, 0, 0
    odd_lots = order.book.odd_lots[order.sign]
    if order.odd_lot_shares and order in odd_lots and (limits_are_public(order.book) or not order.board_lot_shares):
        return order.displayed + order.odd_lot_shares, order.stamp if order.level else 0, odd_lots.stamp(order)
    return order.displayed, order.stamp if order.level else 0, 0


def watch(playback: Playback, event: object) -> Sighting:
    """Plays one event."""
    orders = playback.orders
    if isinstance(event, Trade):
        resting = orders.get(event.sell.id if event.incoming == "buy" else event.buy.id)
        was = _footprint(resting)
        playback.take(event)
        now = _footprint(resting)
        return Sighting(event.symbol, event.public or was != now, resting, (was[0], now[0]))
    if isinstance(
        event, e.Booked | e.Cancelled | e.Amended | e.Repriced | e.Triggered | e.Frozen | e.Lifted | e.Rejected
    ):
        order = orders.get(event.id or "")
        was = _footprint(order)
        playback.take(event)
        now = _footprint(order)
        return Sighting(order.book.symbol.symbol if order else None, was != now, order, (was[0], now[0]))
    playback.take(event)
    match event:
        case e.Accepted() | e.Delayed():
            return Sighting(event.symbol)
        case e.PhaseChanged() | e.AwayQuoted() | e.PriceAdjusted():
            return Sighting(event.symbol, public=True)
        case e.Listed():
            return Sighting(event.settings.symbol, public=True)
        case e.Corrected():
            return Sighting(event.trade.symbol, event.trade.public)
        case e.RulesSet() | e.DayStarted():
            return Sighting(EVERY_SYMBOL, public=True)
    return Sighting()
