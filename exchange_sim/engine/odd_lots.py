"""Odd lots and their dealer (Alpha 6.1 to 6.4)."""

from collections.abc import Iterator

from .book import Book
from .incoming import Incoming
from .orders import Order
from .prices import NO_QUOTE, Quote, within
from .queues import UNPRICED, rank
from .tape import print_trade
from .vocabulary import DEALER, Cause, Rule


def dealer_quote(reference: Quote) -> Quote:
    """Alpha 6.3(1): the dealer deals at the reference quote. It stands aside while that is locked or crossed."""
    return NO_QUOTE if reference.locked_or_crossed else reference


def dealer_price(incoming: Incoming, limit: int | None) -> int | None:
    """The dealer's price on arrival, if this limit reaches it."""
    sign = incoming.order.sign
    price = dealer_quote(incoming.reference).facing(sign)
    return price if price is not None and within(sign, price, limit) else None


def opposite_odd_lots(incoming: Incoming) -> Iterator[Order]:
    """Alpha 6.3(2)(c)(i): what a limit order can meet in the odd-lot book, best price then oldest."""
    order = incoming.order
    if incoming.at_market or incoming.limit is None:
        return iter(())
    return incoming.book.odd_lots[-order.sign].between(UNPRICED + 1, rank(-order.sign, incoming.limit))


def trade_odd_part(incoming: Incoming) -> None:
    """Alpha 6.3(1), (2): the dealer if it is reached, else other odd lots. The remainder waits."""
    order, book = incoming.order, incoming.book
    if (price := dealer_price(incoming, incoming.limit)) is not None:
        _deal(order, price, incoming=True)
        return
    while order.odd_lot_shares and (resting := next(opposite_odd_lots(incoming), None)) and resting.price:
        quantity, stamp = min(order.odd_lot_shares, resting.odd_lot_shares), book.odd_lots[resting.sign].stamp(resting)
        print_trade(
            book,
            order.sign,
            order.party,
            resting.party,
            quantity=quantity,
            price=resting.price,
            rule=Rule.ODD_LOT_BOOK,
            stamp=stamp,
        )
        book.resize_odd_lot(resting, resting.odd_lot_shares - quantity)
        book.resize_odd_lot(order, order.odd_lot_shares - quantity)
    if not order.odd_lot_shares:
        return
    if incoming.at_market:
        book.cancel_odd_lot(order, Cause.NO_DEALER)
    elif incoming.immediate:
        book.cancel_odd_lot(order, Cause.IOC)
    else:
        book.queue_odd_lot(order)


def fill_waiting(book: Book) -> None:
    """Alpha 6.3(2)(c)(ii), 6.4: waiting odd lots that the dealer's price has reached fill there, buys first."""
    if not (book.odd_lots[1] or book.odd_lots[-1]):
        return
    quote = dealer_quote(book.listing.reference_quote(book))
    for sign, queue in book.odd_lots.items():
        price = quote.facing(sign)
        while order := queue.first_up_to(rank(sign, price)):
            if price is None:
                # Only a market odd lot from the pre-open ranks this high.
                book.cancel_odd_lot(order, Cause.NO_DEALER)
            else:
                _deal(order, price, incoming=False)


def _deal(order: Order, price: int, *, incoming: bool) -> None:
    book = order.book
    dealer = book.listing.role_holder(DEALER)
    stamp = None if incoming else book.odd_lots[order.sign].stamp(order)
    print_trade(
        book,
        order.sign,
        order.party,
        dealer,
        quantity=order.odd_lot_shares,
        price=price,
        rule=Rule.ODD_LOT_DEALER,
        incoming=incoming,
        stamp=stamp,
    )
    book.resize_odd_lot(order, 0)
