"""Our engine and its peers, each driven through its own public API.

`send` yields an engine's answers untouched, and is what gets timed. `fills` reads them, for the comparison.
"""

from collections.abc import Iterable, Iterator
from importlib import import_module
from typing import Any, NamedTuple, Protocol

from exchange_sim.engine.commands import Cancel, NewOrder
from exchange_sim.engine.events import Event
from exchange_sim.engine.matching_engine import MatchingEngine
from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.engine.symbols import Symbol
from exchange_sim.engine.trades import Trade

from .order_flow import FIRST_MIDDLE, Operation


class Fill(NamedTuple):
    incoming: str
    resting: str
    quantity: int
    price: int


class Contender(Protocol):
    def send(self, operations: Iterable[Operation]) -> Iterator[object]: ...

    def fills(self, operations: Iterable[Operation]) -> Iterator[Fill]: ...


class ExchangeSim:
    def __init__(self, rules: str) -> None:
        self.engine = MatchingEngine({"MAIN": RULE_SETS[rules]}, [Symbol("XYZ", FIRST_MIDDLE)])

    def send(self, operations: Iterable[Operation]) -> Iterator[list[Event]]:
        apply = self.engine.apply
        for name, side, quantity, price, member in operations:
            if side:
                yield apply(NewOrder(id=name, symbol="XYZ", side=side, quantity=quantity, price=price, member=member))
            else:
                yield apply(Cancel(id=name))

    def fills(self, operations: Iterable[Operation]) -> Iterator[Fill]:
        for trade in (event for events in self.send(operations) for event in events if isinstance(event, Trade)):
            incoming, resting = (trade.buy, trade.sell) if trade.incoming == "buy" else (trade.sell, trade.buy)
            yield Fill(incoming.id, resting.id, trade.quantity, trade.price)


class LightMatchingEngine:
    def __init__(self) -> None:
        self.library = import_module("lightmatchingengine.lightmatchingengine")
        self.engine = self.library.LightMatchingEngine()
        self.orders: dict[str, Any] = {}

    def send(self, operations: Iterable[Operation]) -> Iterator[Any]:
        add, cancel, orders = self.engine.add_order, self.engine.cancel_order, self.orders
        buy, sell = self.library.Side.BUY, self.library.Side.SELL
        for name, side, quantity, price, _ in operations:
            if side:
                orders[name], trades = add("XYZ", price, quantity, buy if side == "buy" else sell)
                yield trades
            # It can fail an assertion on the cancel of a filled order, so it is spared those.
            elif (order := orders.pop(name)).leaves_qty:
                cancel(order.order_id, "XYZ")

    def fills(self, operations: Iterable[Operation]) -> Iterator[Fill]:
        operations = list(operations)
        # It numbers orders from 1, and reports the incoming order's total at each price before the resting orders.
        names = dict(enumerate((operation.id for operation in operations if operation.side), start=1))
        for number, trades in enumerate(self.send(operations), start=1):
            for trade in trades:
                if trade.order_id != number:
                    yield Fill(names[number], names[trade.order_id], trade.trade_qty, trade.trade_price)


class Liquibook:
    """Timed with no listener, which is its fastest: it then reports no fills, and never calls back into Python."""

    def __init__(self) -> None:
        self.library = import_module("liquibook")
        self.book = self.library.DepthOrderBook()
        self.orders: dict[str, Any] = {}

    def send(self, operations: Iterable[Operation]) -> Iterator[None]:
        add, cancel, new_order, orders = self.book.add, self.book.cancel, self.library.SimpleOrder, self.orders
        for name, side, quantity, price, _ in operations:
            if side:
                order = orders[name] = new_order(side == "buy", price, quantity)
                yield add(order)
            else:
                yield cancel(orders[name])

    def fills(self, operations: Iterable[Operation]) -> Iterator[Fill]:
        reported: list[tuple[int, int, int, int]] = []

        def on_fill(_: object, incoming: Any, resting: Any, quantity: int, price: int) -> None:
            reported.append((incoming.order_id_, resting.order_id_, quantity, price))

        # A listener must answer every kind of callback.
        callbacks = dict.fromkeys(("on_accept", "on_cancel", "on_cancel_reject"), lambda *_: None)
        listener = type("Listener", (self.library.OrderListener,), callbacks | {"on_fill": on_fill})()
        self.book.set_order_listener(listener)
        list(self.send(operations))
        names = {order.order_id_: name for name, order in self.orders.items()}
        for incoming, resting, quantity, price in reported:
            yield Fill(names[incoming], names[resting], quantity, price)
