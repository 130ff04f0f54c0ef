"""The minimum guaranteed fill: the market maker supplies what the book lacks, at the quote that the order found."""

from .. import market_maker
from ..incoming import Incoming
from ..vocabulary import Rule
from .step import Offer, Step


def guaranteed(incoming: Incoming, price: int) -> list[Offer]:
    if price == incoming.own_facing and market_maker.is_guaranteed(incoming.order, incoming.size):
        return [Offer(None, incoming.size, {"mgf": incoming.book.symbol.guaranteed_size})]
    return []


STEP = Step(
    rule=Rule.MGF,
    position=90,
    sources={"tsx": "TSX Policy 4-802(1)"},
    is_on=lambda rules: rules.market_maker,
    offers=guaranteed,
    could_offer=lambda trial, price: guaranteed(trial.incoming, price),
    beyond_book=lambda incoming: incoming.size * market_maker.is_guaranteed(incoming.order, incoming.size),
)
