"""What a step of allocation is."""

from collections.abc import Callable, Iterable, Iterator

from msgspec import Struct

from ..incoming import Incoming
from ..orders import Order
from ..rules import RuleSet
from ..vocabulary import Facts


class Offer(Struct, gc=False):
    """Up to `quantity` shares for the incoming order, from `resting` or, if that is None, from the market maker.

    `facts` go into the trade, for its explanation.
    """

    resting: Order | None
    quantity: int
    facts: Facts | None = None


class Trial:
    """A fill-or-kill order's way through the steps, in which nothing trades."""

    def __init__(self, incoming: Incoming, wanted: int) -> None:
        self.incoming = incoming
        self.wanted = wanted
        self._counted: set[Order] = set()

    def displayed(self, orders: Iterable[Order]) -> Iterator[Offer]:
        """What these orders display, unless an earlier step has counted it."""
        fresh = []
        for resting in orders:
            if resting not in self._counted:
                self._counted.add(resting)
                fresh.append(resting)
                yield Offer(resting, resting.displayed)
        if self.incoming.requeues:
            # New slices are displayed at once, so the same step comes round to them.
            yield from (Offer(resting, resting.reserve) for resting in fresh)


class Step(Struct, frozen=True, kw_only=True):
    # The name that its trades carry, and its place among the steps.
    rule: str
    position: int
    # The section that says so, by rulebook, and the one that says so of a bypass order.
    sources: dict[str, str] = {}
    bypass_sources: dict[str, str] = {}
    is_on: Callable[[RuleSet], bool]
    # It offers nothing but displayed shares, so a bypass order takes it too.
    displayed_only: bool = False
    # Its offers at one price. Each is taken before the next is asked for, so a step that reads a queue again
    # sees what is left.
    offers: Callable[[Incoming, int], Iterable[Offer]]
    # What it could offer at one price, in the same order, without changing anything.
    could_offer: Callable[[Trial, int], Iterable[Offer]]
    # The most that it could offer, at all prices, from outside the displayed orders and their reserves.
    beyond_book: Callable[[Incoming], int] = lambda _: 0
