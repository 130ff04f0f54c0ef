"""What a student's open orders could still buy or sell.

Market orders are priced from displayed orders only, because using hidden orders would reveal them.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..clearing.commands import Exercise
from ..clearing.exchange import Exchange
from ..engine import crosses
from ..engine.book import Book
from ..engine.commands import Amend, Cross, Distribution, Instruction, Intent, NewOrder


class Exposure(NamedTuple):
    """Shares that an order could still buy (`sign` +1) or sell (-1), with the worst price and the fee per share."""

    id: str
    symbol: str
    sign: int
    quantity: int
    price: int
    fee: int

    def taken_out(self) -> "Exposure":
        """Returns what undoes this exposure in a total."""
        return self._replace(quantity=-self.quantity)


def open_exposures(exchange: Exchange, account: str, order_ids: Iterable[str], fee: int) -> list[Exposure]:
    """Returns the exposures of an account's open orders, including its orders and amendments in the speed bump."""
    engine, exposures = exchange.engine, {}
    for order_id in order_ids:
        order = engine.orders[order_id]
        book, sign, quantity = order.book, order.sign, order.open
        price = order.price or _at_market(exchange, book, sign, quantity)
        exposures[order_id] = Exposure(order_id, book.symbol.symbol, sign, quantity, price, fee)
    flights = engine.speed_bump.in_flight
    own = {*exposures, *(flight.message.id for flight in flights if flight.message.owner == account)} if flights else ()
    for flight in sorted(flight for flight in flights if flight.message.id in own):
        for asked in wanted(exchange, flight.message, exposures.get(flight.message.id), fee):
            # Until an amendment arrives, the order can still trade on its old terms.
            old = exposures.get(asked.id, asked)
            exposures[asked.id] = asked._replace(
                quantity=max(asked.quantity, old.quantity), price=max(asked.price, old.price)
            )
    return list(exposures.values())


def wanted(exchange: Exchange, command: Instruction, before: Exposure | None, fee: int) -> Iterator[Exposure]:
    """Yields the exposures that a command would create. For an amendment, `before` is the order's present exposure."""
    if isinstance(command, Amend):
        if before:
            quantity = max(command.quantity or before.quantity, 0)
            yield before._replace(quantity=quantity, price=_amended_price(exchange, command, before))
        return
    if not isinstance(command, NewOrder | Intent | Distribution | Cross):
        return
    book = exchange.engine.book(command.symbol, command.venue)
    symbol, quantity = book.symbol.symbol, max(command.quantity, 0)
    if isinstance(command, Cross):
        # A cross changes a position only if it trades with its own member's resting orders.
        for sign, met in crosses.could_interfere(book, command):
            yield Exposure(command.id, symbol, -sign, met, command.price, fee)
    elif isinstance(command, Distribution):
        yield Exposure(command.id, symbol, -1, quantity, command.price, fee)
    else:
        sign = 1 if command.side == "buy" else -1
        limit = (command.price or command.stop) if isinstance(command, NewOrder) else None
        yield Exposure(command.id, symbol, sign, quantity, limit or _at_market(exchange, book, sign, quantity), fee)


def others(before: list[Exposure], asked: list[Exposure]) -> list[Exposure]:
    """Returns the open exposures that the asked ones do not replace."""
    replaced = {exposure.id for exposure in asked}
    return [exposure for exposure in before if exposure.id not in replaced]


def exercised(exchange: Exchange, command: Exercise) -> list[Exposure]:
    """Returns what an exercise would deliver, or nothing if the clearing house will refuse it."""
    series, count = exchange.house.series.get(command.series), command.contracts
    if not series or series.terms.kind == "future" or not 0 < count <= series.positions.get(command.trader or "", 0):
        return []
    terms = series.terms
    blocks = [
        Exposure("", one.symbol, terms.sign, one.quantity * count, exchange.last_price(one.symbol), 0)
        for one in terms.others
    ]
    due = (terms.strike * terms.multiplier - terms.cash) * count - sum(one.quantity * one.price for one in blocks)
    if shares := terms.shares * count:
        return [*blocks, Exposure("", terms.symbol, terms.sign, shares, -(-due // shares), 0)]
    # After a merger the contract may deliver none of its own shares. A payment then counts as one share bought.
    return [*blocks, Exposure("", terms.symbol, 1, 1, terms.sign * due, 0)] if terms.sign * due > 0 else blocks


def _at_market(exchange: Exchange, book: Book, sign: int, quantity: int) -> int:
    price, _ = book.public_reach(sign, quantity)
    return price or book.listing.protected_quote().facing(sign) or exchange.last_price(book.symbol.symbol)


def _amended_price(exchange: Exchange, amend: Amend, before: Exposure) -> int:
    """Returns the price after an amendment. If a stop's limit equals its trigger, it moves when the trigger does."""
    if amend.price or not amend.stop:
        return amend.price or before.price
    if order := exchange.engine.orders.get(amend.id):
        return amend.stop if order.price == order.stop else before.price
    return max(amend.stop, before.price)
