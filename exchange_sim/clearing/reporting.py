"""Following the engine's events into the accounts and the clearing house (Alpha 7.1(1))."""

import datetime as dt

from ..engine.commands import Command
from ..engine.events import AccessChanged, Corrected, Event, PhaseChanged
from ..engine.trades import Trade
from . import restating, settlement
from .accounts import Accounts
from .clearing_house import Events

# Most events are ignored here, and a set lookup is faster than `match`.
_FOLLOWED = frozenset({Trade, Corrected, PhaseChanged, AccessChanged})


def send(accounts: Accounts, command: Command) -> Events:
    """Sends the engine one of the clearing house's own commands. None of these starts a new day."""
    return follow(accounts, accounts.engine.apply(command), accounts.engine.date)


def follow(accounts: Accounts, from_engine: list[Event], today: dt.date) -> Events:
    """Returns the engine's events, then the clearing events that they cause. `today` is the date before the events."""
    events: Events = [*from_engine]
    followed = [event for event in from_engine if type(event) in _FOLLOWED]
    if not followed:
        return events
    for event in followed:
        _record(accounts, event, today)
    # A journalled engine does not keep its old trades, so the worker sends the restatement instead.
    for event in () if accounts.engine.journalled else followed:
        if type(event) is Corrected:
            tape = restating.EngineTape(accounts.engine, event.trade.symbol)
            events += restating.carry_out(accounts, restating.after_correction(accounts, event.trade, tape))
    if accounts.engine.date == today:
        closing = (event.symbol for event in followed if type(event) is PhaseChanged and event.phase.is_closed)
        for symbol in dict.fromkeys(closing):
            events += _close(accounts, symbol)
    return events


def _record(accounts: Accounts, event: Event, today: dt.date) -> None:
    match event:
        case Trade():
            accounts.ledger.record(event)
            settlement.follow_members(accounts.house, event)
            settlement.report_trade(accounts, event, today, event.quantity, event.price)
        case Corrected(trade=trade):
            accounts.ledger.record(event)
            settlement.report_trade(accounts, trade, today, -trade.quantity, trade.price)
            settlement.report_trade(accounts, trade, today, event.quantity, event.price)
        case AccessChanged(kind="member", blocked=False) if event.name in accounts.house.defaults:
            accounts.house.defaults.remove(event.name)


def _close(accounts: Accounts, symbol: str) -> Events:
    """A symbol's trades are cleared once it has closed on every venue."""
    if not all(book.phase.is_closed for book in accounts.engine.books(symbol)):
        return []
    same_day = accounts.engine.listings[symbol].symbol.settlement_days == 0
    return settlement.clear(accounts, symbol) + (settlement.settle(accounts, symbol) if same_day else [])
