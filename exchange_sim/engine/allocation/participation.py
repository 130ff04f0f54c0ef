"""The market maker takes 40% of a small order ahead of the queue, at the quote that the order found."""

from .. import market_maker
from ..incoming import Incoming
from ..vocabulary import Rule
from .step import Offer, Step

PERCENT = 40


def makers_share(incoming: Incoming, price: int, left: int) -> list[Offer]:
    """Of what broker priority `left`, rounded down to whole lots."""
    order, book = incoming.order, incoming.book
    if price != incoming.own_facing or not market_maker.participates(order):
        return []
    shares = left * PERCENT // 100 // book.lot * book.lot if market_maker.small_enough(order, incoming.size) else 0
    return [Offer(None, shares, {"mgf": book.symbol.guaranteed_size})] if shares else []


STEP = Step(
    rule=Rule.PARTICIPATION,
    position=30,
    sources={"tsx": "TSX Policy 4-802(2)", "tsx-2024": "TMX guide"},
    is_on=lambda rules: rules.market_maker,
    offers=lambda incoming, price: makers_share(incoming, price, incoming.order.board_lot_shares),
    could_offer=lambda trial, price: makers_share(trial.incoming, price, trial.wanted),
    beyond_book=lambda incoming: incoming.size * market_maker.small_enough(incoming.order, incoming.size),
)
