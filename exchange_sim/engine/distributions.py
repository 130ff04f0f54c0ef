"""Wide distributions (TSX 4-103): a block placed off the exchange, once the bids in the book have had their part."""

from itertools import takewhile

from . import icebergs
from .book import Book
from .commands import Distribution
from .entry import accept, require
from .events import Placed
from .orders import Order
from .prices import DOLLAR, decimal_text, within
from .symbols import check_quantity
from .tape import print_trade
from .trades import Party
from .vocabulary import Reason, RefusalError, Rule

LEAST_VALUE = 25_000_000 * DOLLAR
LEAST_ACCOUNTS = 25
BIDS_PERCENT = 20


def distribute(book: Book, offer: Distribution) -> None:
    """4-103(4)(b), (c): better bids fill whole, and bids at the price until all bids have a fifth."""
    _check(book, offer)
    accept(book, offer)
    seller = Party(offer.id, offer.owner, offer.member)
    fifth = offer.quantity * BIDS_PERCENT // 100
    sold = 0
    spent: list[Order] = []
    for bid in _qualifying_bids(book, offer.price):
        room = max((fifth if bid.price == offer.price else offer.quantity) - sold, 0)
        if quantity := min(bid.displayed, room - room % max(book.lot, bid.book.lot)) // bid.book.lot * bid.book.lot:
            print_trade(
                bid.book,
                -1,
                seller,
                bid.party,
                quantity=quantity,
                price=offer.price,
                rule=Rule.DISTRIBUTION,
                stamp=bid.stamp,
            )
            icebergs.take(bid, quantity, spent, requeue=False)
            sold += quantity
    icebergs.replace_slices(spent)
    book.shared.events.append(Placed(offer.id, offer.quantity - sold, offer.price))


def _qualifying_bids(book: Book, price: int) -> list[Order]:
    """4-103(1): bids displayed on any venue at the price or better; best price, then oldest."""
    bids = [
        bid
        for venue in book.listing.books.values()
        if venue.phase.matches
        for bid in takewhile(lambda bid: within(1, price, bid.price), venue.sides[1].orders())
    ]
    return sorted(bids, key=lambda bid: (-(bid.price or 0), bid.stamp))


def _check(book: Book, offer: Distribution) -> None:
    check_quantity(offer.quantity)
    book.symbol.check_price(offer.price)
    book.rules.require("wide_distribution", "action")
    require(book, "distribution", "continuous_only")
    if (value := offer.quantity * offer.price) < LEAST_VALUE:
        raise RefusalError(Reason.NOT_QUALIFIED, "quantity", "value", value=decimal_text(value))
    if offer.accounts < LEAST_ACCOUNTS:
        raise RefusalError(Reason.NOT_QUALIFIED, "accounts", "accounts", least=LEAST_ACCOUNTS)
    if not 0 < offer.largest <= offer.quantity // 2:
        raise RefusalError(Reason.NOT_QUALIFIED, "largest", "largest", most=offer.quantity // 2)
