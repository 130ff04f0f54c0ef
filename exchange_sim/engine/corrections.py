"""Cancelling or correcting a trade on its trade date (Alpha 5.7, 5.8)."""

from collections.abc import Iterable
from typing import Literal

from msgspec.structs import replace

from . import stops
from .book import Book
from .commands import Bust, Consent, Correct
from .events import Corrected, CorrectionDeclined, CorrectionPending, CorrectionRequest
from .listing import Listing
from .shared_state import SharedState
from .symbols import check_quantity
from .trades import Trade
from .vocabulary import Reason, RefusalError


def find_trade(shared: SharedState, number: int, trader: str | None) -> Trade:
    """A trader is told nothing about the trades of others, not even that they exist."""
    # A request holds its trade for longer than a journalled market's tape does.
    trade = shared.requests[number].trade if number in shared.requests else shared.tape.get(number)
    if trade is None or not trade.quantity or trader not in (None, trade.buy.owner, trade.sell.owner):
        raise RefusalError(Reason.UNKNOWN_TRADE, "trade", trade=number)
    return trade


def request(shared: SharedState, listing: Listing, trade: Trade, command: Bust | Correct) -> None:
    """The instructor acts alone (5.7). A party needs the other's consent, and for a new price or a larger
    quantity the instructor's too (5.8(3))."""
    quantity, price = (0, trade.price) if isinstance(command, Bust) else _new_terms(listing, trade, command)
    if command.trader is None:
        _carry_out(shared, listing, trade, quantity, price, "instructor")
        return
    if trade.number in shared.requests:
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
    _advance(shared, listing, asked)


def answer(shared: SharedState, listing: Listing, trade: Trade, consent: Consent) -> None:
    """Either party may refuse or withdraw. The instructor's ruling settles a request, consented to or not."""
    asked = shared.requests.get(trade.number)
    if asked is None or (consent.allow and consent.trader not in (None, asked.waiting_for)):
        raise RefusalError(Reason.BAD_CORRECTION, "trade", "nothing_to_answer")
    if not consent.allow:
        del shared.requests[trade.number]
        shared.events.append(CorrectionDeclined(trade, "party" if consent.trader else "instructor"))
    elif consent.trader is None:
        _carry_out(shared, listing, trade, asked.quantity, asked.price, "instructor")
    else:
        _advance(shared, listing, replace(asked, waiting_for=None))


def recall(shared: SharedState, trades: Iterable[Trade]) -> None:
    """Recalled trades are old, so they go to the front of the tape and are the first to be forgotten again."""
    for trade in sorted(trades, key=lambda trade: -trade.number):
        if trade.number not in shared.tape:
            shared.tape[trade.number] = trade
            shared.tape.move_to_end(trade.number, last=False)


def end_day(shared: SharedState) -> None:
    """Alpha 5.8(4): after the trade date a trade is the clearing house's business."""
    shared.events.extend(CorrectionDeclined(asked.trade, "day_end") for asked in shared.requests.values())
    shared.requests.clear()
    shared.tape.clear()


def _new_terms(listing: Listing, trade: Trade, command: Correct) -> tuple[int, int]:
    quantity = trade.quantity if command.quantity is None else command.quantity
    price = trade.price if command.price is None else command.price
    check_quantity(quantity)
    # Dark and ATX trades lie between ticks, so a corrected price may too.
    listing.symbol.check_price(price, on_tick=False)
    if (quantity, price) == (trade.quantity, trade.price):
        raise RefusalError(Reason.BAD_CORRECTION, "quantity", "no_change")
    return quantity, price


def _advance(shared: SharedState, listing: Listing, asked: CorrectionRequest) -> None:
    if asked.waiting_for or asked.needs_instructor:
        shared.requests[asked.trade.number] = asked
        shared.events.append(CorrectionPending(asked))
    else:
        _carry_out(shared, listing, asked.trade, asked.quantity, asked.price, "consent")


def _carry_out(
    shared: SharedState, listing: Listing, trade: Trade, quantity: int, price: int, by: Literal["consent", "instructor"]
) -> None:
    shared.events.append(Corrected(trade, quantity, price, by))
    if change_trade(listing.books[trade.venue], trade, quantity, price):
        stops.trigger(listing.books[trade.venue])


def change_trade(book: Book, trade: Trade, quantity: int, price: int) -> bool:
    """The tape and the volume follow the new terms. True if the last sale had to be found again."""
    shared = book.shared
    shared.requests.pop(trade.number, None)
    recall(shared, [trade])
    shared.tape[trade.number] = replace(trade, quantity=quantity, price=price)
    if trade.public:
        book.volume += quantity - trade.quantity
    if was_last := trade.sets_last and trade.number >= book.last_trade:
        _find_last_sale(book)
    return was_last


def _find_last_sale(book: Book) -> None:
    """The venue's latest sale that still stands for a lot or more, and the latest of all the venues' sales."""
    sales = (
        sale
        for sale in book.shared.tape.values()
        if (sale.symbol, sale.venue) == (book.symbol.symbol, book.venue) and sale.sets_last
        if sale.quantity >= book.lot
    )
    last = max(sales, key=lambda sale: sale.number, default=None)
    book.last_sale, book.last_trade = (last.price, last.number) if last else (None, 0)
    book.listing.last_sale = max(book.listing.books.values(), key=lambda venue: venue.last_trade).last_sale
