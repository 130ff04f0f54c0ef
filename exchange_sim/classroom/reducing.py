"""Lets a trader get out of a position, although other open orders were going to close it already.

Those orders are cancelled before the new one enters. Afterwards would be too late, since one trade can fill them all.
"""

from collections.abc import Iterable, Mapping
from typing import cast

from msgspec.structs import replace

from ..clearing.exchange import Exchange, ExchangeEvent
from ..clearing.positions import Position
from ..clearing.refusals import refusal
from ..engine import entry
from ..engine.commands import Cancel, Command, Instruction, NewOrder
from ..engine.delays import has_speed_bump, waits_for_batch
from ..engine.events import Cancelled, Rejected
from ..engine.matching_engine import MatchingEngine
from ..engine.orders import Order
from ..engine.snapshot import restore, take_snapshot
from ..engine.terms import check_terms
from ..engine.vocabulary import Cause, Reason, RefusalError
from .exposures import Exposure, others
from .totals import Totals


def only_reduces(held: Mapping[str, Position], asked: Iterable[Exposure], after: Totals) -> bool:
    """Whether the new orders, together with the open orders on the same side, could only reduce or close a position."""
    return all(_excess(held, new, after.shares(new.symbol, new.sign)) <= 0 for new in asked)


def each_only_reduces(held: Mapping[str, Position], asked: Iterable[Exposure]) -> bool:
    """Whether the new orders alone could only reduce or close a position."""
    return all(_excess(held, new, new.quantity) <= 0 for new in asked)


def surplus(
    engine: MatchingEngine, held: Mapping[str, Position], asked: list[Exposure], after: Totals
) -> list[Exposure]:
    """Returns the open orders that must go, newest first, so that all the others only close the position."""
    places = {order_id: place for place, order_id in enumerate(engine.orders)}
    newest_first = sorted(others(after.each(), asked), key=lambda one: places.get(one.id, len(places)), reverse=True)
    found = []
    for new in asked:
        excess = _excess(held, new, after.shares(new.symbol, new.sign))
        for one in newest_first:
            if excess > 0 and (one.symbol, one.sign) == (new.symbol, new.sign):
                found.append(one)
                excess -= one.quantity
    return found


def without_limit(held: Mapping[str, Position], asked: list[Exposure], after: Totals) -> list[Exposure]:
    """Returns the open intents and market orders that, after the new orders, could do more than close the position."""
    sides = {(new.symbol, new.sign) for new in asked if _excess(held, new, after.shares(new.symbol, new.sign)) > 0}
    return [one for one in others(after.unpriced, asked) if (one.symbol, one.sign) in sides]


def can_cancel_at_once(engine: MatchingEngine, orders: Iterable[Exposure]) -> bool:
    return all(
        order
        and "cancel" in order.book.phase.takes
        and not (has_speed_bump(order.book, order.terms) or _is_bound(order))
        for order in (engine.orders.get(one.id) for one in orders)
    )


def any_bound(engine: MatchingEngine, in_the_way: list[Exposure], staying: list[Exposure]) -> bool:
    """Whether making way would free an order of the promise to stay that it gave."""
    symbols = {one.symbol for one in in_the_way}
    orders = (engine.orders.get(one.id) for one in staying if one.symbol in symbols)
    return any(order and _is_bound(order) for order in orders)


def _is_bound(order: Order) -> bool:
    book = order.book
    is_final = order.state == "closing" and bool(book.closing_stage or book.extension)
    return is_final or waits_for_batch(book) or bool(order.locked_until and book.rules.long_life)


def check_acceptable(engine: MatchingEngine, command: Instruction) -> None:
    """Raises the refusal that the engine would give, so that a faulty order cancels nothing."""
    if not isinstance(command, NewOrder):
        # Copying the market is slow, but the other commands seldom come this way.
        for event in restore(take_snapshot(engine)).apply(cast("Command", command)):
            if isinstance(event, Rejected) and event.id == command.id:
                raise RefusalError(event.reason, event.field, event.case, **event.facts)
        return
    if command.id in engine.orders or engine.speed_bump.new_order(command.id):
        raise RefusalError(Reason.DUPLICATE_ID, "id")
    engine.access.check(command)
    book = engine.book(command.symbol, command.venue)
    check_terms(book, command)
    entry.check_phase(book, command)


def cancel(exchange: Exchange, account: str, orders: list[Exposure]) -> list[ExchangeEvent]:
    """Cancels these orders at once. If a cancel would have to wait, all the account's orders in the symbol go."""
    events: list[ExchangeEvent] = []
    if can_cancel_at_once(exchange.engine, orders):
        for order in orders:
            events += (
                replace(event, cause=Cause.CASH_LIMIT)
                if isinstance(event, Cancelled) and event.id == order.id
                else event
                for event in exchange.apply(Cancel(id=order.id))
            )
        return events
    # Stored rounds recognise an order taken out of the speed bump by the clearing house's kind of refusal.
    for symbol in dict.fromkeys(order.symbol for order in orders):
        events += exchange.engine.withdraw_orders(symbol, Cause.CASH_LIMIT, refusal("", "cash_limit"), {account})
    return events


def _excess(held: Mapping[str, Position], new: Exposure, ordered: int) -> int:
    """Returns by how many shares the `ordered` ones, on the same side as `new`, would go past a flat position."""
    return ordered + new.sign * (held[new.symbol].shares if new.symbol in held else 0)
