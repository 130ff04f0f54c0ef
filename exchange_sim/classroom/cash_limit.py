"""The cash limit. An open buy reserves what it could cost, and a short position its proceeds plus half its value."""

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

# A limit price that is given to a market order is at most this many times the expected price.
WIDEST_COLLAR = 2

_FLAT = Position()


def only_reduces(held: Positions, asked: Iterable[Exposure], after: list[Exposure]) -> bool:
    """Whether the new orders, together with the open orders on the same side, could only reduce or close a position."""
    return all(
        sum(one.quantity for one in after if one.sign == new.sign and one.symbol == new.symbol)
        <= -new.sign * held.get(new.symbol, _FLAT).shares
        for new in asked
    )


def check(exchange: Exchange, held: Positions, cash: int, before: list[Exposure], after: list[Exposure]) -> int:
    """Refuses a change that needs more cash than the account has. Otherwise returns the cash that would stay free."""
    cash -= sum(_held_for_short(position, exchange.mark(symbol)) for symbol, position in held.items())
    would_be = _committed(exchange, held, after)
    if would_be > cash and would_be > (was := _committed(exchange, held, before)):
        needed, free = decimal_text(would_be - was), decimal_text(max(cash - was, 0))
        raise RefusalError(Reason.OVER_LIMIT, "quantity", "cash", needed=needed, free=free)
    return max(cash - would_be, 0)


def bounded(
    engine: MatchingEngine, command: ExchangeCommand, asked: Exposure, before: Exposure | None, spare: int
) -> ExchangeCommand:
    """Stops a market buy from costing more than the cash check allowed, by giving it a limit price or refusing it.

    The choice depends only on public information, so it reveals nothing about hidden orders.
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
    # The displayed book predicts the cost, unless the order is delayed or self-trade prevention skips some orders.
    if worst is not None and not order.self_trade and not engine.speed_bump.delays(book, order):
        if filled or not book.rules.dark_orders:
            return order
        if book.rules.market_remainder == "book":
            return replace(order, price=worst)
    # The remainder must not rest in the book at a price that its owner never chose.
    return replace(order, price=limit, duration="fok" if order.duration == "fok" else "ioc", expires=None)


def _has_limit(engine: MatchingEngine, order_id: str) -> bool:
    if order := engine.orders.get(order_id):
        return order.price is not None or order.intent is not None
    terms = flight.message if (flight := engine.speed_bump.new_order(order_id)) else None
    return isinstance(terms, NewOrder) and (terms.price or terms.stop) is not None


def _needs_limit() -> RefusalError:
    """Refuses a market buy before an opening, since later orders can move the opening price by any amount."""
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
    """Returns the cash that open buys reserve, less what covering a short position would release.

    The worst case is either that all of them fill, or that only the most expensive do.
    """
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
    """Returns the cash that open sells reserve: half the value sold short, less the proceeds of the shares owned."""
    owned = max(position.shares, 0)
    if sum(sell.quantity for sell in sells) <= owned:
        return 0
    symbol, needed = sells[0].symbol, 0
    # A sell trades at the bid even if its limit is lower.
    bids = (book.bids.best or 0 for book in exchange.engine.books(symbol) if book.phase.matches)
    value = max([exchange.mark(symbol), *bids])
    for sell in sorted(sells, key=lambda sell: sell.price):
        sold = min(sell.quantity, owned)
        owned -= sold
        needed += _half((sell.quantity - sold) * max(sell.price, value)) - sold * sell.price + sell.quantity * sell.fee
    return max(needed, 0)


def _half(amount: int) -> int:
    return (amount + 1) // 2
