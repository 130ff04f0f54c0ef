"""Sharing in proportion to displayed size."""

from collections.abc import Collection
from typing import NamedTuple

from .orders import Order


class Share(NamedTuple):
    """`shares` is an order's proportional part in whole lots, and `extra` what it gets of what rounding left."""

    order: Order
    shares: int
    extra: int


def share_by_size(orders: Collection[Order], available: int, lot: int) -> list[Share]:
    """The orders come oldest first, and the oldest get what rounding leaves."""
    total = sum(order.displayed for order in orders)
    shared = min(available, total)
    parts = [(order, shared * order.displayed // total // lot * lot) for order in orders]
    left, shares = shared - sum(part for _, part in parts), []
    for order, part in parts:
        extra = min(left, order.displayed - part)
        left -= extra
        shares.append(Share(order, part, extra))
    return shares
