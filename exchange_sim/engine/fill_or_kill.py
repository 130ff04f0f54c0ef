"""Fill or kill (Alpha 5.9): counts what an order could really trade with, and touches nothing."""

import heapq
from collections.abc import Iterator
from itertools import chain, groupby, takewhile

from . import allocation, atx, freeze, odd_lots, self_trades
from .allocation.step import Step, Trial
from .incoming import Incoming
from .orders import Order
from .prices import within


def can_fill(incoming: Incoming) -> bool:
    order = incoming.order
    wanted = order.open
    if order.terms.atx and not order.terms.bypass and (price := atx.match_price(incoming)) is not None:
        intents = sum(resting.board_lot_shares for resting, _ in atx.in_priority(incoming))
        if intents and freeze.beyond_limit(incoming, price):
            return False
        wanted = max(wanted - intents, 0)
    board_lot_shares, odd_lot_shares = order.parts(wanted)
    steps = allocation.steps_for(incoming)
    if _too_few_shares(incoming, steps, board_lot_shares):
        return False
    cancelled: set[Order] = set()
    return _board_lots_fill(Trial(incoming, board_lot_shares), steps, cancelled) and _odd_lot_fills(
        incoming, odd_lot_shares, cancelled
    )


def _too_few_shares(incoming: Incoming, steps: tuple[Step, ...], wanted: int) -> bool:
    """The totals tell most failures without reading a queue."""
    wanted -= sum(step.beyond_book(incoming) for step in steps)
    if wanted > incoming.opposite.shares:
        return True
    for level in incoming.opposite:
        if wanted <= 0 or not within(incoming.order.sign, level.price, incoming.limit):
            break
        wanted -= level.displayed if incoming.order.terms.bypass else level.shares
    return wanted > 0


def _board_lots_fill(trial: Trial, steps: tuple[Step, ...], cancelled: set[Order]) -> bool:
    """Adds to `cancelled` the resting orders that self-trade prevention would cancel on the way."""
    incoming, order = trial.incoming, trial.incoming.order
    for price in _prices(incoming) if trial.wanted else ():
        met_first = self_trades.met_before_sharing(incoming, price) if order.terms.self_trade else []
        offers = (offer for step in steps for offer in step.could_offer(trial, price))
        for offer in chain(trial.displayed(met_first), offers):
            if offer.resting and self_trades.prevented(order, offer.resting):
                if order.terms.self_trade != "cancel_oldest":
                    return False
                cancelled.add(offer.resting)
                trial.cancel(offer.resting)
            elif offer.quantity and freeze.beyond_limit(incoming, price):
                return False
            else:
                trial.take(offer)
                if trial.wanted <= 0:
                    return True
    return not trial.wanted


def _odd_lot_fills(incoming: Incoming, wanted: int, cancelled: set[Order]) -> bool:
    if not wanted or odd_lots.dealer_price(incoming, incoming.limit) is not None:
        return True
    for resting in odd_lots.opposite_odd_lots(incoming):
        # A cancelled mixed lot takes its odd part with it.
        if resting not in cancelled:
            wanted -= resting.odd_lot_shares
        if wanted <= 0:
            return True
    return False


def _prices(incoming: Incoming) -> Iterator[int]:
    sign = incoming.order.sign
    displayed = (level.price for level in incoming.opposite)
    merged = heapq.merge(displayed, sorted(incoming.dark, reverse=sign < 0), reverse=sign < 0)
    return takewhile(lambda price: within(sign, price, incoming.limit), (price for price, _ in groupby(merged)))
