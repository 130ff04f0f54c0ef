"""After all that is displayed, each iceberg's reserve trades once. Long Life ones go first, then the oldest slice."""

from collections.abc import Iterator

from ..incoming import Incoming
from ..vocabulary import Rule
from .step import Offer, Step, Trial


def oldest_reserve_first(incoming: Incoming, price: int) -> Iterator[Offer]:
    long_life = incoming.book.rules.long_life
    icebergs = [order for order in incoming.spent if order.price == price and order.board_lot_shares]
    for resting in sorted(icebergs, key=lambda order: (not (long_life and order.terms.long_life), order.stamp)):
        yield Offer(resting, resting.board_lot_shares)


def could_offer(trial: Trial, price: int) -> Iterator[Offer]:
    return (Offer(resting, trial.shares(resting)) for resting in trial.incoming.queue_at(price))


STEP = Step(
    rule=Rule.RESERVE,
    position=70,
    sources={"tsx": "TMX guide", "alpha": "TMX guide"},
    is_on=lambda rules: rules.iceberg == "reserve",
    offers=oldest_reserve_first,
    could_offer=could_offer,
)
