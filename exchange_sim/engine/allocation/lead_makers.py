"""Each lead market maker is due its percentage of what is left at this step."""

from collections.abc import Callable, Iterable, Iterator

from .. import self_trades
from ..incoming import Incoming
from ..orders import Order
from ..vocabulary import Facts, Rule
from .step import Offer, Step, Trial


def _member(order: Order) -> str | None:
    """Anonymous orders count too."""
    return order.terms.member


def _offers(
    incoming: Incoming,
    price: int,
    base: int,
    in_queue: Callable[[Iterable[Order]], Iterable[Order]],
    shown: Callable[[Order], int],
) -> list[Offer]:
    """All are worked out on the same `base`. Members go in the order of their oldest order."""
    level, lot = incoming.opposite.levels.get(price), incoming.book.lot
    by_member: dict[Order, list[Offer]] = {}
    for member, percent in incoming.book.rules.lead_makers.items() if level else ():
        due, offers = base * percent // 100 // lot * lot, []
        facts: Facts = {"percent": percent, "base": base, "due": due}
        for resting in in_queue(level.grouped_by(_member).get(member, {}).values()) if level else ():
            if due <= 0:
                break
            offers.append(Offer(resting, min(due, shown(resting)), facts))
            # An order that self-trade prevention stops uses up nothing of what is due.
            due -= 0 if self_trades.prevented(incoming.order, resting) else offers[-1].quantity
        if offers and offers[0].resting:
            by_member[offers[0].resting] = offers
    first_orders = in_queue(sorted(by_member, key=lambda order: order.stamp))
    return [offer for first in first_orders for offer in by_member[first]]


def their_percentages(incoming: Incoming, price: int) -> list[Offer]:
    return _offers(incoming, price, incoming.order.board_lot_shares, iter, lambda order: order.displayed)


def could_offer(trial: Trial, price: int) -> Iterator[Offer]:
    yield from _offers(trial.incoming, price, trial.wanted, trial.in_queue, trial.shown)


STEP = Step(
    rule=Rule.LEAD_MAKER,
    position=40,
    is_on=lambda rules: bool(rules.lead_makers),
    displayed_only=True,
    offers=their_percentages,
    could_offer=could_offer,
)
