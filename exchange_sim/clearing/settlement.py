"""From the trade to its settlement (Alpha 7.1 to 7.3)."""

from __future__ import annotations

import datetime as dt
from typing import TYPE_CHECKING

from ..engine.calendar import settlement_date
from ..engine.listing import Listing
from ..engine.sessions import LAST_DATE
from ..engine.trades import Party, Trade
from . import fails, restating
from .clearing_house import ClearingHouse, Events
from .commands import FixSettlementPrice, Postpone
from .deliveries import Delivery, OffExchange, delivery_key, netting
from .events import Netted, Postponed, Settled, SettlementPriceFixed
from .refusals import check_amount, refusal

if TYPE_CHECKING:
    from .exchange import Exchange

DATES_KEPT = 1_000


def delivery_for(exchange: Exchange, symbol: str, traded: dt.date) -> Delivery:
    """The day's first trade fixes the date, so a new cycle holds from the next day."""
    deliveries, key = exchange.house.deliveries, delivery_key(symbol, traded)
    if key not in deliveries:
        cycle = exchange.engine.listings[symbol].symbol.settlement_days
        deliveries[key] = Delivery(symbol, traded, settlement_date(traded, cycle, exchange.calendar))
    return deliveries[key]


def report_trade(exchange: Exchange, trade: Trade, traded: dt.date, quantity: int, price: int) -> None:
    """Alpha 7.1(1): every trade goes to the clearing house. A quantity below 0 takes one back."""
    house, delivery = exchange.house, delivery_for(exchange, trade.symbol, traded)
    delivery.net(_member(house, trade.buy), trade.buy.owner).buy(quantity, quantity * price)
    delivery.net(_member(house, trade.sell), trade.sell.owner).sell(quantity, quantity * price)


def _member(house: ClearingHouse, party: Party) -> str:
    return party.member or house.member_of(party.owner)


def follow_members(house: ClearingHouse, trade: Trade) -> None:
    """An account belongs to the member that it last traded through."""
    for party in (trade.buy, trade.sell):
        if party.member and party.owner in house.members:
            house.members[party.owner] = party.member


def report_off_exchange(exchange: Exchange, symbol: str, trade: OffExchange, traded: dt.date) -> None:
    house, delivery = exchange.house, delivery_for(exchange, symbol, traded)
    delivery.net(house.member_of(trade.buyer), trade.buyer).buy(trade.quantity, trade.value)
    delivery.net(house.member_of(trade.seller), trade.seller).sell(trade.quantity, trade.value)
    key = f"{trade.kind} {trade.buyer} {trade.seller}"
    alike = delivery.off_exchange.setdefault(key, OffExchange(trade.kind, trade.buyer, trade.seller))
    alike.quantity += trade.quantity
    alike.value += trade.value


def make_final(exchange: Exchange, symbol: str) -> None:
    """Alpha 5.8(4): what has gone to clearing can no longer be corrected."""
    floor = exchange.engine.floor
    exchange.house.final[symbol] = (-floor.private_trades, floor.public_trades)
    restating.start_history(exchange, symbol)


def clear(exchange: Exchange, symbol: str) -> Events:
    """At the close a symbol's trades are netted, member by member, against the clearing house."""
    make_final(exchange, symbol)
    events: Events = []
    for delivery in outstanding(exchange.house, symbol):
        if not delivery.cleared:
            delivery.cleared = True
            events.append(Netted(symbol, delivery.traded, delivery.due, netting(delivery)))
    return events


def settle(exchange: Exchange, symbol: str) -> Events:
    """Alpha 7.2: shares and cash move on the settlement date. Earlier fails are tried again with them."""
    house, today = exchange.house, exchange.engine.date
    due = {
        key: delivery
        for key, delivery in house.deliveries.items()
        if delivery.symbol == symbol and delivery.cleared and delivery.due <= today
    }
    if not due or (not exchange.calendar(today) and all(delivery.failed for delivery in due.values())):
        return []
    events: Events = []
    for key, delivery in due.items():
        del house.deliveries[key]
        if not delivery.failed:
            house.settled_on[key] = delivery.due
            events.append(Settled(symbol, delivery.traded))
    for key in list(house.settled_on)[:-DATES_KEPT]:
        del house.settled_on[key]
    return events + fails.hold_back(exchange, symbol, list(due.values()))


def outstanding(house: ClearingHouse, symbol: str) -> list[Delivery]:
    return [delivery for delivery in house.deliveries.values() if delivery.symbol == symbol]


def postpone(exchange: Exchange, command: Postpone) -> Events:
    """Alpha 7.3(1): delivery may be put off in a security that is delisted, halted or without a fair market."""
    symbol, deliveries = _without_a_market(exchange, command)
    earliest = max(min(delivery.due for delivery in deliveries), exchange.engine.date)
    if not earliest < command.date < LAST_DATE:
        raise refusal("date", "later_date", date=earliest.isoformat())
    due = settlement_date(command.date, 0, exchange.calendar)
    for delivery in deliveries:
        delivery.due = max(delivery.due, due)
    return [Postponed(symbol, due)]


def fix_price(exchange: Exchange, command: FixSettlementPrice) -> Events:
    """Alpha 7.3(2): a fair settlement price is paid in place of the shares."""
    check_amount(command.price, "price")
    symbol, deliveries = _without_a_market(exchange, command)
    make_final(exchange, symbol)
    for delivery in deliveries:
        delivery.mark_adjusted(exchange.house.final[symbol])
        for _, account, net in delivery.entries():
            if net.shares:
                exchange.move(account, symbol, -net.shares, command.price)
                net.cash += net.shares * command.price
                net.shares = 0
    return [SettlementPriceFixed(symbol, command.price)]


def _without_a_market(exchange: Exchange, command: Postpone | FixSettlementPrice) -> tuple[str, list[Delivery]]:
    listing = exchange.engine.listing(command.symbol)
    symbol = listing.symbol.symbol
    if not (command.no_fair_market or _is_stopped(listing)):
        raise refusal("symbol", "still_trading", symbol=symbol)
    if not (deliveries := outstanding(exchange.house, symbol)):
        raise refusal("symbol", "nothing_unsettled", symbol=symbol)
    return symbol, deliveries


def _is_stopped(listing: Listing) -> bool:
    return listing.status == "delisted" or any(book.halted for book in listing.books.values())
