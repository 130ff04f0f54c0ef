"""The checks on an order's terms that do not depend on the state of trading."""

from . import batches, closing_orders, icebergs
from .book import Book
from .commands import NewOrder
from .prices import decimal_text
from .rules import RuleSet
from .symbols import check_quantity
from .vocabulary import Reason, RefusalError


def check_terms(book: Book, terms: NewOrder) -> None:
    check_quantity(terms.quantity)
    if terms.price is not None:
        book.listing.symbol.check_price(terms.price)
    if terms.stop is not None:
        book.symbol.check_price(terms.stop, "stop")
    _check_supported(book, terms)
    if terms.duration == "close":
        closing_orders.check_terms(book, terms)
    if terms.long_life and (terms.dark or terms.price is None or terms.stop is not None):
        raise RefusalError(Reason.BAD_ORDER, "long_life", "long_life")
    if terms.display is not None:
        if terms.dark or (terms.price is None and terms.stop is None):
            raise RefusalError(Reason.BAD_DISPLAY, "display", "limit_only")
        icebergs.check_display(terms.display, terms.quantity, book.lot)
    if terms.bypass or terms.post_only or terms.dark or terms.peg:
        _check_board_lot_limit_order(terms)
    check_size(book, terms, terms.quantity)
    if terms.stop is not None and terms.price is not None:
        check_stop(book, terms.stop, terms.price)
    if terms.expires is not None or terms.duration == "gtd":
        _check_expiry(book, terms)


def _check_supported(book: Book, terms: NewOrder) -> None:
    rules = book.rules
    if rules.batch_ms:
        batches.check_terms(terms)
    if terms.bypass:
        rules.require("bypass", "bypass")
    if terms.dark or terms.peg:
        rules.require("dark_orders", "dark")
    if terms.atx:
        rules.require("atx", "atx")
    if terms.long_life:
        rules.require("long_life", "long_life")
    if terms.participant != "book" and rules.allocation != "parity":
        raise RefusalError(Reason.NOT_SUPPORTED, "participant", switch="parity")


def _check_board_lot_limit_order(terms: NewOrder) -> None:
    if terms.peg and not terms.dark:
        raise RefusalError(Reason.BAD_ORDER, "peg", "lit_peg")
    if terms.dark and terms.atx:
        raise RefusalError(Reason.BAD_ORDER, "atx", "dark_atx")
    if terms.price is None and terms.stop is None and not terms.peg:
        raise RefusalError(Reason.BAD_ORDER, "price", "needs_price")


def needs_whole_lots(terms: NewOrder, rules: RuleSet) -> bool:
    """Alpha 5.9.8(b) says so of a bypass order."""
    hidden_or_special = terms.bypass or terms.post_only or terms.dark
    return hidden_or_special or terms.long_life or terms.duration == "close" or rules.batch_ms > 0


def check_size(book: Book, terms: NewOrder, quantity: int) -> None:
    """Alpha 5.9: a post-only order has a minimum."""
    if quantity % book.lot and needs_whole_lots(terms, book.rules):
        case = "whole_lots" if terms.bypass or terms.post_only or terms.dark else "board_lots_only"
        raise RefusalError(Reason.BAD_ORDER, "quantity", case, lot=book.lot)
    least = book.rules.post_only_minimum * book.lot
    if terms.post_only and quantity < least:
        raise RefusalError(Reason.POST_ONLY_TOO_SMALL, "quantity", least=least)


def check_stop(book: Book, stop: int, price: int | None) -> None:
    """Alpha 5.9.5: the limit must equal the trigger."""
    if book.rules.stop_limit_equals_trigger and price != stop:
        raise RefusalError(Reason.BAD_STOP, "price", stop=decimal_text(stop))


def _check_expiry(book: Book, terms: NewOrder) -> None:
    if terms.duration != "gtd":
        raise RefusalError(Reason.BAD_ORDER, "expires", "needless_expiry")
    if terms.expires is None or terms.expires < book.shared.date:
        raise RefusalError(Reason.BAD_ORDER, "expires", "expiry", today=book.shared.date.isoformat())
