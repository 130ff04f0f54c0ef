"""One trader's open and latest orders, read from the database once and then kept up to date from the worker's news."""

from collections.abc import Iterable
from itertools import islice

from exchange_sim.worker.messages import ChangedOrder

from ..history.orders import Choice, OwnOrder, order_ids, own_orders

# More than a page of the API.
LATEST = 1_200


class KeptOrders:
    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self._latest: dict[int, OwnOrder] = {}
        self._open: dict[int, OwnOrder] = {}
        # What is heard while the database is being read. None once it has been.
        self._heard: list[ChangedOrder] | None = []

    @staticmethod
    def stored(round_id: int, account: str) -> tuple[list[str], list[OwnOrder]]:
        """What `fill` takes. An order that is entered after the first query is left out, and will be heard of."""
        ids = order_ids(round_id, account)
        choices = [Choice(before=len(ids) + 1, limit=LATEST), Choice(["open"], before=len(ids) + 1 - LATEST)]
        return ids, [order for choice in choices if ids for order in own_orders(round_id, account, choice)]

    def fill(self, ids: list[str], orders: list[OwnOrder]) -> None:
        self._numbers = {order_id: number for number, order_id in enumerate(ids, 1)}
        for order in orders:
            self._keep(order)
        heard, self._heard = self._heard or [], None
        for changed in heard:
            self.hear(changed)

    def hear(self, changed: ChangedOrder) -> None:
        if self._heard is not None:
            self._heard.append(changed)
            return
        number = self._numbers.setdefault(changed.id, len(self._numbers) + 1)
        self._latest.pop(len(self._numbers) - LATEST, None)
        self._keep(OwnOrder(number, changed.id, changed.status, bytes(changed.record)))

    def chosen(self, choice: Choice) -> list[OwnOrder] | None:
        """Newest first. None if the answer needs an order that is not kept."""
        if self._heard is not None:
            return None
        last = len(self._numbers) if choice.before is None else min(choice.before - 1, len(self._numbers))
        numbers: Iterable[int] = range(last, 0, -1)
        if choice.ids is not None:
            numbers = sorted({self._numbers[name] for name in choice.ids if name in self._numbers}, reverse=True)
        elif choice.statuses is not None and list(choice.statuses) == ["open"]:
            numbers = sorted(self._open, reverse=True)
        kept = (self._open.get(number) or self._latest[number] for number in numbers if number <= last)
        wanted = kept if choice.statuses is None else (order for order in kept if order.status in choice.statuses)
        try:
            return list(islice(wanted, choice.limit))
        except KeyError:
            return None

    def _keep(self, order: OwnOrder) -> None:
        if order.number > len(self._numbers) - LATEST:
            self._latest[order.number] = order
        if order.status == "open":
            self._open[order.number] = order
        else:
            self._open.pop(order.number, None)
