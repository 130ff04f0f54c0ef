"""An index of open orders by account, so that a limit check reads only that account's orders."""

from collections.abc import Collection, Mapping

from ..engine.events import Accepted, Cancelled
from ..engine.orders import Order
from ..engine.trades import Trade
from .accounts import is_bot


class OpenOrders:
    def __init__(self, orders: Mapping[str, Order]) -> None:
        self._orders = orders
        self._by_account: dict[str, set[str]] = {}
        self._owners: dict[str, str] = {}
        for order_id in orders:
            self._add(order_id)

    def of(self, account: str) -> Collection[str]:
        return self._by_account.get(account, ())

    def follow(self, event: object) -> None:
        """Updates the index. Call it only after the command that caused the event has finished."""
        if isinstance(event, Accepted):
            self._add(event.terms.id)
        elif isinstance(event, Cancelled):
            self._drop_if_done(event.id)
        elif isinstance(event, Trade):
            self._drop_if_done(event.buy.id)
            self._drop_if_done(event.sell.id)

    def _add(self, order_id: str) -> None:
        if (order := self._orders.get(order_id)) and not is_bot(owner := order.terms.owner):
            self._owners[order_id] = owner
            self._by_account.setdefault(owner, set()).add(order_id)

    def _drop_if_done(self, order_id: str) -> None:
        if order_id in self._owners and order_id not in self._orders:
            self._by_account[self._owners.pop(order_id)].remove(order_id)
