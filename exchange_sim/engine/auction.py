"""The opening auction (Alpha 5.16): everything that can trade does so at one price."""

from collections import Counter, deque
from itertools import groupby, takewhile

from . import icebergs, market_maker, price_limits
from .book import Book
from .opening_price import Opening
from .orders import Order
from .prices import within
from .tape import print_trade
from .vocabulary import MAKER, Cause, Facts, Rule

Fills = dict[Order, int]


def run(book: Book, opening: Opening | None, *, force: bool) -> bool:
    """False if the opening is delayed, and then nothing has changed."""
    if opening is None:
        at_market = [order for side in book.sides.values() for order in side.at_market.queue.values()]
        if at_market and not force:
            return False
        for order in at_market:
            book.cancel_board_lots(order, order.board_lot_shares, Cause.NO_OPENING_PRICE)
        return True

    price = opening.price
    bids, asks = (
        list(takewhile(lambda order: within(order.sign, price, order.price), side.orders()))
        for side in book.sides.values()
    )
    buys, sells = _allocate(book, bids, asks, price), _allocate(book, asks, bids, price)
    fills = buys | sells
    # TSX Policy 4-802(1)(a): the market maker makes up what is left of a guaranteed small order.
    made_up = {
        order: order.board_lot_shares - filled
        for order, filled in fills.items()
        if filled < order.board_lot_shares and market_maker.is_guaranteed(order, order.open)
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


def _allocate(book: Book, orders: list[Order], opposite: list[Order], price: int) -> Fills:
    """Shares out among one side's orders all that the other side brings. Both lists are by price, then time."""
    fills = dict.fromkeys(orders, 0)
    left = sum(order.board_lot_shares for order in opposite)
    # Alpha 5.16(2): what market and better-priced orders display is guaranteed, so it is served first.
    left -= _serve(fills, [(order, order.displayed) for order in orders if order.price != price], left)
    if book.rules.opening == "tiers":
        # TMX guide: displayed at the opening price, then hidden better-priced, then hidden at the price.
        left -= _serve(fills, [(order, order.displayed) for order in orders if order.price == price], left)
        _serve(fills, [(order, order.reserve) for order in orders], left)
        return fills
    # Alpha 5.16(1): by price, then member, then time. Hidden shares rank with displayed ones.
    for _, group in groupby(orders, key=lambda order: order.price):
        at_price = list(group)
        if 0 < left < sum(order.board_lot_shares - fills[order] for order in at_price):
            left -= _members_first(fills, at_price, opposite, left)
        left -= _serve(fills, [(order, order.board_lot_shares - fills[order]) for order in at_price], left)
    return fills


def _serve(fills: Fills, claims: list[tuple[Order, int]], available: int) -> int:
    """Meets the claims in turn while shares last. Returns the shares given."""
    left = available
    for order, claim in claims:
        taken = min(claim, left)
        fills[order] += taken
        left -= taken
    return available - left


def _members_first(fills: Fills, at_price: list[Order], opposite: list[Order], available: int) -> int:
    """A member's orders get as many shares as it trades on the other side, which fills whole."""
    due: Counter[str | None] = Counter()
    for order in opposite:
        due[order.broker] += order.board_lot_shares
    for order, filled in fills.items():
        due[order.broker] -= filled
    claims = []
    for order in at_price:
        if order.broker is not None and (claim := min(order.board_lot_shares - fills[order], due[order.broker])) > 0:
            claims.append((order, claim))
            due[order.broker] -= claim
    return _serve(fills, claims, available)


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
