"""The cash limit. An open buy reserves what it could cost, and a short position its proceeds plus half its value."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar, cast

from msgspec.structs import replace

from ..clearing.positions import Position
from ..engine.book import Book
from ..engine.commands import Amend, Instruction, Intent, NewOrder
from ..engine.delays import has_speed_bump, waits_for_batch
from ..engine.matching_engine import MatchingEngine
from ..engine.prices import MAX_PRICE, decimal_text
from ..engine.vocabulary import Reason, RefusalError
from . import exposures, reducing
from .commands import AnyCommand
from .exposures import Exposure
from .totals import SideTotal, Totals

Asking = TypeVar("Asking", bound=AnyCommand)

# A limit price that is given to a market order is at most this many times the expected price. Before an
# opening, a short sale's limit is at least the expected price divided by this.
WIDEST_COLLAR = 2

_FLAT = Position()


class Funds(NamedTuple):
    """An account's cash and positions, and the price at which a short of its is valued in each symbol."""

    cash: int
    held: Mapping[str, Position]
    short_price: Callable[[str], int]


def admit(
    engine: MatchingEngine, command: Asking, funds: Funds, before: Totals, after: Totals, asked: list[Exposure]
) -> tuple[Asking, list[Exposure]]:
    """Returns the command as it may be carried out and the open orders to cancel first, or refuses it."""
    if reducing.only_reduces(funds.held, asked, after):
        return command, []
    try:
        spare = _check(funds, before, after, WIDEST_COLLAR * sum(one.quantity * one.price for one in asked))
        if isinstance(command, Instruction):
            command = cast("Asking", _bounded(engine, command, asked[0], before.find(command.id), funds, spare))
        in_the_way = reducing.without_limit(funds.held, asked, after)
    except RefusalError:
        if not reducing.each_only_reduces(funds.held, asked):
            raise
        in_the_way = reducing.surplus(engine, funds.held, asked, after)
    at_once = reducing.can_cancel_at_once(engine, in_the_way)
    if not at_once and reducing.any_bound(engine, in_the_way, exposures.others(before.each(), asked)):
        raise RefusalError(Reason.OVER_LIMIT, "quantity", "bound")
    if in_the_way and isinstance(command, Instruction):
        reducing.check_acceptable(engine, command)
        if isinstance(command, Amend) and not at_once:
            # The only way past the speed bump would cancel the amended order too.
            raise RefusalError(Reason.OVER_LIMIT, "quantity", "cancel_first")
    return command, in_the_way


def _check(funds: Funds, before: Totals, after: Totals, enough: int) -> int:
    """Refuses a change that needs too much cash. Otherwise returns the cash that would stay free, up to `enough`."""
    shorts = ((symbol, position) for symbol, position in funds.held.items() if position.shares < 0)
    cash = funds.cash - sum(_held_for_short(position, funds.short_price(symbol)) for symbol, position in shorts)
    # A position only lowers what orders reserve, and it takes longer to count by how much.
    if _committed(Funds(cash, {}, funds.short_price), after) + enough <= cash:
        return enough
    would_be = _committed(funds, after)
    if would_be > cash and would_be > (was := _committed(funds, before)):
        needed, free = decimal_text(would_be - was), decimal_text(max(cash - was, 0))
        raise RefusalError(Reason.OVER_LIMIT, "quantity", "cash", needed=needed, free=free)
    return min(max(cash - would_be, 0), enough)


def _bounded(
    engine: MatchingEngine, command: Instruction, asked: Exposure, before: Exposure | None, funds: Funds, spare: int
) -> Instruction:
    """Stops an order from needing more than the cash check allowed, by giving it a limit price or refusing it.

    The choice depends only on public information, so it reveals nothing about hidden orders.
    """
    if not asked.quantity:
        return command
    if isinstance(command, Intent):
        raise _intent_has_no_limit()
    if isinstance(command, Amend) and before:
        _check_amendment(engine, command, asked, before, funds)
    if not isinstance(command, NewOrder) or command.stop is not None:
        return command
    book = engine.book(command.symbol, command.venue)
    if command.duration == "close" and command.price is None:
        raise RefusalError(Reason.OVER_LIMIT, "price", "closing_needs_limit")
    # A batch takes no market order, and the exchange says so.
    if "order" not in book.phase.takes or waits_for_batch(book):
        return command
    if asked.sign < 0:
        _check_short_limit(book, command.price, funds)
    elif command.price is None:
        if not book.phase.matches:
            raise _needs_limit()
        return _collared(book, command, asked.price + spare // asked.quantity, asked.price)
    return command


def _check_amendment(engine: MatchingEngine, amend: Amend, asked: Exposure, before: Exposure, funds: Funds) -> None:
    order, grows = engine.orders.get(amend.id), asked.quantity > before.quantity
    if order and order.intent:
        if grows:
            raise _intent_has_no_limit()
    elif order and order.state == "closing" and grows and not (amend.price or order.price):
        raise RefusalError(Reason.OVER_LIMIT, "price", "closing_needs_limit")
    elif asked.sign > 0:
        if grows and amend.price is None and not _has_limit(engine, amend.id):
            raise _needs_limit()
    elif order and order.stop is None and (grows or asked.price < before.price):
        _check_short_limit(order.book, amend.price or order.price, funds)


def _check_short_limit(book: Book, limit: int | None, funds: Funds) -> None:
    """Refuses a short sale that would take any opening price, since later orders can move that price by any amount."""
    if book.phase.awaits_auction:
        least = book.symbol.round_inward(-1, max(funds.short_price(book.symbol.symbol) // WIDEST_COLLAR, 1))
        if limit is None or limit < least:
            raise RefusalError(Reason.OVER_LIMIT, "price", "short_needs_limit", least=decimal_text(least))


def _collared(book: Book, order: NewOrder, affordable: int, expected: int) -> NewOrder:
    limit = max(
        book.symbol.round_inward(1, min(affordable, WIDEST_COLLAR * expected, MAX_PRICE)), book.symbol.tick_at(0)
    )
    if order.peg:
        return replace(order, price=limit)
    if order.bypass or order.post_only or order.dark:
        # The exchange refuses these for having no price.
        return order
    worst, filled = book.public_reach(1, order.quantity)
    # The displayed book predicts the cost, unless the order is delayed or self-trade prevention skips some orders.
    if worst is not None and not order.self_trade and not has_speed_bump(book, order):
        if filled or not book.rules.dark_orders:
            return order
        if book.rules.market_remainder == "book":
            return replace(order, price=worst)
    # The remainder must not rest in the book at a price that its owner never chose.
    return replace(order, price=limit, duration="fok" if order.duration == "fok" else "ioc", expires=None)


def _has_limit(engine: MatchingEngine, order_id: str) -> bool:
    if order := engine.orders.get(order_id):
        return order.price is not None
    terms = flight.message if (flight := engine.speed_bump.new_order(order_id)) else None
    return isinstance(terms, NewOrder) and (terms.price or terms.stop) is not None


def _needs_limit() -> RefusalError:
    """Refuses a market buy before an opening, since later orders can move the opening price by any amount."""
    return RefusalError(Reason.OVER_LIMIT, "price", "needs_limit")


def _intent_has_no_limit() -> RefusalError:
    return RefusalError(Reason.OVER_LIMIT, "quantity", "intent")


def _held_for_short(position: Position, price: int) -> int:
    return -position.cost + _half(-position.shares * price)


def _committed(funds: Funds, orders: Totals) -> int:
    return sum(
        (_for_buys if side.sign > 0 else _for_sells)(funds, funds.held.get(side.symbol, _FLAT), side)
        for side in orders.sides.values()
    )


def _for_buys(funds: Funds, position: Position, buys: SideTotal) -> int:
    """Returns the cash that open buys reserve, less what covering a short position would release.

    The worst case is either that all of them fill, or that only the most expensive do.
    """
    cost = buys.value + buys.fees
    if (short := -position.shares) <= 0:
        return cost
    freed = _held_for_short(position, funds.short_price(buys.symbol))
    dearest, left = 0, short
    for price, fee, shares in buys.by_price():
        # From here on, a buy either frees more than it costs, or covers nothing.
        if not left or (price + max(fee, buys.fee)) * short <= freed:
            break
        covered = min(shares, left)
        dearest += max(covered * (price + fee) - freed * covered // short, 0)
        left -= covered
    return max(dearest, cost - freed * min(buys.quantity, short) // short)


def _for_sells(funds: Funds, position: Position, sells: SideTotal) -> int:
    """Returns the cash that open sells reserve: half the value sold short, less the proceeds of the shares owned.

    The worst case is that the shares owned go to the cheapest sells.
    """
    owned = max(position.shares, 0)
    if sells.quantity <= owned:
        return 0
    worth, proceeds, sold_short = funds.short_price(sells.symbol), 0, sells.value
    for price, _, shares in sells.by_price() if owned or sells.reaches_below(worth) else ():
        if not owned and price >= worth:
            break
        sold = min(shares, owned)
        owned -= sold
        proceeds += sold * price
        # A sell can trade above its limit, so a low limit does not make it cheap.
        sold_short += (shares - sold) * max(worth - price, 0)
    return max(_half(sold_short - proceeds) - proceeds + sells.fees, 0)


def _half(amount: int) -> int:
    return (amount + 1) // 2
