"""Which symbol an event touches, and whether the public could have noticed it."""

from typing import NamedTuple

from ..engine import events as e
from ..engine.orders import Order
from ..engine.playback import Playback
from ..engine.trades import Trade
from .secrecy import public_part

EVERY_SYMBOL = "*"


class Effect(NamedTuple):
    """`order` is the one that the event was about, and `shown` its public shares before and after."""

    symbol: str | None = None
    public: bool = False
    order: Order | None = None
    shown: tuple[int, int] = (0, 0)


def play_event(playback: Playback, event: object) -> Effect:
    """Plays one event, and says what it did."""
    orders = playback.engine.orders
    if isinstance(event, Trade):
        resting = orders.get(event.sell.id if event.incoming == "buy" else event.buy.id)
        was = public_part(resting)
        playback.take(event)
        now = public_part(resting)
        return Effect(event.symbol, event.public or was != now, resting, (was[0], now[0]))
    if isinstance(
        event, e.Booked | e.Cancelled | e.Amended | e.Repriced | e.Triggered | e.Frozen | e.Lifted | e.Rejected
    ):
        order = orders.get(event.id or "")
        was = public_part(order)
        playback.take(event)
        now = public_part(order)
        return Effect(order.book.symbol.symbol if order else None, was != now, order, (was[0], now[0]))
    playback.take(event)
    match event:
        case e.Accepted() | e.Delayed() | e.LineMoved():
            return Effect(event.symbol)
        case e.BatchHeld():
            # A batch is recorded only if a message waited for it.
            return Effect(event.symbol, public=event.price is not None)
        case (
            e.PhaseChanged()
            | e.AwayQuoted()
            | e.PriceAdjusted()
            | e.ClosingStageBegan()
            | e.CloseExtended()
            | e.BreakerTripped()
        ):
            return Effect(event.symbol, public=True)
        case e.Listed():
            return Effect(event.settings.symbol, public=True)
        case e.Corrected():
            return Effect(event.trade.symbol, event.trade.public)
        case e.RulesSet() | e.DayStarted():
            return Effect(EVERY_SYMBOL, public=True)
    return Effect()
