"""A symbol's books partway through one command. No live screen showed them, so they have secrets of their own."""

from ..engine.matching_engine import MatchingEngine
from .books import SymbolView, view_of, without_imbalance
from .secrecy import has_secret_odd_lot


class Partway:
    """Make it before the command is played."""

    def __init__(self, engine: MatchingEngine, symbol: str, *, xray: bool) -> None:
        self._engine, self._symbol, self._xray = engine, symbol, xray
        # An opening can fill these before the public has seen them, so they stay hidden until it is over.
        self._withheld = {order.id for order in engine.orders.values() if has_secret_odd_lot(order)}

    def view(self, venue: str) -> SymbolView | None:
        """None while this venue is in an auction: half of one has a price of its own, which gives limits away."""
        if not self._engine.book(self._symbol, venue).phase.limits_are_public:
            return None
        return without_imbalance(view_of(self._engine, self._symbol, xray=self._xray, withheld=self._withheld))
