"""A market together with its accounts and its clearing house."""

import datetime as dt
from typing import get_args

from msgspec import Struct, field
from msgspec.structs import replace

from ..engine.commands import AboutTrade, Command, Consent, Delayable, ListSymbol, Recall, Wait
from ..engine.corrections import find_trade
from ..engine.events import AccessChanged, Corrected, Event, PhaseChanged
from ..engine.market import Market, rejection
from ..engine.snapshot import Snapshot, copied, restore, take_snapshot
from ..engine.trades import Trade
from ..engine.vocabulary import RefusalError
from . import commands as c
from . import corporate_actions, derivatives, fails, identifiers, settlement
from .commands import ClearingCommand
from .deliveries import OffExchange
from .events import ClearingEvent, ClearingSet, Deposited, PriceAdjusted
from .house import House
from .positions import Ledger
from .refusals import refusal

ExchangeCommand = Command | ClearingCommand
ExchangeEvent = Event | ClearingEvent

_CHECKED_HERE = ClearingCommand | ListSymbol | AboutTrade
_FOLLOWED = frozenset({Trade, Corrected, PhaseChanged, AccessChanged})
_RECORDED = frozenset(get_args(ClearingEvent)) - {Deposited, PriceAdjusted}


class ExchangeState(Struct):
    market: Snapshot
    ledger: Ledger
    house: House = field(default_factory=House)


class Exchange:
    def __init__(self, market: Market) -> None:
        self.market = market
        self.ledger = Ledger()
        self.house = House()

    def apply(self, command: ExchangeCommand) -> list[ExchangeEvent]:
        events = self._ring_bells(command.at) if self.market.clock.automatic else []
        if isinstance(command, Delayable):
            events += self.operate(command)
        else:
            events += self.operate(Wait(at=command.at)) if isinstance(command, _CHECKED_HERE) else []
            try:
                if isinstance(command, ClearingCommand):
                    events += self._carry_out(command)
                else:
                    events += self.operate(self._vetted(command))
            except RefusalError as refused:
                events.append(rejection(command, refused))
        for event in events:
            if type(event) in _RECORDED and isinstance(event, ClearingEvent):
                self.house.record(self.market.floor.date, event)
        return events

    def operate(self, command: Command) -> list[ExchangeEvent]:
        """Sends the engine a command, and follows its events into the accounts and the clearing house."""
        today = self.market.floor.date
        events: list[ExchangeEvent] = [*self.market.apply(command)]
        closed: list[str] = []
        for event in events:
            if type(event) in _FOLLOWED:
                self._follow(event, today, closed)
        if self.market.floor.date != today:
            events += self._start_day(today)
        elif closed:
            events += self._close(closed)
        return events

    def transfer(self, buyer: str, seller: str, symbol: str, quantity: int, price: int) -> None:
        """A block that changes hands off the exchange. It settles with the day's trades."""
        self.ledger.transfer(buyer, seller, symbol, quantity, price)
        block = OffExchange("block", buyer, seller, quantity, quantity * price)
        settlement.report_off_exchange(self, symbol, block, self.market.floor.date)

    def cash(self, account: str) -> int:
        """As traded: as if everything had settled."""
        positions = self.ledger.accounts.get(account, {})
        return self.ledger.deposits.get(account, 0) + sum(held.cash for held in positions.values())

    def settled_cash(self, account: str) -> int:
        return self.cash(account) - sum(one.of_account(account).cash for one in self.house.deliveries.values())

    def settled_shares(self, account: str, symbol: str) -> int:
        """Below 0, the shares are borrowed."""
        held = self.ledger.accounts.get(account, {}).get(symbol)
        unsettled = sum(one.of_account(account).shares for one in settlement.outstanding(self.house, symbol))
        return (held.shares if held else 0) - unsettled

    def mark(self, symbol: str) -> int:
        """The price that positions are valued at: the national last sale, else the previous close."""
        listing = self.market.listings[symbol]
        return listing.last_sale or listing.symbol.previous_close

    def marks(self) -> dict[str, int]:
        return {symbol: self.mark(symbol) for symbol in self.market.listings}

    def profit(self, account: str) -> int:
        positions = self.ledger.accounts.get(account, {})
        return sum(held.realised + held.unrealised(self.mark(symbol)) for symbol, held in positions.items())

    def state(self) -> ExchangeState:
        return ExchangeState(take_snapshot(self.market), copied(self.ledger), copied(self.house))

    @classmethod
    def restored(cls, state: ExchangeState) -> "Exchange":
        exchange = cls(restore(state.market))
        exchange.ledger, exchange.house = copied(state.ledger), copied(state.house)
        return exchange

    def _ring_bells(self, until: int) -> list[ExchangeEvent]:
        """One at a time, so that an ex-date is dealt with before the opening that follows it."""
        events: list[ExchangeEvent] = []
        while (bell := self.market.clock.next_bell()) and (at := max(bell[0], self.market.floor.now + 1)) <= until:
            events += self.operate(Wait(at=at))
        return events

    def _vetted(self, command: Command) -> Command:
        floor = self.market.floor
        match command:
            case ListSymbol():
                identifiers.check_symbol(command.settings, (one.symbol for one in self.market.listings.values()))
            case AboutTrade() if not isinstance(command, Consent) or command.allow:
                if self.house.is_final(find_trade(floor, command.trade, command.trader)):
                    raise refusal("trade", "final", trade=command.trade)
            case Recall():
                trades = (replace(one, sets_last=False) if self.house.is_final(one) else one for one in command.trades)
                return replace(command, trades=tuple(trades))
        return command

    def _follow(self, event: ExchangeEvent, today: dt.date, closed: list[str]) -> None:
        match event:
            case Trade():
                self.ledger.record(event)
                settlement.report_trade(self, event, today, event.quantity, event.price)
            case Corrected(trade=trade):
                self.ledger.record(event)
                settlement.report_trade(self, trade, today, -trade.quantity, trade.price)
                settlement.report_trade(self, trade, today, event.quantity, event.price)
            case PhaseChanged(phase="closed") if event.symbol not in closed:
                closed.append(event.symbol)
            case AccessChanged(kind="member", blocked=False) if event.name in self.house.defaults:
                self.house.defaults.remove(event.name)

    def _close(self, symbols: list[str]) -> list[ExchangeEvent]:
        events: list[ExchangeEvent] = []
        for symbol in symbols:
            if all(book.phase == "closed" for book in self.market.books(symbol)):
                events += settlement.clear(self, symbol)
                if self.market.listings[symbol].symbol.settlement_days == 0:
                    events += settlement.settle(self, symbol)
        return events

    def _start_day(self, yesterday: dt.date) -> list[ExchangeEvent]:
        events = derivatives.expire(self, yesterday)
        for step in (settlement.clear, settlement.settle):
            for symbol in self.market.listings:
                events += step(self, symbol)
        return events + corporate_actions.go_ex(self)

    def _carry_out(self, command: ClearingCommand) -> list[ExchangeEvent]:
        match command:
            case c.Deposit():
                return self._deposit(command)
            case c.SetClearing():
                if command.lending is None and command.adjustment_rules is None:
                    raise refusal("lending", "no_setting")
                house = self.house
                house.lending = house.lending if command.lending is None else command.lending
                house.adjustment_rules = command.adjustment_rules or house.adjustment_rules
                return [ClearingSet(command.lending, command.adjustment_rules)]
            case c.BuyIn():
                return fails.buy_in(self, command)
            case c.DeclareDefault():
                return fails.declare_default(self, command)
            case c.Postpone():
                return settlement.postpone(self, command)
            case c.FixSettlementPrice():
                return settlement.fix_price(self, command)
            case c.WithdrawAction():
                return corporate_actions.withdraw(self, command)
            case c.ListSeries():
                return derivatives.list_series(self, command)
            case c.Grant():
                return derivatives.grant(self, command)
            case c.Exercise():
                return derivatives.exercise(self, command)
            case c.Override():
                return derivatives.override(self, command)
        return corporate_actions.announce(self, command)

    def _deposit(self, deposit: c.Deposit) -> list[ExchangeEvent]:
        """Shares come in at their present price, so that they bring no profit."""
        account, ledger = deposit.account, self.ledger
        for block in deposit.shares:
            self.market.listing(block.symbol)
        worth = deposit.cash + sum(block.quantity * self.mark(block.symbol) for block in deposit.shares)
        ledger.deposits[account] = ledger.deposits.get(account, 0) + worth
        self.house.members[account] = deposit.member or self.house.member_of(account)
        for block in deposit.shares:
            ledger.position(account, block.symbol).trade(block.quantity, self.mark(block.symbol))
            ledger.issuer(block.symbol).trade(-block.quantity, self.mark(block.symbol))
        return [Deposited(account, worth)]
