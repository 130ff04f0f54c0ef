"""One symbol on one venue: its queues, and the ways in and out of them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from .events import Booked, Cancelled, PhaseChanged
from .orders import Order
from .prices import Quote
from .queues import BookSide, Queue, RankedQueue, rank
from .rules import RuleSet
from .symbols import Symbol
from .vocabulary import Cause, Phase

if TYPE_CHECKING:
    from .floor import Floor
    from .listing import Listing


def _both_sides() -> dict[int, RankedQueue]:
    return {1: RankedQueue(), -1: RankedQueue()}


class Book:
    """Each kind of queue has two sides, under the sign of the orders in it."""

    def __init__(self, floor: Floor, listing: Listing, venue: str, rules: RuleSet, phase: Phase) -> None:
        self.floor = floor
        self.listing = listing
        self.venue = venue
        self.rules = rules
        self.phase = phase
        self.lot = self.lot_by_rules()
        self.bids, self.asks = BookSide(1), BookSide(-1)
        self.sides = {1: self.bids, -1: self.asks}
        self.odd_lots = _both_sides()
        self.dark = _both_sides()
        self.stops = _both_sides()
        self.intents = _both_sides()
        self.triggered = Queue()
        listing.waiting += (self.triggered, self.odd_lots[1].places, self.odd_lots[-1].places)
        self.held: Order | None = None
        self.halted = False
        self.last_sale: int | None = None
        # The number of the trade that set it, so that a correction can tell whether it still stands.
        self.last_trade = 0
        self.volume = 0

    @property
    def symbol(self) -> Symbol:
        return self.listing.symbol

    @property
    def quote(self) -> Quote:
        """The own quote: the best displayed board-lot bid and ask."""
        return Quote(self.sides[1].best, self.sides[-1].best)

    @property
    def holds_auction(self) -> bool:
        """Alpha 5.17: the symbol or the venue can do without an opening auction."""
        return self.symbol.auction and self.rules.auction

    def lot_by_rules(self) -> int:
        return self.symbol.lot if self.rules.odd_lots else 1

    def ranked_queues(self) -> Iterator[RankedQueue]:
        for queues in (self.odd_lots, self.dark, self.stops, self.intents):
            yield from queues.values()

    def orders(self) -> list[Order]:
        """Every open order here, in order of entry."""
        return [order for order in self.floor.orders.values() if order.book is self]

    def enter_phase(self, phase: Phase, *, scheduled: bool = False) -> None:
        self.phase = phase
        self.floor.events.append(PhaseChanged(self.symbol.symbol, self.venue, phase, scheduled))

    def rest_lots(self, order: Order) -> None:
        """Puts the board-lot part, or an iceberg's next slice, at the back of its queue."""
        floor = self.floor
        if order.terms.dark:
            place = rank(order.sign, None if order.terms.peg else order.price)
            self.dark[order.sign].add(order, (place, floor.hidden_stamp()))
            floor.events.append(Booked(order.id, order.price, order.lots, "dark"))
            return
        if order.level:
            # An incoming order may be working through the level.
            order.level.side.remove(order, order.level, keep_level=True)
        order.displayed = min(order.display, order.lots) if order.display else order.lots
        order.stamp = floor.displayed_stamps = floor.displayed_stamps + 1
        side = self.bids if order.sign > 0 else self.asks
        side.add(order)
        floor.events.append(Booked(order.id, order.price, order.displayed, "displayed"))

    def rest_odd(self, order: Order) -> None:
        self.odd_lots[order.sign].add(order, (rank(order.sign, order.price), self.floor.displayed_stamp()))
        self.floor.events.append(Booked(order.id, order.price, order.odd, "odd_lots"))

    def lots_rest(self, order: Order) -> bool:
        return order.level is not None or (order.terms.dark and order in self.dark[order.sign])

    def lift_lots(self, order: Order) -> None:
        """Takes the board-lot part out of its queue. It stays open."""
        if level := order.level:
            level.side.remove(order, level)
            order.displayed = 0
        elif order.stop is not None:
            self.stops[order.sign].discard(order)
        elif order.intent:
            self.intents[order.sign].discard(order)
        elif order.terms.dark:
            self.dark[order.sign].discard(order)

    def set_lots(self, order: Order, lots: int, displayed: int | None = None) -> None:
        """Resizes the board-lot part in place; the reserve shrinks before the slice does."""
        if not lots and order.stop is None:
            self.lift_lots(order)
        elif order.level:
            displayed = order.displayed if displayed is None else displayed
            order.level.resize(order, lots, displayed if displayed < lots else lots)
        order.lots = lots
        if not (lots or order.odd):
            self.remove(order)

    def set_odd(self, order: Order, odd: int) -> None:
        order.odd = odd
        if not odd:
            self.odd_lots[order.sign].discard(order)
            if not order.lots:
                self.remove(order)

    def cancel(self, order: Order, cause: Cause, other: str | None = None) -> None:
        self.floor.events.append(Cancelled(order.id, order.lots + order.odd, cause, 0, other))
        self.remove(order)

    def cancel_lots(self, order: Order, quantity: int, cause: Cause, other: str | None = None) -> None:
        self.set_lots(order, order.lots - quantity)
        self.floor.events.append(Cancelled(order.id, quantity, cause, order.open, other))

    def cancel_odd(self, order: Order, cause: Cause) -> None:
        self.floor.events.append(Cancelled(order.id, order.odd, cause, order.lots))
        self.set_odd(order, 0)

    def remove(self, order: Order) -> None:
        """Takes an order out of every queue that it stands in, and forgets it."""
        if level := order.level:
            level.side.remove(order, level)
        else:
            self.lift_lots(order)
            self.triggered.pop(order.id, None)
        if order.odd:
            self.odd_lots[order.sign].discard(order)
        order.lots = order.odd = order.displayed = 0
        self.floor.orders.pop(order.id, None)
