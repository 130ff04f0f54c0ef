"""Long Life orders give up the right to leave quickly, and go ahead of the others in return."""

from collections.abc import Iterable, Iterator

from ..incoming import Incoming
from ..orders import Order
from ..vocabulary import Rule
from .step import Offer, Step, Trial


def _is_long_life(order: Order) -> str | None:
    return "long_life" if order.terms.long_life else None


def _orders(incoming: Incoming, price: int) -> Iterable[Order]:
    level = incoming.opposite.levels.get(price)
    return level.grouped_by(_is_long_life).get("long_life", {}).values() if level else ()


def long_life_first(incoming: Incoming, price: int) -> Iterator[Offer]:
    """Each gets one trade, so a new slice waits for the next step."""
    latest = incoming.book.shared.displayed_stamps
    while (resting := next(iter(_orders(incoming, price)), None)) and resting.stamp <= latest:
        yield Offer(resting, resting.displayed)


def could_offer(trial: Trial, price: int) -> Iterator[Offer]:
    return (Offer(resting, trial.shown(resting)) for resting in trial.in_queue(_orders(trial.incoming, price)))


STEP = Step(
    rule=Rule.LONG_LIFE,
    position=50,
    sources={"tsx": "TMX guide", "tsx-2024": "TMX guide"},
    is_on=lambda rules: rules.long_life,
    displayed_only=True,
    offers=long_life_first,
    could_offer=could_offer,
)
