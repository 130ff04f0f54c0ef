"""What an order would do. It is tried on a copy built from the public view, so it cannot reveal hidden orders."""

from msgspec import Struct
from msgspec.structs import replace

from ..classroom.classroom import Classroom
from ..engine.commands import NewOrder
from ..engine.matching_engine import MatchingEngine
from ..engine.playback import Playback
from ..engine.prices import Price
from ..engine.snapshot import restore, take_snapshot
from ..engine.trades import Trade
from ..views.books import without_imbalance
from ..views.visible_market import visible_market
from .acts import Act, Played, build_act
from .narration import Audience
from .results import play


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
    act = build_act(playback, Played(order, copy.now, events), symbol, Audience(frozenset([order.owner])))
    # The copy has no closing book, so its imbalance would be wrong.
    act = replace(act, frames=[replace(frame, view=without_imbalance(frame.view)) for frame in act.frames])
    fills = [event for event in events if isinstance(event, Trade) and order.id in (event.buy.id, event.sell.id)]
    filled = sum(fill.quantity for fill in fills)
    average = sum(fill.quantity * fill.price for fill in fills) // filled if filled else None
    remainder = copy.orders.get(order.id)
    return Preview(filled, average, remainder.open if remainder else 0, act)
