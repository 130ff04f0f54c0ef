"""Members who cannot deliver (Alpha 7.5)."""

from .accounts import Accounts
from .clearing_house import ClearingHouse, Events
from .deliveries import CLEARING, Delivery, Net
from .events import FailDelivered, Failed


def hold_back(accounts: Accounts, symbol: str, settled: list[Delivery]) -> Events:
    """Records as a fail the shares that members could not deliver, and withholds the payment for them.

    Buyers still get their shares, because the clearing house is their counterparty.
    """
    house = accounts.house
    due = Delivery(symbol, min(one.traded for one in settled), accounts.engine.date)
    for delivery in settled:
        for member, account, net in delivery.entries():
            due.net(member, account).add(net)
    overdue = Delivery(symbol, due.traded, due.due, cleared=True, failed=True)
    failing = {
        (member, account) for one in settled if one.failed for member, account, net in one.entries() if net.shares
    }
    events: Events = []
    for member, nets in due.nets.items():
        short = {} if house.lending else _shortfall(accounts, symbol, member, nets)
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


def _shortfall(accounts: Accounts, symbol: str, member: str, nets: dict[str, Net]) -> dict[str, int]:
    """Returns the shares that each of a member's accounts fails to deliver.

    A member delivers from all its accounts together. Any shortfall goes to those that sold shares they did not hold.
    """
    left = {account: accounts.settled_shares(account, symbol) for account in accounts_of(accounts.house, member)}
    lacking = min(-sum(left.values()), -sum(net.shares for account, net in nets.items() if account in left))
    short = {}
    for account, net in nets.items():
        if account in left and (quantity := min(lacking, -net.shares, -left[account])) > 0:
            short[account] = quantity
            lacking -= quantity
    return short


def accounts_of(house: ClearingHouse, member: str) -> list[str]:
    return [account for account, its_member in house.members.items() if its_member == member]


def settled_cash_of(accounts: Accounts, member: str) -> int:
    return sum(accounts.settled_cash(account) for account in accounts_of(accounts.house, member))


def fails_of(house: ClearingHouse, member: str) -> dict[str, Delivery]:
    return {
        key: delivery
        for key, delivery in house.deliveries.items()
        if delivery.failed and member != CLEARING and any(net.shares for net in delivery.nets.get(member, {}).values())
    }
