"""The cash limit. Open buys hold what they could cost, and a short holds its proceeds plus half its value."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from msgspec.structs import replace

from ..clearing.exchange import Exchange, ExchangeCommand
from ..clearing.positions import Position
from ..engine.book import Book
from ..engine.commands import Amend, NewOrder
from ..engine.matching_engine import MatchingEngine
from ..engine.prices import MAX_PRICE, decimal_text
from ..engine.vocabulary import Reason, RefusalError
from .exposures import Exposure, sweep

Positions = Mapping[str, Position]

# A limit that stands in for a market order is at most this many times the price that was expected.
WIDEST_COLLAR = 2

_FLAT = Position()


def only_reduces(held: Positions, asked: Iterable[Exposure], after: list[Exposure]) -> bool:
    """Whether what is asked, with the other open orders on its side, could at most close a position."""
    return all(
        sum(one.quantity for one in after if one.sign == new.sign and one.symbol == new.symbol)
        <= -new.sign * held.get(new.symbol, _FLAT).shares
        for new in asked
    )


def check(exchange: Exchange, held: Positions, cash: int, before: list[Exposure], after: list[Exposure]) -> int:
    """Returns the cash that would be left free."""
    cash -= sum(_held_for_short(position, exchange.mark(symbol)) for symbol, position in held.items())
    would_be = _committed(exchange, held, after)
    if would_be > cash and would_be > (was := _committed(exchange, held, before)):
        needed, free = decimal_text(would_be - was), decimal_text(max(cash - was, 0))
        raise RefusalError(Reason.OVER_LIMIT, "quantity", "cash", needed=needed, free=free)
    return max(cash - would_be, 0)


def bounded(
    engine: MatchingEngine, command: ExchangeCommand, asked: Exposure, before: Exposure | None, spare: int
) -> ExchangeCommand:
    """A buy with no limit is refused, or is given one, where it could cost more than it was checked for.

    Which of these happens depends only on what everyone can see.
    """
    if asked.sign < 0 or not asked.quantity or not isinstance(command, NewOrder | Amend) or command.price is not None:
        return command
    if isinstance(command, Amend):
        if before and asked.quantity > before.quantity and not _has_limit(engine, command.id):
            raise _needs_limit()
        return command
    book = engine.book(command.symbol, command.venue)
    if command.stop is not None or "order" not in book.phase.takes:
        return command
    if not book.phase.matches:
        raise _needs_limit()
    return _collared(engine, book, command, asked.price + spare // asked.quantity, asked.price)


def _collared(engine: MatchingEngine, book: Book, order: NewOrder, affordable: int, expected: int) -> NewOrder:
    limit = max(
        book.symbol.round_inward(1, min(affordable, WIDEST_COLLAR * expected, MAX_PRICE)), book.symbol.tick_at(0)
    )
    if order.peg:
        return replace(order, price=limit)
    if order.bypass or order.post_only or order.dark:
        # The exchange refuses these for having no price.
        return order
    worst, filled = sweep(book, 1, order.quantity)
    # The book can change while an order is delayed, and self-trade prevention can pass over what is displayed.
    if worst is not None and not order.self_trade and not engine.speed_bump.delays(book, order):
        if filled or not book.rules.dark_orders:
            return order
        if book.rules.market_remainder == "book":
            return replace(order, price=worst)
    # A rest must not stay in the book at a price that its owner never chose.
    return replace(order, price=limit, duration="fok" if order.duration == "fok" else "ioc", expires=None)


def _has_limit(engine: MatchingEngine, order_id: str) -> bool:
    if order := engine.orders.get(order_id):
        return order.price is not None or order.intent is not None
    terms = flight.message if (flight := engine.speed_bump.new_order(order_id)) else None
    return isinstance(terms, NewOrder) and (terms.price or terms.stop) is not None


def _needs_limit() -> RefusalError:
    """No price bounds an opening: an order that comes later can move it anywhere."""
    return RefusalError(Reason.OVER_LIMIT, "price", "needs_limit")


def _held_for_short(position: Position, mark: int) -> int:
    return -position.cost + _half(-position.shares * mark) if position.shares < 0 else 0


def _committed(exchange: Exchange, held: Positions, exposures: Iterable[Exposure]) -> int:
    sides: defaultdict[tuple[str, int], list[Exposure]] = defaultdict(list)
    for exposure in exposures:
        sides[exposure.symbol, exposure.sign].append(exposure)
    return sum(
        (_for_buys if sign > 0 else _for_sells)(exchange, held.get(symbol, _FLAT), orders)
        for (symbol, sign), orders in sides.items()
    )


def _for_buys(exchange: Exchange, position: Position, buys: list[Exposure]) -> int:
    """Buying a short back frees what is held for it. The worst case is that all fill, or only the dearest."""
    cost = sum(buy.quantity * (buy.price + buy.fee) for buy in buys)
    if (short := -position.shares) <= 0:
        return cost
    freed = _held_for_short(position, exchange.mark(buys[0].symbol))
    dearest, left = 0, short
    for buy in sorted(buys, key=lambda buy: -buy.price):
        covered = min(buy.quantity, left)
        dearest += max(covered * (buy.price + buy.fee) - freed * covered // short, 0)
        left -= covered
    return max(dearest, cost - freed * (short - left) // short)


def _for_sells(exchange: Exchange, position: Position, sells: list[Exposure]) -> int:
    """Half the value of what would be sold short, less what the shares that are owned would bring first."""
    owned = max(position.shares, 0)
    if sum(sell.quantity for sell in sells) <= owned:
        return 0
    symbol, needed = sells[0].symbol, 0
    # A sale gets the bid, however low its limit is.
    bids = (book.bids.best or 0 for book in exchange.engine.books(symbol) if book.phase.matches)
    value = max([exchange.mark(symbol), *bids])
    for sell in sorted(sells, key=lambda sell: sell.price):
        sold = min(sell.quantity, owned)
        owned -= sold
        needed += _half((sell.quantity - sold) * max(sell.price, value)) - sold * sell.price + sell.quantity * sell.fee
    return max(needed, 0)


def _half(amount: int) -> int:
    return (amount + 1) // 2
