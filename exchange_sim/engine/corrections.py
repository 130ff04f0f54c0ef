"""Cancelling or correcting a trade on its trade date (Alpha 5.7, 5.8)."""

from collections.abc import Iterable
from typing import Literal

from msgspec.structs import replace

from . import stops
from .book import Book
from .commands import Bust, Consent, Correct
from .events import Corrected, CorrectionDeclined, CorrectionPending, CorrectionRequest
from .floor import Floor
from .listing import Listing
from .symbols import check_quantity
from .trades import Trade
from .vocabulary import Reason, RefusalError


def find_trade(floor: Floor, number: int, trader: str | None) -> Trade:
    """A trader is told nothing about the trades of others, not even that they exist."""
    # A request holds its trade for longer than a journalled market's tape does.
    trade = floor.requests[number].trade if number in floor.requests else floor.tape.get(number)
    if trade is None or not trade.quantity or trader not in (None, trade.buy.owner, trade.sell.owner):
        raise RefusalError(Reason.UNKNOWN_TRADE, "trade", trade=number)
    return trade


def request(floor: Floor, listing: Listing, trade: Trade, command: Bust | Correct) -> None:
    """The instructor acts alone (5.7). A party needs the other's consent, and for a new price or a larger
    quantity the instructor's too (5.8(3))."""
    quantity, price = (0, trade.price) if isinstance(command, Bust) else _new_terms(listing, trade, command)
    if command.trader is None:
        _carry_out(floor, listing, trade, quantity, price, "instructor")
        return
    if trade.number in floor.requests:
        raise RefusalError(Reason.BAD_CORRECTION, "trade", "pending")
    other = trade.sell.owner if command.trader == trade.buy.owner else trade.buy.owner
    asked = CorrectionRequest(
        trade=trade,
        quantity=quantity,
        price=price,
        by=command.trader,
        waiting_for=None if other == command.trader else other,
        needs_instructor=price != trade.price or quantity > trade.quantity,
    )
    _advance(floor, listing, asked)


def answer(floor: Floor, listing: Listing, trade: Trade, consent: Consent) -> None:
    """Either party may refuse or withdraw. The instructor's ruling settles a request, consented to or not."""
    asked = floor.requests.get(trade.number)
    if asked is None or (consent.allow and consent.trader not in (None, asked.waiting_for)):
        raise RefusalError(Reason.BAD_CORRECTION, "trade", "nothing_to_answer")
    if not consent.allow:
        del floor.requests[trade.number]
        floor.events.append(CorrectionDeclined(trade, "party" if consent.trader else "instructor"))
    elif consent.trader is None:
        _carry_out(floor, listing, trade, asked.quantity, asked.price, "instructor")
    else:
        _advance(floor, listing, replace(asked, waiting_for=None))


def recall(floor: Floor, trades: Iterable[Trade]) -> None:
    """Recalled trades are old, so they go to the front of the tape and are the first to be forgotten again."""
    for trade in sorted(trades, key=lambda trade: -trade.number):
        if trade.number not in floor.tape:
            floor.tape[trade.number] = trade
            floor.tape.move_to_end(trade.number, last=False)


def end_day(floor: Floor) -> None:
    """Alpha 5.8(4): after the trade date a trade is the clearing house's business."""
    floor.events.extend(CorrectionDeclined(asked.trade, "day_end") for asked in floor.requests.values())
    floor.requests.clear()
    floor.tape.clear()


def _new_terms(listing: Listing, trade: Trade, command: Correct) -> tuple[int, int]:
    quantity = trade.quantity if command.quantity is None else command.quantity
    price = trade.price if command.price is None else command.price
    check_quantity(quantity)
    # Dark and ATX trades lie between ticks, so a corrected price may too.
    listing.symbol.check_price(price, on_tick=False)
    if (quantity, price) == (trade.quantity, trade.price):
        raise RefusalError(Reason.BAD_CORRECTION, "quantity", "no_change")
    return quantity, price


def _advance(floor: Floor, listing: Listing, asked: CorrectionRequest) -> None:
    if asked.waiting_for or asked.needs_instructor:
        floor.requests[asked.trade.number] = asked
        floor.events.append(CorrectionPending(asked))
    else:
        _carry_out(floor, listing, asked.trade, asked.quantity, asked.price, "consent")


def _carry_out(
    floor: Floor, listing: Listing, trade: Trade, quantity: int, price: int, by: Literal["consent", "instructor"]
) -> None:
    book = listing.books[trade.venue]
    floor.requests.pop(trade.number, None)
    recall(floor, [trade])
    floor.tape[trade.number] = replace(trade, quantity=quantity, price=price)
    floor.events.append(Corrected(trade, quantity, price, by))
    if trade.public:
        book.volume += quantity - trade.quantity
    if trade.sets_last and trade.number >= book.last_trade:
        _find_last_sale(book)


def _find_last_sale(book: Book) -> None:
    """The venue's latest sale that still stands for a lot or more, and the latest of all the venues' sales."""
    sales = (
        sale
        for sale in book.floor.tape.values()
        if (sale.symbol, sale.venue) == (book.symbol.symbol, book.venue) and sale.sets_last
        if sale.quantity >= book.lot
    )
    last = max(sales, key=lambda sale: sale.number, default=None)
    book.last_sale, book.last_trade = (last.price, last.number) if last else (None, 0)
    book.listing.last_sale = max(book.listing.books.values(), key=lambda venue: venue.last_trade).last_sale
    stops.trigger(book)
