"""The opening auction (Alpha 5.16): everything that can trade does so at the calculated opening price."""

from itertools import groupby, takewhile

from . import auction, auction_price, market_maker, price_limits
from .auction import Fills, Tier
from .auction_price import AuctionPrice, Interest
from .book import Book
from .events import Lifted
from .orders import Order
from .prices import within
from .tape import print_trade
from .vocabulary import MAKER, Cause, Facts, Rule


def calculate_price(book: Book) -> AuctionPrice | None:
    """Reserves count. The reference is the previous close or, on reopening, the day's last sale."""
    reference = book.last_sale or book.symbol.previous_close
    return auction_price.find(book.symbol, _interest(book, 1), _interest(book, -1), reference)


def _interest(book: Book, sign: int) -> Interest:
    """A level that no opposite order reaches trades at no price, so it is left out."""
    side = book.sides[sign]
    levels = list(side) if book.sides[-sign].at_market.queue else book.crossing_levels(sign)
    return Interest(side.at_market.displayed, [(level.price, level.shares) for level in levels])


def run(book: Book, opening: AuctionPrice | None, *, force: bool) -> bool:
    """False if the opening is delayed, and then nothing has changed."""
    if opening is None:
        at_market = [order for side in book.sides.values() for order in side.at_market.queue.values()]
        if at_market and not force:
            return False
        for order in at_market:
            book.cancel_board_lots(order, order.board_lot_shares, Cause.NO_OPENING_PRICE)
        return True

    price = opening.price
    bids, asks = _tiers(book, 1, price), _tiers(book, -1, price)
    buys, sells = auction.share_out(bids, asks), auction.share_out(asks, bids)
    fills = buys | sells
    made_up = _made_up(fills)
    fills |= {order: order.board_lot_shares for order in made_up}
    # Alpha 5.16(2): what a market or better-priced order displays is guaranteed.
    if not force and any(order.price != price and filled < order.displayed for order, filled in fills.items()):
        return False

    auction.print_pairs(book, buys, sells, price, Rule.OPENING)
    maker, facts = book.listing.role_holder(MAKER), Facts(mgf=book.symbol.guaranteed_size, opening=1)
    for order, shares in made_up.items():
        print_trade(
            book,
            order.sign,
            order.party,
            maker,
            quantity=shares,
            price=price,
            rule=Rule.MGF,
            incoming=False,
            facts=facts,
        )
    auction.take(fills)
    for side in book.sides.values():
        book_at(list(side.at_market.queue.values()), price)
    return True


def _tiers(book: Book, sign: int, price: int) -> list[Tier]:
    """What is guaranteed comes first. The switch `opening` says who gets the other shares."""
    orders = list(takewhile(lambda order: within(sign, price, order.price), book.sides[sign].orders()))
    guaranteed = Tier([(order, order.displayed) for order in orders if order.price != price])
    if book.rules.opening == "tiers":
        # TMX guide: displayed at the opening price, then hidden better-priced, then hidden at the price.
        displayed = Tier([(order, order.displayed) for order in orders if order.price == price])
        return [guaranteed, displayed, Tier([(order, order.reserve) for order in orders])]
    # Alpha 5.16(1): by price, then member, then time. Hidden shares rank with displayed ones.
    claims = [(order, order.board_lot_shares if order.price == price else order.reserve) for order in orders]
    by_price = groupby(claims, key=lambda claim: claim[0].price)
    return [guaranteed, *(Tier(list(at_price), members_first=True) for _, at_price in by_price)]


def _made_up(fills: Fills) -> Fills:
    """TSX Policy 4-802(1)(a): the market maker supplies what a guaranteed small order still lacks."""
    return {
        order: order.board_lot_shares - filled
        for order, filled in fills.items()
        if filled < order.board_lot_shares and market_maker.is_guaranteed(order, order.open)
    }


def book_at(unfilled: list[Order], price: int) -> None:
    """After a forced opening, one side's unfilled market orders are booked at the opening price and keep their time."""
    level = None
    for order in unfilled:
        side = order.book.sides[order.sign]
        side.remove(order, side.at_market)
        price_limits.reprice(order, price, "opening")
        level = side.add(order)
    if level:
        level.sort_by_time()


def lift_crossing(book: Book, sign: int) -> list[Order]:
    """Alpha 5.16(2): orders that still reach the other side leave the book, to enter as incoming orders.

    After an auction they are all on the side of `sign`, and enter by price, then time.
    With no auction they can be on both sides, and enter as they came.
    """
    if book.holds_auction:
        crossing = _crossing(book, sign)
    else:
        crossing = sorted(_crossing(book, 1) + _crossing(book, -1), key=lambda order: order.stamp)
    for order in crossing:
        book.unqueue_board_lots(order)
        book.shared.events.append(Lifted(order.id))
    return crossing


def _crossing(book: Book, sign: int) -> list[Order]:
    levels = (book.sides[sign].at_market, *book.crossing_levels(sign))
    return [order for level in levels for order in level.queue.values()]
