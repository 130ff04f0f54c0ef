"""From the trade to its settlement (Alpha 7.1 to 7.3)."""

import datetime as dt

from ..engine.calendar import settlement_date
from ..engine.listing import Listing
from ..engine.sessions import LAST_DATE
from ..engine.trades import Party, Trade
from . import fails, restating
from .accounts import Accounts
from .clearing_house import ClearingHouse, Events
from .commands import FixSettlementPrice, Postpone
from .deliveries import Delivery, OffExchange, delivery_key, netting
from .events import Netted, Postponed, Settled, SettlementPriceFixed
from .refusals import check_amount, refusal

DATES_KEPT = 1_000


def delivery_for(accounts: Accounts, symbol: str, traded: dt.date) -> Delivery:
    """Returns a day's delivery. Its first trade fixes the settlement date, so a new cycle applies from the next day."""
    deliveries, key = accounts.house.deliveries, delivery_key(symbol, traded)
    if key not in deliveries:
        cycle = accounts.engine.listings[symbol].symbol.settlement_days
        deliveries[key] = Delivery(symbol, traded, settlement_date(traded, cycle, accounts.calendar))
    return deliveries[key]


def report_trade(accounts: Accounts, trade: Trade, traded: dt.date, quantity: int, price: int) -> None:
    """Alpha 7.1(1): every trade is reported to the clearing house. A negative quantity reverses a trade."""
    house, delivery = accounts.house, delivery_for(accounts, trade.symbol, traded)
    delivery.net(_member(house, trade.buy), trade.buy.owner).buy(quantity, quantity * price)
    delivery.net(_member(house, trade.sell), trade.sell.owner).sell(quantity, quantity * price)


def _member(house: ClearingHouse, party: Party) -> str:
    return party.member or house.member_of(party.owner)


def follow_members(house: ClearingHouse, trade: Trade) -> None:
    """An account belongs to the member that it last traded through."""
    for party in (trade.buy, trade.sell):
        if party.member and party.owner in house.members:
            house.members[party.owner] = party.member


def report_off_exchange(accounts: Accounts, symbol: str, trade: OffExchange, traded: dt.date) -> None:
    house, delivery = accounts.house, delivery_for(accounts, symbol, traded)
    delivery.net(house.member_of(trade.buyer), trade.buyer).buy(trade.quantity, trade.value)
    delivery.net(house.member_of(trade.seller), trade.seller).sell(trade.quantity, trade.value)
    key = f"{trade.kind} {trade.buyer} {trade.seller}"
    alike = delivery.off_exchange.setdefault(key, OffExchange(trade.kind, trade.buyer, trade.seller))
    alike.quantity += trade.quantity
    alike.value += trade.value


def make_final(accounts: Accounts, symbol: str) -> None:
    """Alpha 5.8(4): what has gone to clearing can no longer be corrected."""
    accounts.house.final[symbol] = (-accounts.engine.private_trades, accounts.engine.public_trades)
    restating.start_history(accounts, symbol)


def clear(accounts: Accounts, symbol: str) -> Events:
    """At the close a symbol's trades are netted, member by member, against the clearing house."""
    make_final(accounts, symbol)
    events: Events = []
    for delivery in accounts.house.outstanding(symbol):
        if not delivery.cleared:
            delivery.cleared = True
            events.append(Netted(symbol, delivery.traded, delivery.due, netting(delivery)))
    return events


def settle(accounts: Accounts, symbol: str) -> Events:
    """Alpha 7.2: shares and cash move on the settlement date. Earlier fails are tried again with them."""
    house, today = accounts.house, accounts.engine.date
    due = {
        key: delivery
        for key, delivery in house.deliveries.items()
        if delivery.symbol == symbol and delivery.cleared and delivery.due <= today
    }
    if not due or (not accounts.calendar(today) and all(delivery.failed for delivery in due.values())):
        return []
    events: Events = []
    for key, delivery in due.items():
        del house.deliveries[key]
        if not delivery.failed:
            house.settled_on[key] = delivery.due
            events.append(Settled(symbol, delivery.traded))
    for key in list(house.settled_on)[:-DATES_KEPT]:
        del house.settled_on[key]
    return events + fails.hold_back(accounts, symbol, list(due.values()))


def postpone(accounts: Accounts, command: Postpone) -> Events:
    """Alpha 7.3(1): delivery may be put off in a security that is delisted, halted or without a fair market."""
    symbol, deliveries = _without_a_market(accounts, command)
    earliest = max(min(delivery.due for delivery in deliveries), accounts.engine.date)
    if not earliest < command.date < LAST_DATE:
        raise refusal("date", "later_date", date=earliest.isoformat())
    due = settlement_date(command.date, 0, accounts.calendar)
    for delivery in deliveries:
        delivery.due = max(delivery.due, due)
    return [Postponed(symbol, due)]


def fix_price(accounts: Accounts, command: FixSettlementPrice) -> Events:
    """Alpha 7.3(2): a fair settlement price is paid in place of the shares."""
    check_amount(command.price, "price")
    symbol, deliveries = _without_a_market(accounts, command)
    make_final(accounts, symbol)
    for delivery in deliveries:
        delivery.mark_adjusted(accounts.house.final[symbol])
        for _, account, net in delivery.entries():
            if net.shares:
                accounts.move(account, symbol, -net.shares, command.price)
                net.cash += net.shares * command.price
                net.shares = 0
    return [SettlementPriceFixed(symbol, command.price)]


def _without_a_market(accounts: Accounts, command: Postpone | FixSettlementPrice) -> tuple[str, list[Delivery]]:
    listing = accounts.engine.listing(command.symbol)
    symbol = listing.symbol.symbol
    if not (command.no_fair_market or _is_stopped(listing)):
        raise refusal("symbol", "still_trading", symbol=symbol)
    if not (deliveries := accounts.house.outstanding(symbol)):
        raise refusal("symbol", "nothing_unsettled", symbol=symbol)
    return symbol, deliveries


def _is_stopped(listing: Listing) -> bool:
    return listing.status == "delisted" or any(book.halted for book in listing.books.values())
