"""Crosses (Alpha 5.11, 5.19(1); TSX 4-802(1), (2)): one member is both buyer and seller."""

from collections.abc import Iterator

from . import batches, icebergs
from .book import Book
from .commands import Cross, Leg
from .entry import accept, require, wrong_phase
from .orders import Order
from .prices import Quote, decimal_text, within
from .symbols import check_quantity
from .tape import print_trade
from .trades import Party
from .vocabulary import Facts, Reason, RefusalError, Rule

ANY_PRICE = ("basis", "vwap")
SETS_LAST_SALE = ("intentional", "internal", "designated")
DESIGNATED_PERCENT = 5
DESIGNATED_TICKS = 10


def enter_cross(book: Book, cross: Cross, related_book: Book | None) -> None:
    """Events: Accepted, a trade for each order that interferes, and one for what is left."""
    _check(book, cross)
    accept(book, cross)
    party = Party(cross.id, cross.owner, cross.member, cross.anonymous)
    left = cross.quantity
    if book.rules.cross_interference and cross.member and not (cross.anonymous or cross.bypass):
        left -= _interfere(book, cross, cross.member, party, related_book)
    if left:
        sets_last = cross.kind in SETS_LAST_SALE and not cross.bypass
        facts: Facts = {"kind": "bypass" if cross.bypass and cross.kind != "special_session" else cross.kind}
        print_trade(
            book,
            1,
            party,
            party,
            quantity=left,
            price=cross.price,
            rule=Rule.CROSS,
            incoming=False,
            sets_last=sets_last,
            facts=facts,
        )


def _check(book: Book, cross: Cross) -> None:
    check_quantity(cross.quantity)
    book.symbol.check_price(cross.price, on_tick=cross.kind not in ANY_PRICE)
    if book.rules.batch_ms:
        raise batches.not_in_a_batch("action")
    if cross.kind == "special_session":
        book.rules.require("special_session_crosses", "kind")
    if cross.kind == "designated":
        book.rules.require("designated_trades", "kind")
    if cross.bypass:
        book.rules.require("bypass", "bypass")
        if cross.quantity % book.lot:
            raise RefusalError(Reason.BAD_ORDER, "quantity", "whole_lots", lot=book.lot)
    if cross.related:
        check_quantity(cross.related.quantity, "related")
        book.symbol.check_price(cross.related.price, "related", on_tick=False)
    if cross.kind == "special_session":
        _check_special_session(book, cross.price)
    else:
        require(book, "cross", "continuous_only")
        _check_against_quote(book, cross)


def _check_special_session(book: Book, price: int) -> None:
    """TMX guide: it prints only after the close, at the last sale rounded up to a tick."""
    require(book, "special_session_cross", "after_close_only", "kind")
    if book.listing.status == "delisted":
        raise wrong_phase(book, "", "kind")
    only = book.symbol.round_inward(-1, book.last_sale or book.symbol.previous_close)
    if price != only:
        raise RefusalError(Reason.OUTSIDE_QUOTE, "price", "last_sale", bound=decimal_text(only), kind="special_session")


def _check_against_quote(book: Book, cross: Cross) -> None:
    if not (cross.bypass or cross.kind in ANY_PRICE):
        allowed = _designated_range(book) if cross.kind == "designated" else book.quote
        for sign, case, bound in ((-1, "low", allowed.bid), (1, "high", allowed.ask)):
            if bound is not None and not within(sign, cross.price, bound):
                raise RefusalError(Reason.OUTSIDE_QUOTE, "price", case, bound=decimal_text(bound), kind=cross.kind)


def _designated_range(book: Book) -> Quote:
    """The wider of 5% and ten ticks beyond each side of the own quote."""

    def reach(price: int) -> int:
        return max(price * DESIGNATED_PERCENT // 100, DESIGNATED_TICKS * book.symbol.tick_at(price))

    bid, ask = book.quote
    return Quote(bid and bid - reach(bid), ask and ask + reach(ask))


def _interfere(book: Book, cross: Cross, member: str, party: Party, related_book: Book | None) -> int:
    """TSX 4-802(2): the member's own attributed displayed orders at the cross price fill first, oldest first."""
    sign = 1 if cross.price in book.sides[1].levels else -1
    level = book.sides[sign].levels.get(cross.price)
    if level is None:
        return 0
    exposed = cross.quantity if cross.kind == "intentional" else 0
    if cross.kind == "contingent" and cross.related and related_book:
        exposed = _offset_in_the_book(cross, cross.related, related_book, member, sign)
    left = exposed = exposed - exposed % book.lot
    own = level.attributed_to(member)
    spent: list[Order] = []
    while left and own:
        resting = next(iter(own.values()))
        quantity = min(left, resting.displayed)
        print_trade(
            book,
            -sign,
            party,
            resting.party,
            quantity=quantity,
            price=cross.price,
            rule=Rule.CROSS_INTERFERENCE,
            stamp=resting.stamp,
        )
        icebergs.take(resting, quantity, spent, requeue=book.rules.iceberg == "requeue")
        left -= quantity
    icebergs.replace_slices(spent)
    return exposed - left


def _offset_in_the_book(cross: Cross, leg: Leg, related_book: Book, member: str, resting_sign: int) -> int:
    """TSX 4-802(1)(d): a contingent cross yields only as far as the member's own booked orders could fill both
    of the client's legs, in equivalent volume, at the agreed spread or better."""
    leg_sign = 1 if leg.side == "buy" else -1
    # The two legs offset each other, so the orders that could fill this one are on the other leg's side.
    if resting_sign != leg_sign or not related_book.phase.matches:
        return 0
    available = 0
    for level in related_book.sides[-leg_sign]:
        if not within(leg_sign, level.price, leg.price):
            break
        available += sum(order.displayed for order in level.attributed_to(member).values())
    return min(available, leg.quantity) * cross.quantity // leg.quantity


def could_interfere(book: Book, cross: Cross) -> Iterator[tuple[int, int]]:
    """For each side with orders at the cross price: its sign, and the most that the member's own could take."""
    for sign, side in book.sides.items():
        if cross.member and (level := side.levels.get(cross.price)):
            own = sum(order.displayed for order in level.attributed_to(cross.member).values())
            yield sign, min(max(cross.quantity, 0), own)
