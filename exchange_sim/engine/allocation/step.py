"""What a step of allocation is."""

from collections.abc import Callable, Iterable, Iterator
from itertools import count

from msgspec import Struct

from ..incoming import Incoming
from ..orders import Order
from ..rules import RuleSet
from ..vocabulary import Facts


class Offer(Struct, gc=False):
    """Up to `quantity` shares for the incoming order, from `resting` or, if that is None, from the market maker.

    `facts` go into the trade, for its explanation. `rule` is given only by a step that has several parts.
    """

    resting: Order | None
    quantity: int
    facts: Facts | None = None
    rule: str | None = None


class Trial:
    """A fill-or-kill order's way through the steps. Nothing trades, so it keeps count of what would have."""

    def __init__(self, incoming: Incoming, wanted: int) -> None:
        self.incoming = incoming
        self.wanted = wanted
        # What each order that it has met would still display, and still have in all.
        self._left: dict[Order, tuple[int, int]] = {}
        # The icebergs whose new slices would have gone to the back, in that order.
        self._requeued: dict[Order, int] = {}
        self._places = count()

    def shown(self, resting: Order) -> int:
        return self._left[resting][0] if resting in self._left else resting.displayed

    def shares(self, resting: Order) -> int:
        return self._left[resting][1] if resting in self._left else resting.board_lot_shares

    def in_queue(self, orders: Iterable[Order]) -> Iterator[Order]:
        """Those of these orders that would still be displayed, oldest first."""
        requeued, behind = dict(self._requeued), []
        for resting in orders:
            if resting in requeued:
                behind.append(resting)
            elif self.shown(resting):
                yield resting
        yield from sorted(filter(self.shown, behind), key=requeued.__getitem__)

    def displayed(self, orders: Iterable[Order]) -> Iterator[Offer]:
        """For a step that goes on until these orders display nothing more."""
        met = []
        for resting in self.in_queue(orders):
            met.append(resting)
            yield Offer(resting, self.shown(resting))
        if self.incoming.requeues:
            # New slices are displayed at once, so the same step comes round to them.
            yield from (Offer(resting, self.shares(resting)) for resting in met)

    def take(self, offer: Offer) -> None:
        self.wanted -= offer.quantity
        if resting := offer.resting:
            shown, shares = max(self.shown(resting) - offer.quantity, 0), self.shares(resting) - offer.quantity
            if not shown and self.incoming.requeues:
                shown = min(resting.display or 0, shares)
                if shown:
                    self._requeued[resting] = next(self._places)
            self._left[resting] = (shown, shares)

    def cancel(self, resting: Order) -> None:
        self._left[resting] = (0, 0)


class Step(Struct, frozen=True, kw_only=True):
    # The name that its trades carry, and its place among the steps.
    rule: str
    position: int
    # The section that says so, by rulebook, and the one that says so of a bypass order.
    sources: dict[str, str] = {}
    bypass_sources: dict[str, str] = {}
    # A step without this is on where a rule set names it in `extra_steps`.
    is_on: Callable[[RuleSet], bool] | None = None
    # It offers nothing but displayed shares, so a bypass order takes it too.
    displayed_only: bool = False
    # Its offers at one price. Each is taken before the next is asked for, so a step that reads a queue again
    # sees what is left.
    offers: Callable[[Incoming, int], Iterable[Offer]]
    # What it could offer at one price, in the same order, without changing anything.
    could_offer: Callable[[Trial, int], Iterable[Offer]]
    # The most that it could offer, at all prices, from outside the displayed orders and their reserves.
    beyond_book: Callable[[Incoming], int] = lambda _: 0
    # Told of each fill that it has made, in matching and in playback alike.
    after_fill: Callable[[Order, int], None] | None = None
    # The rules that its trades carry, in their order, if it has several parts.
    parts: Callable[[RuleSet], list[str]] = lambda _: []


def all_displayed(trial: Trial, price: int) -> Iterator[Offer]:
    """The `could_offer` of a step that gets to all that is displayed at the price."""
    return trial.displayed(trial.incoming.queue_at(price))


def oldest(orders: Iterable[Order], shares: int, shown: Callable[[Order], int] | None = None) -> list[Offer]:
    """So many shares from the first of these orders, in one offer each. The queue is read no further."""
    offers = []
    for resting in orders:
        if shares <= 0:
            break
        offers.append(Offer(resting, min(shares, shown(resting) if shown else resting.displayed)))
        shares -= offers[-1].quantity
    return offers
