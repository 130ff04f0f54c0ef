"""An index of open orders by account, with running totals for the accounts whose limits are checked."""

from collections import defaultdict
from collections.abc import Collection

from ..clearing.exchange import Exchange
from ..engine import events as e
from ..engine.orders import Order
from ..engine.trades import Trade
from .accounts import is_bot
from .exposures import Exposure, open_exposures
from .totals import RunningTotal, SideKey, SideTotal, Totals

_CHANGE_AN_ORDER = (e.Booked, e.Amended, e.Repriced, e.Cancelled, e.Triggered, e.Placed)


class _Counted:
    """One account's running totals, and each order as it stood when it was counted."""

    def __init__(self) -> None:
        self.sides: defaultdict[SideKey, RunningTotal] = defaultdict(RunningTotal)
        self.priced: dict[str, Exposure] = {}
        self.unpriced: set[str] = set()

    def count(self, order_id: str, order: Order | None) -> None:
        was = self.priced.get(order_id)
        if was and order and (was.price, was.quantity) == (order.price, order.open):
            return
        if was:
            del self.priced[order_id]
            self.sides[was.symbol, was.sign].add(was.price, -was.quantity)
        self.unpriced.discard(order_id)
        if order and order.price:
            symbol = order.book.symbol.symbol
            self.priced[order_id] = Exposure(order_id, symbol, order.sign, order.open, order.price, 0)
            self.sides[symbol, order.sign].add(order.price, order.open)
        elif order:
            self.unpriced.add(order_id)

    def find(self, order_id: str, fee: int) -> Exposure | None:
        return one._replace(fee=fee) if (one := self.priced.get(order_id)) else None


class OpenOrders:
    def __init__(self, exchange: Exchange) -> None:
        self._exchange, self._orders = exchange, exchange.engine.orders
        self._by_account: dict[str, set[str]] = {}
        self._owners: dict[str, str] = {}
        self._counted: dict[str, _Counted] = {}
        for order_id in self._orders:
            self._add(order_id)

    def of(self, account: str) -> Collection[str]:
        return self._by_account.get(account, ())

    def exposures(self, account: str, fee: int) -> list[Exposure]:
        return open_exposures(self._exchange, account, sorted(self.of(account)), fee)

    def totals(self, account: str, fee: int) -> Totals:
        """Adds up `exposures` without reading each order. Only those whose terms are not settled are read."""
        counted = self._counted.get(account) or self._count_all(account)
        flights = self._exchange.engine.speed_bump.in_flight
        changing = {flight.message.id for flight in flights if flight.message.id in counted.priced}
        read = open_exposures(self._exchange, account, sorted(counted.unpriced | changing), fee)
        by_id = {one.id: one for one in read}
        totals = Totals(
            sides={key: SideTotal.of(key, orders, fee) for key, orders in counted.sides.items() if orders.quantity},
            unpriced=[one for one in read if one.id in counted.unpriced],
            find=lambda order_id: by_id.get(order_id) or counted.find(order_id, fee),
            each=lambda: self.exposures(account, fee),
        )
        counted_twice = filter(None, (counted.find(order_id, fee) for order_id in changing))
        return totals.plus([*(one.taken_out() for one in counted_twice), *read]) if read else totals

    def follow(self, event: object) -> None:
        """Updates the index. Call it only after the command that caused the event has finished."""
        if isinstance(event, e.Accepted):
            self._add(event.terms.id)
        elif isinstance(event, Trade):
            self._recount(event.buy.id)
            self._recount(event.sell.id)
        elif isinstance(event, _CHANGE_AN_ORDER):
            self._recount(event.id)

    def _add(self, order_id: str) -> None:
        if (order := self._orders.get(order_id)) and not is_bot(owner := order.terms.owner):
            self._owners[order_id] = owner
            self._by_account.setdefault(owner, set()).add(order_id)
            self._recount(order_id)

    def _recount(self, order_id: str) -> None:
        if (owner := self._owners.get(order_id)) is not None:
            order = self._orders.get(order_id)
            if order is None:
                self._by_account[self._owners.pop(order_id)].remove(order_id)
            if counted := self._counted.get(owner):
                counted.count(order_id, order)

    def _count_all(self, account: str) -> _Counted:
        counted = self._counted[account] = _Counted()
        for order_id in self.of(account):
            counted.count(order_id, self._orders[order_id])
        return counted
