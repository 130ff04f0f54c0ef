"""The first order at a new best price trades first there. CME calls it the TOP order, and NYSE the setter."""

from collections.abc import Callable

from ..incoming import Incoming
from ..orders import Order
from ..queues import BookSide
from ..rules import RuleSet
from ..vocabulary import Rule
from .step import Offer, Step


def is_earned(order: Order) -> bool:
    """For an incoming order that is about to be booked."""
    best = order.book.sides[order.sign].best
    improves = best is None or order.sign * (order.price or 0) > order.sign * best
    shown = min(order.display or order.board_lot_shares, order.board_lot_shares)
    return improves and shown >= order.book.rules.top_minimum and not order.terms.dark


def allowance(side: BookSide, rules: RuleSet, lot: int) -> int:
    """What the side's TOP order may still get by this step."""
    if (resting := side.top_order) is None or side.top is None:
        return 0
    return resting.displayed if rules.top_maximum is None else max(rules.top_maximum - side.top.filled, 0) // lot * lot


def top_first(incoming: Incoming, price: int, shown: Callable[[Order], int]) -> list[Offer]:
    resting = incoming.opposite.top_order
    if resting is None or resting.price != price:
        return []
    shares = min(shown(resting), allowance(incoming.opposite, incoming.book.rules, incoming.book.lot))
    return [Offer(resting, shares)] if shares else []


def count_fill(resting: Order, shares: int) -> None:
    if top := resting.book.sides[resting.sign].top:
        top.filled += shares


STEP = Step(
    rule=Rule.TOP_ORDER,
    position=10,
    sources={"cme": "CME"},
    is_on=lambda rules: rules.top_order,
    displayed_only=True,
    offers=lambda incoming, price: top_first(incoming, price, lambda order: order.displayed),
    could_offer=lambda trial, price: top_first(trial.incoming, price, trial.shown),
    after_fill=count_fill,
)
