"""Fill or kill (Alpha 5.9): counts what an order could really trade with, and touches nothing."""

import heapq
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, takewhile

from . import atx, freeze, market_maker, odd_lots, self_trades
from .incoming import Incoming
from .orders import Order
from .prices import within
from .queues import Level


def can_fill(incoming: Incoming) -> bool:
    order = incoming.order
    wanted = order.open
    if order.terms.atx and not order.terms.bypass and (price := atx.match_price(incoming)) is not None:
        intents = sum(resting.board_lot_shares for resting, _ in atx.in_priority(incoming))
        if intents and freeze.beyond_limit(incoming, price):
            return False
        wanted = max(wanted - intents, 0)
    board_lot_shares, odd_lot_shares = order.parts(wanted)
    if _too_few_shares(incoming, board_lot_shares):
        return False
    cancelled: set[Order] = set()
    return _lots_fill(incoming, board_lot_shares, cancelled) and _odd_fills(incoming, odd_lot_shares, cancelled)


def _too_few_shares(incoming: Incoming, wanted: int) -> bool:
    """The totals tell most failures without reading a queue. A small order may also get the market maker's shares."""
    if market_maker.small_enough(incoming.order, incoming.size):
        return False
    wanted -= sum(resting.board_lot_shares for orders in incoming.dark.values() for resting in orders)
    if wanted > incoming.opposite.shares:
        return True
    for level in incoming.opposite:
        if wanted <= 0 or not within(incoming.order.sign, level.price, incoming.limit):
            break
        wanted -= level.shares
    return wanted > 0


def _lots_fill(incoming: Incoming, wanted: int, cancelled: set[Order]) -> bool:
    """Adds to `cancelled` the resting orders that self-trade prevention would cancel on the way."""
    if not wanted:
        return True
    order = incoming.order
    for price in _prices(incoming):
        for resting, quantity in _offers(incoming, price, wanted):
            if resting and self_trades.prevented(order, resting):
                if order.terms.self_trade != "cancel_oldest":
                    return False
                cancelled.add(resting)
            elif quantity and freeze.beyond_limit(incoming, price):
                return False
            elif (wanted := wanted - quantity) <= 0:
                return True
    return False


def _odd_fills(incoming: Incoming, wanted: int, cancelled: set[Order]) -> bool:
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


def _offers(incoming: Incoming, price: int, wanted: int) -> Iterator[tuple[Order | None, int]]:
    """What one price offers, in the order of allocation."""
    terms = incoming.order.terms
    if level := incoming.opposite.levels.get(price):
        if terms.self_trade or market_maker.share(incoming, price, wanted):
            yield from _one_by_one(incoming, level, wanted)
        else:
            # Here the order of allocation cannot change the total, so the queue is not read.
            yield None, level.displayed if terms.bypass else level.shares
    for resting in incoming.dark.get(price, ()):
        yield resting, resting.board_lot_shares
    if market_maker.guarantees(incoming, price):
        yield None, wanted


def _one_by_one(incoming: Incoming, level: Level, wanted: int) -> Iterator[tuple[Order | None, int]]:
    """Reads the queue no further than the caller asks."""
    order, rules, member = incoming.order, incoming.book.rules, incoming.broker
    own = level.attributed_to(member).values() if member else ()
    first: Iterator[tuple[Order, int]] = ((resting, resting.displayed) for resting in own)
    # Requeued slices of the same member come round again before anyone else's turn.
    own_reserves_first = rules.iceberg == "requeue" and not order.terms.bypass
    if own_reserves_first:
        first = chain(first, ((resting, resting.reserve) for resting in own))
    for resting, quantity in first:
        yield resting, quantity
        if not self_trades.prevented(order, resting):
            wanted -= quantity
    yield None, market_maker.share(incoming, level.price, max(wanted, 0))

    yield from ((resting, resting.displayed) for resting in _others(incoming, level))
    if not order.terms.bypass:
        with_reserves = chain(() if own_reserves_first else own, _others(incoming, level))
        yield from ((resting, resting.reserve) for resting in with_reserves)


def _others(incoming: Incoming, level: Level) -> Iterable[Order]:
    """The orders that broker priority leaves. Under pro rata, self-trades are settled before any sharing."""
    member = incoming.broker
    others = (resting for resting in level.queue.values() if member is None or resting.broker != member)
    if incoming.book.rules.allocation == "pro_rata":
        return sorted(others, key=lambda resting: not self_trades.prevented(incoming.order, resting))
    return others
