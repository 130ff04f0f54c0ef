"""A trader's own orders, as they last stood."""

from bisect import bisect_left
from collections.abc import Collection
from typing import NamedTuple

from msgspec import Struct, field

from exchange_sim.views.blotter import OrderRecord

from ..core.memo import Memo
from .rows import decode_order, orders_in


class OwnOrder(Struct, gc=False):
    """Each trader's orders are numbered from 1, so that no gap tells of another's hidden order."""

    number: int
    id: str
    status: str
    text: str | bytes
    answers: Memo = field(default_factory=Memo)

    def record(self) -> OrderRecord:
        return decode_order(self.text)


class Choice(NamedTuple):
    """Which orders are wanted. `before` is a number, and `limit` keeps the newest."""

    statuses: Collection[str] | None = None
    ids: Collection[str] | None = None
    before: int | None = None
    limit: int | None = None


def own_orders(round_id: int, account: str, choice: Choice) -> list[OwnOrder]:
    """Newest first."""
    rows = orders_in(round_id).filter(account=account)
    # A round's rows are only ever added to, so a row's place among them is its number.
    places = rows.column("id")
    wanted = places if choice.before is None else places[: max(choice.before - 1, 0)]
    if not wanted:
        return []
    rows = rows.filter(id__lte=wanted[-1])
    if choice.statuses is not None:
        rows = rows.filter(status__in=choice.statuses)
    if choice.ids is not None:
        rows = rows.filter(order_id__in=choice.ids)
    found = rows.newest(len(wanted) if choice.limit is None else choice.limit)
    return [OwnOrder(bisect_left(places, row.id) + 1, row.order_id, row.status, row.record) for row in found]


def order_ids(round_id: int, account: str) -> list[str]:
    """In the order of their numbers."""
    rows = orders_in(round_id).filter(account=account)
    return rows.column("order_id")
