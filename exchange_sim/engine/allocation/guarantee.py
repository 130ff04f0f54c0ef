"""The minimum guaranteed fill: the market maker supplies what the book lacks, at the quote that the order found."""

from .. import market_maker
from ..incoming import Incoming
from ..vocabulary import Facts, Rule
from .step import Offer, Step


def guaranteed(incoming: Incoming, price: int) -> list[Offer]:
    if price == incoming.own_facing and _is_covered(incoming):
        facts: Facts = {"mgf": incoming.book.symbol.guaranteed_size}
        if incoming.size > incoming.book.symbol.guaranteed_size:
            facts["over_book"] = incoming.displayed_at_quote
        return [Offer(None, incoming.size, facts)]
    return []


def _is_covered(incoming: Incoming) -> bool:
    """Under `guarantee: over_book`, what the quote displayed does not count against the MGF, except for a BK order."""
    on_top = 0 if incoming.order.terms.bk else incoming.displayed_at_quote
    return market_maker.is_guaranteed(incoming.order, incoming.size - on_top)


STEP = Step(
    rule=Rule.MGF,
    position=90,
    sources={"tsx": "TSX Policy 4-802(1)", "tsx-2024": "TMX guide"},
    is_on=lambda rules: rules.market_maker,
    offers=guaranteed,
    could_offer=lambda trial, price: guaranteed(trial.incoming, price),
    beyond_book=lambda incoming: incoming.size * _is_covered(incoming),
)
