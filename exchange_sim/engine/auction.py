"""The opening auction (Alpha 5.16): everything that can trade does so at one price."""

from collections import deque
from itertools import takewhile

from . import icebergs, market_maker, opening_price, price_limits
from .book import Book
from .orders import Order
from .prices import within
from .tape import print_trade
from .vocabulary import MAKER, Cause, Facts, Rule

Fills = dict[Order, int]


def run(book: Book, *, force: bool) -> bool:
    """False if the opening is delayed, and then nothing has changed.

    Reserves rank behind orders at the opening price, so the book can still be crossed; the auction then repeats.
    """
    if not _call(book, force=force):
        return False
    while book.quote.locked_or_crossed:
        _call(book, force=True)
    return True


def _call(book: Book, *, force: bool) -> bool:
    opening = opening_price.calculate(book)
    if opening is None:
        at_market = [order for side in book.sides.values() for order in side.at_market.queue.values()]
        if at_market and not force:
            return False
        for order in at_market:
            book.cancel_lots(order, order.lots, Cause.NO_OPENING_PRICE)
        return True

    price = opening.price
    buys, sells = (_allocate(book, sign, price, opening.volume) for sign in (1, -1))
    fills = buys | sells
    # TSX Policy 4-802(1)(a): the market maker makes up what is left of a guaranteed small order.
    made_up = {
        order: order.lots - filled
        for order, filled in fills.items()
        if filled < order.lots and market_maker.is_guaranteed(order, order.open)
    }
    if not force and any(
        _short_changed(order, filled, price) for order, filled in fills.items() if order not in made_up
    ):
        return False

    _print_pairs(book, buys, sells, price)
    maker, facts = book.listing.role_holder(MAKER), Facts(mgf=book.symbol.guaranteed_size, opening=1)
    for order, quantity in made_up.items():
        print_trade(book, order.sign, order.party, maker, quantity, price, Rule.MGF, incoming=False, facts=facts)
    spent: list[Order] = []
    for order, filled in fills.items():
        icebergs.take(order, filled + made_up.get(order, 0), spent, requeue=False)
    icebergs.replace_slices(spent)
    _book_market_orders(book, price)
    return True


def _allocate(book: Book, sign: int, price: int, volume: int) -> Fills:
    """Four tiers (TMX guide): displayed guaranteed, displayed at the price, hidden better-priced, hidden at it.

    Inside a tier: market orders, then price, then time. That is the book's own order, so two passes do it.
    """
    orders = list(takewhile(lambda order: within(sign, price, order.price), book.sides[sign].orders()))
    fills = dict.fromkeys(orders, 0)
    for order, quantity in [(order, order.displayed) for order in orders] + [
        (order, order.reserve) for order in orders
    ]:
        taken = min(quantity, volume)
        fills[order] += taken
        volume -= taken
    return fills


def _short_changed(order: Order, filled: int, price: int) -> bool:
    """Alpha 5.16(2): the displayed part of a market or better-priced order is guaranteed."""
    return order.price != price and filled < order.displayed


def _print_pairs(book: Book, buys: Fills, sells: Fills, price: int) -> None:
    """The member decides only who is paired with whom: same-member pairs first, then the rest."""
    left = buys | sells
    by_member: dict[str | None, deque[Order]] = {}
    for sell in sells:
        if sell.broker is not None:
            by_member.setdefault(sell.broker, deque()).append(sell)
    anyone = deque(sells)
    for buy, sellers in [(buy, by_member.get(buy.broker)) for buy in buys] + [(buy, anyone) for buy in buys]:
        while left[buy] and sellers:
            sell = sellers[0]
            if quantity := min(left[buy], left[sell]):
                print_trade(book, 1, buy.party, sell.party, quantity, price, Rule.OPENING, incoming=False)
                left[buy] -= quantity
                left[sell] -= quantity
            if not left[sell]:
                sellers.popleft()


def _book_market_orders(book: Book, price: int) -> None:
    """After a forced opening, unfilled market orders are booked at the opening price and keep their time."""
    for side in book.sides.values():
        unfilled = list(side.at_market.queue.values())
        for order in unfilled:
            side.remove(order, side.at_market)
            price_limits.reprice(order, price, "opening")
            side.add(order)
        if unfilled:
            side.levels[price].sort_by_time()
