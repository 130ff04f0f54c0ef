"""The closing auction (TSX Market on Close, as the TMX guide has it), and the imbalance message before it."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from . import auction, auction_price
from .auction import Tier
from .auction_price import AuctionPrice, Interest
from .book import Book, Extension
from .clock import MINUTE
from .events import CloseExtended
from .orders import Order
from .phases import Phase
from .prices import MAX_PRICE, tighter, within
from .queues import rank
from .vocabulary import Rule, Side

EXTENSION_TICKS = 5
EXTENSION_TIME = 10 * MINUTE


class Imbalance(NamedTuple):
    """`far` is the closing price of the closing book alone, and `near` with the displayed shares too."""

    reference: int
    paired: int
    side: Side | None
    quantity: int
    far: int | None
    near: int | None


def last_price(book: Book) -> int:
    return book.last_sale or book.symbol.previous_close


def reference_price(book: Book) -> int:
    """The middle of the own quote or, if that lacks a side, the last sale."""
    bid, ask = book.quote
    return (bid + ask) // 2 if bid and ask else last_price(book)


def imbalance(book: Book) -> Imbalance | None:
    """It is published from the stage `imbalance` until the book has closed."""
    if book.closing_stage is None:
        return None
    reference = reference_price(book)
    alone = {sign: _limits(list(_closing_orders(book, sign))) for sign in (1, -1)}
    buys, sells = (auction_price.shares_at(sign, _interest(sign, alone[sign]))(reference) for sign in (1, -1))
    far, near = _find(book, alone), _find(book, _with_displayed(book, alone, reserves=False))
    side: Side | None = None if buys == sells else "buy" if buys > sells else "sell"
    return Imbalance(
        reference, min(buys, sells), side, abs(buys - sells), far.price if far else None, near.price if near else None
    )


def run(book: Book, *, scheduled: bool) -> bool:
    """False if the close is extended, and then nothing has traded. Only a book that was trading holds the auction."""
    if not (book.phase.matches or book.extension):
        return True
    last, symbol = last_price(book), book.symbol
    unseen = {sign: _limits([*_closing_orders(book, sign), *_dark_orders(book, sign)]) for sign in (1, -1)}
    reach = int(last * symbol.close_acceptance_percent / 100) if book.extension else MAX_PRICE
    found = _find(book, _with_displayed(book, unseen, reserves=True), reach)
    if found is None:
        return True
    distance = abs(found.price - last)
    too_far = (
        distance > EXTENSION_TICKS * symbol.tick_at(last) and distance * 100 > last * symbol.close_extension_percent
    )
    if too_far and not book.extension:
        _announce_extension(book, found, scheduled=scheduled)
        return False
    bids, asks = _tiers(book, 1, found.price), _tiers(book, -1, found.price)
    buys, sells = auction.share_out(bids, asks), auction.share_out(asks, bids)
    auction.print_pairs(book, buys, sells, found.price, Rule.CLOSING)
    auction.take(buys | sells)
    return True


def _announce_extension(book: Book, found: AuctionPrice, *, scheduled: bool) -> None:
    shared = book.shared
    wanted: Side | None = None if not found.imbalance else "sell" if found.imbalance > 0 else "buy"
    ends = shared.simulated.passed_at(shared.now) + EXTENSION_TIME if scheduled else None
    event = CloseExtended(book.symbol.symbol, book.venue, found.price, last_price(book), wanted, ends)
    book.enter_phase(Phase.EXTENDED)
    extend(book, event)
    shared.events.append(event)


def extend(book: Book, event: CloseExtended) -> None:
    book.extension = Extension(event.price, event.side, book.shared.hidden_stamps)
    if event.ends is not None:
        book.shared.timers[event.symbol, event.venue] = event.ends


def _closing_orders(book: Book, sign: int) -> Iterator[tuple[Order, int | None]]:
    return ((order, order.price) for order in book.closing[sign])


def _dark_orders(book: Book, sign: int) -> Iterator[tuple[Order, int | None]]:
    """Pegs take no part. A dark buy counts as priced no higher than the own bid."""
    best = book.sides[sign].best
    return ((order, tighter(sign, order.price, best)) for order in book.dark[sign] if not order.terms.peg)


def _limits(orders: list[tuple[Order, int | None]]) -> Counter[int | None]:
    shares: Counter[int | None] = Counter()
    for order, limit in orders:
        shares[limit] += order.board_lot_shares
    return shares


def _with_displayed(
    book: Book, unseen: dict[int, Counter[int | None]], *, reserves: bool
) -> dict[int, Counter[int | None]]:
    """Levels beyond those that could meet all that is unseen, and one more, cannot move the price.

    After an extension they can, because the nearer ones may lie outside the prices that are accepted.
    """
    limits = {sign: shares.copy() for sign, shares in unseen.items()}
    for sign, side in book.sides.items():
        wanted = unseen[-sign].total()
        for level in side:
            shares = level.shares if reserves else level.displayed
            limits[sign][level.price] += shares
            if wanted < 0 and not (book.extension or book.quote.locked_or_crossed):
                break
            wanted -= shares
    return limits


def _interest(sign: int, shares: Counter[int | None]) -> Interest:
    limits = sorted((limit for limit in shares if limit is not None), reverse=sign > 0)
    return Interest(shares[None], [(limit, shares[limit]) for limit in limits])


def _find(book: Book, limits: dict[int, Counter[int | None]], reach: int = MAX_PRICE) -> AuctionPrice | None:
    return auction_price.find(book.symbol, _interest(1, limits[1]), _interest(-1, limits[-1]), last_price(book), reach)


def _tiers(book: Book, sign: int, price: int) -> list[Tier]:
    """Market orders. Then at each price from the best: LOC and displayed shares together, reserves, dark orders."""
    shown, reserves, dark = range(3)
    # By the rank of the limit and the kind of shares: each claim after its place in time.
    claims: defaultdict[tuple[int, int], list[tuple[tuple[int, int], Order, int]]] = defaultdict(list)
    for order in takewhile(lambda order: within(sign, price, order.price), book.sides[sign].orders()):
        claims[rank(sign, order.price), shown].append(((order.stamp, 0), order, order.displayed))
        claims[rank(sign, order.price), reserves].append(((order.stamp, 0), order, order.reserve))
    for order, limit in _closing_orders(book, sign):
        if within(sign, price, limit):
            place = (order.stamp, book.closing[sign].stamp(order))
            claims[rank(sign, limit), shown].append((place, order, order.board_lot_shares))
    for order, limit in _dark_orders(book, sign):
        if within(sign, price, limit):
            claims[rank(sign, limit), dark].append(((0, book.dark[sign].stamp(order)), order, order.board_lot_shares))
    return [
        Tier(
            [(order, shares) for _, order, shares in sorted(claims[tier], key=lambda claim: claim[0])],
            tier[1] != reserves,
        )
        for tier in sorted(claims)
    ]
