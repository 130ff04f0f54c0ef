"""Displayed orders trade in the order that they came."""

from collections.abc import Iterator

from ..incoming import Incoming
from ..vocabulary import Facts, Rule
from .step import Offer, Step, all_displayed


def oldest_first(incoming: Incoming, price: int) -> Iterator[Offer]:
    level = incoming.opposite.levels.get(price)
    facts: Facts | None = {"bypass": 1} if incoming.order.terms.bypass else None
    while level and level.queue:
        resting = next(iter(level.queue.values()))
        yield Offer(resting, resting.displayed, facts)


STEP = Step(
    rule=Rule.TIME,
    position=60,
    sources={"tsx": "TSX 4-802(3)(b)", "alpha": "Alpha 5.18(2), 5.19(2)(b)", "tsx-2024": "TMX guide"},
    bypass_sources={"tsx": "TSX 4-802(4)", "alpha": "Alpha 5.9.8(c), 5.19(2)(b)"},
    is_on=lambda rules: rules.allocation == "time",
    displayed_only=True,
    offers=oldest_first,
    could_offer=all_displayed,
)
