"""The ways to trade, which are the same on a running exchange and in a notebook."""

from abc import ABC, abstractmethod

from .records import Amount, Order


class Desk(ABC):
    @abstractmethod
    def send(self, action: str, /, **fields: object) -> Order | None:
        """Any step of a scenario file. Gives the order that it was about, if any, or raises RefusedError."""

    def buy(self, quantity: int, price: Amount | None = None, **terms: object) -> Order:
        """With no price, a market order. `terms` are an order's other fields, such as `duration="ioc"`."""
        return self._about_order("order", side="buy", quantity=quantity, price=price, **terms)

    def sell(self, quantity: int, price: Amount | None = None, **terms: object) -> Order:
        return self._about_order("order", side="sell", quantity=quantity, price=price, **terms)

    def amend(self, order: Order | str, **changes: object) -> Order:
        """Any of `price`, `quantity` (the new open quantity), `display` and `stop`."""
        return self._about_order("amend", id=id_of(order), **changes)

    def cancel(self, order: Order | str) -> Order:
        return self._about_order("cancel", id=id_of(order))

    def _about_order(self, action: str, /, **fields: object) -> Order:
        order = self.send(action, **fields)
        assert order is not None
        return order


def id_of(order: Order | str) -> str:
    return order.id if isinstance(order, Order) else order
