"""Trades that have not settled yet. They are kept as nets, so their size does not grow with the number of trades."""

import datetime as dt
from collections.abc import Iterator
from typing import Literal

from msgspec import Struct, field

from ..engine.prices import Price

# The name of the clearing house's own account, and of its member.
CLEARING = "CLEARING"

OffExchangeKind = Literal["block", "exercise", "future", "premium"]


class Net(Struct):
    """`shares` and `cash` are to be received or, below 0, handed over. The other fields are the gross amounts."""

    shares: int = 0
    cash: Price = 0
    bought: int = 0
    sold: int = 0
    paid: Price = 0
    received: Price = 0

    def buy(self, quantity: int, value: int) -> None:
        self.shares += quantity
        self.cash -= value
        self.bought += quantity
        self.paid += value

    def sell(self, quantity: int, value: int) -> None:
        self.shares -= quantity
        self.cash += value
        self.sold += quantity
        self.received += value

    def add(self, other: "Net") -> None:
        for name in self.__struct_fields__:
            setattr(self, name, getattr(self, name) + getattr(other, name))


class OffExchange(Struct):
    """The total of one day's off-exchange trades of one kind between two accounts."""

    kind: OffExchangeKind
    buyer: str
    seller: str
    quantity: int = 0
    value: Price = 0
    adjusted: bool = False


class Delivery(Struct):
    """One symbol's trades of one day or, if `failed`, its overdue shares. The nets sum to 0."""

    symbol: str
    traded: dt.date
    due: dt.date
    cleared: bool = False
    failed: bool = False
    # The numbers of the first and last trade whose terms a corporate action or a settlement price has changed.
    adjusted: tuple[int, int] | None = None
    # By member, then by account.
    nets: dict[str, dict[str, Net]] = field(default_factory=dict)
    off_exchange: dict[str, OffExchange] = field(default_factory=dict)

    def net(self, member: str, account: str) -> Net:
        try:
            return self.nets[member][account]
        except KeyError:
            return self.nets.setdefault(member, {}).setdefault(account, Net())

    def entries(self) -> Iterator[tuple[str, str, Net]]:
        return ((member, account, net) for member, nets in self.nets.items() for account, net in nets.items())

    def of_account(self, account: str) -> Net:
        return total(nets[account] for nets in self.nets.values() if account in nets)

    def by_member(self) -> dict[str, Net]:
        """What each member settles with the clearing house."""
        return {member: total(iter(nets.values())) for member, nets in self.nets.items()}

    def mark_adjusted(self, trades: tuple[int, int]) -> None:
        """Marks the trades so far as adjusted, so that later off-exchange trades are totalled separately from them."""
        self.adjusted = trades
        self.off_exchange = {str(place): one for place, one in enumerate(self.off_exchange.values())}
        for trade in self.off_exchange.values():
            trade.adjusted = True

    def balance(self) -> None:
        """Makes the nets sum to 0, by giving the clearing house the other side of any remainder."""
        remainder = total(net for _, _, net in self.entries())
        if remainder.shares or remainder.cash:
            self.net(CLEARING, CLEARING).add(Net(-remainder.shares, -remainder.cash))


class Netting(Struct, frozen=True):
    """What would move trade by trade, and what the members deliver and pay once netted."""

    gross_shares: int
    net_shares: int
    gross_cash: Price
    net_cash: Price


def netting(delivery: Delivery) -> Netting:
    nets = delivery.by_member().values()
    return Netting(
        gross_shares=sum(net.sold for net in nets),
        net_shares=sum(max(-net.shares, 0) for net in nets),
        gross_cash=sum(net.paid for net in nets),
        net_cash=sum(max(-net.cash, 0) for net in nets),
    )


def total(nets: Iterator[Net]) -> Net:
    whole = Net()
    for net in nets:
        whole.add(net)
    return whole


def delivery_key(symbol: str, traded: dt.date) -> str:
    return f"{symbol} {traded.isoformat()}"
