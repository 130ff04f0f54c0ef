"""Who may know of an order or a trade, and what the public can see of an order."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..classroom.accounts import account_of
from ..engine.events import Booked
from ..engine.orders import Order
from ..engine.trades import Trade


@dataclass(frozen=True)
class Viewpoint:
    """With `accounts`, a trader, who sees the public market and their own orders. Without, everything is seen."""

    accounts: frozenset[str] | None = None

    @property
    def xray(self) -> bool:
        return self.accounts is None

    def owns(self, order_id: str | None) -> bool:
        return self.accounts is None or account_of(order_id or "") in self.accounts

    def knows(self, trade: Trade) -> bool:
        return trade.public or self.owns(trade.buy.id) or self.owns(trade.sell.id)

    def own_stamps(self, orders: Iterable[Order]) -> list[int]:
        """The places that a trader's ladder outlines."""
        return [] if self.xray else [stamp for order in orders if self.owns(order.id) for stamp in order.stamps]


PUBLIC = Viewpoint(frozenset())


def has_secret_odd_lot(order: Order) -> bool:
    """Before an opening, the odd part of a mixed lot would give away the limit that its board lots hide."""
    return bool(order.board_lot_shares and order.odd_lot_shares) and not order.book.phase.limits_are_public


def public_price(order: Order, booked: Booked) -> int | None:
    return booked.price if order.book.phase.limits_are_public else None


def public_part(order: Order | None) -> tuple[int, int, int]:
    """All that the ladder shows of an order: its shares, and the places of its two parts."""
    if order is None:
        return 0, 0, 0
    stamp = order.stamp if order.level else 0
    if order.odd_lot_stamp and not has_secret_odd_lot(order):
        return order.displayed + order.odd_lot_shares, stamp, order.odd_lot_stamp
    return order.displayed, stamp, 0
