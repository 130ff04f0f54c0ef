"""Students' limits. They count open orders as if filled, and never refuse what would not make things worse."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..clearing.exchange import Exchange
from ..engine.commands import Amend, Cross, Distribution, Instruction, Intent, NewOrder
from ..engine.market import Market
from ..engine.prices import decimal_text
from ..engine.vocabulary import Reason, RefusalError
from .commands import SetLimits


class Exposure(NamedTuple):
    """Shares that may yet be bought (+1) or sold (-1), and what buying them may cost."""

    id: str
    symbol: str
    sign: int
    quantity: int
    cost: int


class Usage(NamedTuple):
    gross: int
    net: int
    committed: int
    # By symbol: the position if every open sell order filled.
    lowest: dict[str, int]


def usage(exchange: Exchange, account: str, exposures: Iterable[Exposure]) -> Usage:
    held = {symbol: position.shares for symbol, position in exchange.ledger.accounts.get(account, {}).items()}
    highest, lowest, committed = Counter(held), Counter(held), 0
    for exposure in exposures:
        (highest if exposure.sign > 0 else lowest)[exposure.symbol] += exposure.sign * exposure.quantity
        committed += exposure.cost
    gross = sum(max(abs(highest[symbol]), abs(lowest[symbol])) for symbol in highest.keys() | lowest.keys())
    return Usage(gross, max(abs(highest.total()), abs(lowest.total())), committed, dict(lowest))


def open_exposures(exchange: Exchange, account: str, order_ids: Iterable[str], fee: int) -> list[Exposure]:
    """Open orders, and what the account's messages in the speed bump would make of them."""
    market = exchange.market
    orders = (market.floor.orders[order_id] for order_id in order_ids)
    exposures = {
        order.id: _exposure(exchange, order.id, order.book.symbol.symbol, order.sign, order.open, order.price, fee)
        for order in orders
    }
    for flight in sorted(flight for flight in market.speed_bump.in_flight if flight.message.owner == account):
        for asked in wanted(exchange, flight.message, exposures.get(flight.message.id), fee):
            exposures[asked.id] = max(asked, exposures.get(asked.id, asked), key=lambda one: (one.quantity, one.cost))
    return list(exposures.values())


def wanted(exchange: Exchange, command: Instruction, before: Exposure | None, fee: int) -> Iterator[Exposure]:
    """What a command would put at risk, if anything. `before` is the order that an amendment changes."""
    market = exchange.market
    if isinstance(command, Amend):
        if before and before.quantity:
            price = command.price or command.stop or max(before.cost // before.quantity - fee, 1)
            yield _exposure(
                exchange, before.id, before.symbol, before.sign, command.quantity or before.quantity, price, fee
            )
        return
    if not isinstance(command, NewOrder | Intent | Distribution | Cross):
        return
    book = market.book(command.symbol, command.venue)
    symbol, quantity = book.symbol.symbol, max(command.quantity, 0)
    if isinstance(command, Cross):
        # A cross moves a position only where it meets its own member's orders.
        for sign, side in book.sides.items():
            if command.member and (level := side.levels.get(command.price)):
                met = min(quantity, sum(order.displayed for order in level.attributed_to(command.member).values()))
                yield _exposure(exchange, command.id, symbol, -sign, met, command.price, fee)
    elif isinstance(command, Distribution):
        yield Exposure(command.id, symbol, -1, quantity, 0)
    else:
        limit = (command.price or command.stop) if isinstance(command, NewOrder) else None
        worst = limit or _price_of_sweep(market, command, quantity)
        yield _exposure(exchange, command.id, symbol, 1 if command.side == "buy" else -1, quantity, worst, fee)


def check_size(limits: SetLimits, quantity: int | None) -> None:
    if quantity and limits.order_size and quantity > limits.order_size:
        raise RefusalError(Reason.OVER_LIMIT, "quantity", "order_size", quantity=quantity, limit=limits.order_size)


def check_positions(limits: SetLimits, before: Usage, after: Usage, cash: int) -> None:
    for name, limit, was, would_be in (
        ("gross", limits.gross, before.gross, after.gross),
        ("net", limits.net, before.net, after.net),
    ):
        if limit is not None and would_be > max(limit, was):
            raise RefusalError(Reason.OVER_LIMIT, "quantity", name, would_be=would_be, limit=limit)
    for symbol, lowest in after.lowest.items():
        if not limits.short_selling and lowest < min(0, free := before.lowest.get(symbol, 0)):
            raise RefusalError(Reason.OVER_LIMIT, "quantity", "short", symbol=symbol, free=max(free, 0))
    if limits.cash and after.committed > max(cash, before.committed):
        needed, free = after.committed - before.committed, max(cash - before.committed, 0)
        raise RefusalError(Reason.OVER_LIMIT, "quantity", "cash", needed=decimal_text(needed), free=decimal_text(free))


def _exposure(
    exchange: Exchange, order_id: str, symbol: str, sign: int, quantity: int, price: int | None, fee: int
) -> Exposure:
    return Exposure(order_id, symbol, sign, quantity, quantity * ((price or exchange.mark(symbol)) + fee) * (sign > 0))


def _price_of_sweep(market: Market, command: Instruction, quantity: int) -> int | None:
    """The worst displayed ask that a market buy would reach. Counting hidden orders would give them away."""
    book = market.book(command.symbol, command.venue)
    price = None
    for level in book.sides[-1] if book.phase == "continuous" else ():
        price, quantity = level.price, quantity - level.displayed
        if quantity <= 0:
            break
    return price
