"""Members who cannot deliver: fails, buy-ins and defaults (Alpha 7.5)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..engine.commands import Suspend
from .clearing_house import ClearingHouse, Events
from .commands import BuyIn, DeclareDefault
from .deliveries import CLEARING, Delivery, Net
from .events import BoughtIn, Defaulted, FailDelivered, Failed
from .refusals import check_amount, refusal

if TYPE_CHECKING:
    from .exchange import Exchange


def hold_back(exchange: Exchange, symbol: str, settled: list[Delivery]) -> Events:
    """Takes back out of a settlement what members could not deliver, and the cash that they would have had for it.

    Buyers get their shares all the same: the clearing house stands between them and the fail.
    """
    house = exchange.house
    due = Delivery(symbol, min(one.traded for one in settled), exchange.engine.date)
    for delivery in settled:
        for member, account, net in delivery.entries():
            due.net(member, account).add(net)
    overdue = Delivery(symbol, due.traded, due.due, cleared=True, failed=True)
    failing = {
        (member, account) for one in settled if one.failed for member, account, net in one.entries() if net.shares
    }
    events: Events = []
    for member, nets in due.nets.items():
        short = {} if house.lending else _shortfall(exchange, symbol, member, nets)
        for account, quantity in short.items():
            net = nets[account]
            overdue.net(member, account).sell(quantity, net.received * quantity // max(net.sold, quantity))
            events.append(Failed(member, account, symbol, quantity))
        made_good = (account for account in nets if (member, account) in failing and account not in (*short, CLEARING))
        events += (FailDelivered(member, account, symbol) for account in made_good)
    if overdue.nets:
        overdue.balance()
        house.add_delivery(overdue)
    return events


def _shortfall(exchange: Exchange, symbol: str, member: str, nets: dict[str, Net]) -> dict[str, int]:
    """A member delivers out of all its accounts. What it still lacks falls on those that sold what they had not."""
    left = {account: exchange.settled_shares(account, symbol) for account in accounts_of(exchange.house, member)}
    lacking = min(-sum(left.values()), -sum(net.shares for account, net in nets.items() if account in left))
    short = {}
    for account, net in nets.items():
        if account in left and (quantity := min(lacking, -net.shares, -left[account])) > 0:
            short[account] = quantity
            lacking -= quantity
    return short


def accounts_of(house: ClearingHouse, member: str) -> list[str]:
    return [account for account, its_member in house.members.items() if its_member == member]


def settled_cash_of(exchange: Exchange, member: str) -> int:
    return sum(exchange.settled_cash(account) for account in accounts_of(exchange.house, member))


def fails_of(house: ClearingHouse, member: str) -> dict[str, Delivery]:
    return {
        key: delivery
        for key, delivery in house.deliveries.items()
        if delivery.failed and member != CLEARING and any(net.shares for net in delivery.nets.get(member, {}).values())
    }


def buy_in(exchange: Exchange, command: BuyIn) -> Events:
    """Alpha 7.5(1): the member pays the buy-in price less the contract price, or is in default."""
    listing, house, member = exchange.engine.listing(command.symbol), exchange.house, command.member
    symbol = listing.symbol.symbol
    price = command.price if command.price is not None else listing.protected_quote().ask or exchange.mark(symbol)
    check_amount(price, "price")
    overdue = {key: delivery for key, delivery in fails_of(house, member).items() if delivery.symbol == symbol}
    if not overdue:
        raise refusal("member", "no_fail", member=member, symbol=symbol)
    if (due := max(delivery.due for delivery in overdue.values())) > exchange.engine.date:
        raise refusal("symbol", "postponed", date=due.isoformat())

    means = settled_cash_of(exchange, member)
    bought: list[BoughtIn] = []
    for key, delivery in overdue.items():
        for account, net in delivery.nets.pop(member).items():
            exchange.move_between(account, CLEARING, symbol, -net.shares, price)
            bought.append(BoughtIn(member, account, symbol, -net.shares, price, -net.shares * price - net.cash))
        delivery.balance()
        if set(delivery.nets) <= {CLEARING}:
            del house.deliveries[key]
    events: Events = [*bought]
    if sum(one.difference for one in bought) > max(means, 0):
        events += _put_in_default(exchange, member, declared=False)
    return events


def declare_default(exchange: Exchange, command: DeclareDefault) -> Events:
    """Alpha 7.5(2): a member who has not handed over shares or money in time may be declared in default."""
    member = command.member
    if member in exchange.house.defaults:
        raise refusal("member", "in_default", member=member)
    overdrawn = not exchange.house.lending and settled_cash_of(exchange, member) < 0
    if not (overdrawn or fails_of(exchange.house, member)):
        raise refusal("member", "nothing_overdue", member=member)
    return _put_in_default(exchange, member, declared=True)


def _put_in_default(exchange: Exchange, member: str, *, declared: bool) -> Events:
    """The member is suspended. Reinstating it ends the default."""
    if member not in exchange.house.defaults:
        exchange.house.defaults.append(member)
    return [Defaulted(member, declared), *exchange.operate(Suspend(member=member, cancel=True))]
