"""The trading methods that `Client` and `Market` share."""

from abc import ABC, abstractmethod

from .records import Amount, Order


class Desk(ABC):
    @abstractmethod
    def send(self, action: str, /, **fields: object) -> Order | None:
        """Sends any step of a scenario file. Returns the order that it concerns, if any, or raises RefusedError."""

    def buy(self, quantity: int, price: Amount | None = None, **terms: object) -> Order:
        """Buys, at the market if there is no price. `terms` are the order's other fields, such as `duration="ioc"`."""
        return self._about_order("order", side="buy", quantity=quantity, price=price, **terms)

    def sell(self, quantity: int, price: Amount | None = None, **terms: object) -> Order:
        return self._about_order("order", side="sell", quantity=quantity, price=price, **terms)

    def amend(self, order: Order | str, **changes: object) -> Order:
        """Changes any of an order's `price`, `quantity` (the new open quantity), `display` and `stop`."""
        return self._about_order("amend", id=id_of(order), **changes)

    def cancel(self, order: Order | str) -> Order:
        return self._about_order("cancel", id=id_of(order))

    def _about_order(self, action: str, /, **fields: object) -> Order:
        order = self.send(action, **fields)
        assert order is not None
        return order


def id_of(order: Order | str) -> str:
    return order.id if isinstance(order, Order) else order
