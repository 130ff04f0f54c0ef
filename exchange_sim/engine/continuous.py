"""Continuous trading: what happens to an order from its arrival until it rests or is gone."""

from . import allocation, atx, dark, fill_or_kill, freeze, icebergs, odd_lots, price_limits, self_trades, stops
from .incoming import Allocation, Incoming
from .listing import Listing
from .orders import Order
from .prices import NO_QUOTE, tighter, within
from .tape import print_trade
from .vocabulary import MAKER, Cause


def enter(order: Order, reviewed: bool = False) -> None:
    """Sends in whichever of an order's two parts do not rest already. Outside continuous trading they only queue."""
    book = order.book
    lots_come = order.lots > 0 and not book.lots_rest(order)
    odd_comes = order.odd > 0 and order not in book.odd_lots[order.sign]
    if book.phase == "continuous":
        _trade(Incoming(order, reviewed), lots_come, odd_comes)
        return
    if lots_come:
        book.rest_lots(order)
    if odd_comes:
        book.rest_odd(order)


def enter_plain(order: Order) -> None:
    """A new limit order in whole lots, with no conditions. If it meets nothing, no rule has more to say to it."""
    book, limit = order.book, order.price or 0
    if order.sign > 0:
        reaches = (ask := book.asks.best) is not None and limit >= ask
    else:
        reaches = (bid := book.bids.best) is not None and limit <= bid
    if reaches or (book.rules.dark_orders and book.dark[-order.sign].places):
        _trade(Incoming(order), lots_come=True, odd_comes=False)
    else:
        book.rest_lots(order)


def settle(listing: Listing) -> None:
    """After every command: triggered stops enter one by one, and then the dealer fills waiting odd lots."""
    books = listing.books.values()
    while order := stops.next_triggered(books):
        enter(order)
    for book in books:
        if book.phase == "continuous":
            odd_lots.fill_waiting(book)


def _trade(incoming: Incoming, lots_come: bool, odd_comes: bool) -> None:
    order, book, terms = incoming.order, incoming.book, incoming.order.terms
    takes = _set_reach(incoming)
    if terms.post_only and takes and _reaches_displayed(incoming):
        book.cancel(order, Cause.POST_ONLY)
        return
    takes = takes and not terms.post_only
    if terms.duration == "fok" and not (takes and fill_or_kill.can_fill(incoming)):
        book.cancel(order, Cause.FOK)
        return
    if incoming.cap is not None and (lots_come or not order.lots):
        price_limits.cap_limit(incoming)

    # Intents are only for an order that comes whole, with no part resting.
    if terms.atx and takes and not terms.bypass and (lots_come, odd_comes) == (order.lots > 0, order.odd > 0):
        atx.match_intents(incoming)
        odd_comes = True
    if lots_come and takes:
        _sweep(incoming)
    if book.held:
        return
    if lots_come and order.lots:
        _rest(incoming)
    if odd_comes and order.odd:
        odd_lots.trade_odd_part(incoming)


def _set_reach(incoming: Incoming) -> bool:
    """Sets the worst price that the order may trade at. False for a peg that sleeps."""
    order, book, terms = incoming.order, incoming.book, incoming.order.terms
    if book.rules.tick_limits:
        price_limits.apply_tick_limit(incoming)
    if terms.peg:
        middle = dark.working_price(order, incoming.reference)
        if middle is None:
            return False
        incoming.limit = tighter(order.sign, incoming.limit, middle)
    if terms.protection != "dao":
        price_limits.apply_protection(incoming)
    if book.dark[-order.sign].places and not terms.bypass:
        incoming.dark = dark.within_reach(incoming)
    return True


def _reaches_displayed(incoming: Incoming) -> bool:
    best = incoming.opposite.best
    return best is not None and within(incoming.order.sign, best, incoming.limit)


def _sweep(incoming: Incoming) -> None:
    """Alpha 5.18(1): best price first, always at the resting order's price."""
    order, book, sign = incoming.order, incoming.book, incoming.order.sign
    steps = allocation.steps(book.rules, order.terms.bypass)
    while order.lots and not book.held:
        price = incoming.opposite.best
        if incoming.dark:
            price = tighter(sign, price, (min if sign > 0 else max)(incoming.dark))
        if price is None or not within(sign, price, incoming.limit):
            break
        _allocate(incoming, price, steps)
    if incoming.spent:
        icebergs.replace_slices(incoming.spent)


def _allocate(incoming: Incoming, price: int, steps: tuple[allocation.Step, ...]) -> None:
    order = incoming.order
    freezes = incoming.freeze_reference is not None and freeze.beyond_limit(incoming, price)
    for step in steps:
        for offer in step(incoming, price):
            if order.terms.self_trade and offer.resting and self_trades.prevented(order, offer.resting):
                self_trades.prevent(order, offer.resting)
            elif freezes:
                freeze.hold(incoming, price)
                return
            else:
                _fill(incoming, offer, price)
            if not order.lots:
                return


def _fill(incoming: Incoming, offer: Allocation, price: int) -> None:
    order, book, resting = incoming.order, incoming.book, offer.resting
    sign, quantity = order.sign, offer.quantity if offer.quantity < order.lots else order.lots
    other = resting.party if resting else book.listing.role_holder(MAKER)
    stamp = resting.stamp if resting and resting.level else None
    through = None if incoming.elsewhere is NO_QUOTE else incoming.traded_through(price)
    public = not (order.terms.self_trade and resting and self_trades.managed(order, resting))
    print_trade(book, sign, incoming.party, other, quantity, price, offer.rule, stamp, offer.facts, through, public)
    incoming.last_fill = price
    # The incoming order stands in no queue, so there is none to update.
    order.lots -= quantity
    if not (order.lots or order.odd):
        del book.floor.orders[order.id]
    if resting:
        requeue = book.rules.iceberg == "requeue" and not order.terms.bypass
        icebergs.take(resting, quantity, incoming.spent, requeue)


def _rest(incoming: Incoming) -> None:
    order, book, terms = incoming.order, incoming.book, incoming.order.terms
    if incoming.immediate:
        book.cancel_lots(order, order.lots, Cause.IOC)
        return
    if terms.protection != "dao" and not terms.peg:
        price_limits.protect_rest(incoming)
    if order.lots and order.price is None and not terms.peg:
        price_limits.price_market_rest(incoming)
    if order.lots:
        book.rest_lots(order)
