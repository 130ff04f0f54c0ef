"""Follows a round's commands and events, and hands them to the detectors. It has no I/O and reads no clock."""

from collections.abc import Iterable, Mapping
from copy import copy

from ..classroom.accounts import is_bot
from ..classroom.commands import AnyCommand, Enrol, News, SetRound, Tender
from ..classroom.events import Announced, AnyEvent, Arranged, RoundEnded, TenderAnswered
from ..classroom.experiments.design import SetExperiment
from ..classroom.timer import Timer
from ..clearing.commands import Block, Deposit, Split
from ..clearing.events import ActionTookEffect, Deposited
from ..engine import events as e
from ..engine.clock import Clock
from ..engine.commands import Amend, NewOrder
from ..engine.matching_engine import MatchingEngine
from ..engine.trades import Trade
from ..engine.vocabulary import Cause
from .alerts import Alert, Fill, Moment
from .auctions import paired_by_chance
from .front_running import FrontRunning
from .layering import Layering
from .market import Market
from .marking_the_close import MarkingTheClose
from .money_pass import MoneyPass
from .odd_lot_abuse import OddLotAbuse
from .orders import Change, Order
from .references import Reference
from .wash_trade import WashTrade


class Monitor:
    """Give `follow` every command of a round from its first, with the events that it caused, and then read `alerts`.

    Only enrolled students are watched. `merged` maps the account of a merged seat to that of the seat that it joined.
    """

    def __init__(self, merged: Mapping[str, str] | None = None) -> None:
        self.market = market = Market(merged or {})
        self._tenders, self._close = FrontRunning(market), MarkingTheClose(market)
        others = (WashTrade(market), MoneyPass(market), Layering(market), OddLotAbuse(market))
        self._detectors = (*others, self._tenders, self._close)
        self._timer, self._clock = Timer(), Clock()
        self._starting_shares = 0
        self._accounts: set[str] = set()
        # News and tenders by their number, which is their place among those that were accepted.
        self._bulletins: dict[int, News | Tender] = {}
        # Students' trades, so that a correction reaches the alerts that hold them.
        self._fills: dict[int, Fill] = {}

    @property
    def alerts(self) -> list[Alert]:
        """In the order in which they were raised. An alert stays, even if its trades are busted."""
        return list(self.market.alerts.values())

    def follow(self, command: AnyCommand, events: Iterable[AnyEvent], sequence: int | None = None) -> None:
        """`sequence` is the number of the journal's entry. By default the commands are counted from 1."""
        at = max(self.market.now.at, command.at)
        number = self.market.now.sequence + 1 if sequence is None else sequence
        self.market.now = Moment(number, at, self._timer.elapsed(at), self._clock.time_at(at))
        events = list(events)
        self.market.paired_by_chance = paired_by_chance(events, self.market.trader_of)
        for event in events:
            if isinstance(event, Trade):
                self._trade(event)
            elif isinstance(event, e.Accepted):
                self._accept(event)
            elif isinstance(event, Change):
                self._change_order(command, event)
            else:
                self._follow_class(command, event)
                self._follow_market(event)
                for detector in self._detectors:
                    detector.follow(event)

    def follow_from(self, engine: MatchingEngine, students: Iterable[str]) -> None:
        """For a scenario, where no command opens the venues, lists the symbols or enrols the traders."""
        self.market.students.update(students)
        for venue, rules in engine.venues.items():
            self._follow_market(e.RulesSet(venue, rules))
        for listing in engine.listings.values():
            self._follow_market(listing.announcement())

    def skip(self) -> None:
        """For a gap in the journal in which only bots traded. What became of their open orders is not known."""
        self.market.orders.forget(is_bot)

    def finish(self) -> None:
        """For a round that stopped with its books still open, as it does when the instructor starts the next one."""
        self._close.follow(RoundEnded())

    def _trade(self, trade: Trade) -> None:
        market = self.market
        buyer, seller = market.trader_of(trade.buy.owner), market.trader_of(trade.sell.owner)
        fill = Fill(trade, market.now, buyer, seller, trade.quantity, trade.price)
        for detector in self._detectors:
            detector.traded(fill)
        market.orders.trade(fill)
        market.references[trade.symbol].trade(fill)
        self._book(fill, 1)

    def _book(self, fill: Fill, times: int) -> None:
        for trader, sign in fill.sides():
            if trader in self.market.students:
                self._fills[fill.trade.number] = fill
                self.market.holdings[fill.trade.symbol][trader].trade(times * sign * fill.quantity, fill.price)
                self.market.volumes[trader] += times * fill.quantity

    def _accept(self, event: e.Accepted) -> None:
        market, terms, symbol = self.market, event.terms, event.symbol
        if isinstance(terms, NewOrder):
            trader, sign = market.trader_of(terms.owner), 1 if terms.side == "buy" else -1
            filled = market.orders.interest(trader, symbol, -sign).filled
            size = terms.quantity
            order = Order(terms.id, trader, symbol, event.venue, sign, size, size, market.now, filled)
            market.orders.open[terms.id] = order

    def _change_order(self, command: AnyCommand, event: Change) -> None:
        market = self.market
        if (order := market.orders.open.get(event.id)) is None:
            return
        if order.trader not in market.students:
            market.orders.change(order, event, market.now)
            return
        before = copy(order)
        market.orders.change(order, event, market.now)
        # No event tells of an iceberg's smaller slice.
        if isinstance(event, e.Amended) and isinstance(command, Amend) and command.id == order.id and command.display:
            market.orders.display_at_most(order, command.display)
        for detector in self._detectors:
            if order.displayed > before.displayed:
                detector.displayed(order)
            elif order.displayed < before.displayed and _is_by_owner(event):
                detector.withdrew(before, before.evidence(before.displayed - order.displayed, market.now))
            elif order.displayed < before.displayed and isinstance(event, e.Cancelled) and event.other:
                detector.met(before)

    def _follow_class(self, command: AnyCommand, event: AnyEvent) -> None:
        market, timer = self.market, self._timer
        match event:
            case RoundEnded() | Arranged(action="pause") if not timer.paused:
                timer.paused_at = market.now.at
            case Arranged(action="resume"):
                timer.resume(market.now.at)
            case Arranged(action="round") if isinstance(command, SetRound):
                self._starting_shares = command.shares
            case Arranged(action="experiment") if isinstance(command, SetExperiment) and command.targets:
                self._close.for_clients.add(command.symbol or next(iter(market.symbols)))
            case Arranged(action="news" | "tender") if isinstance(command, News | Tender):
                self._bulletins[len(self._bulletins) + 1] = command
                # One that goes out at once was announced just before this event.
                if command.second is None:
                    self._announce(len(self._bulletins))
            case Announced() if event.number in self._bulletins:
                self._announce(event.number)
            case Deposited() if isinstance(command, Enrol) and not command.instructor:
                self._enrol(command)
            case Deposited() if isinstance(command, Deposit):
                self._give(market.trader_of(command.account), command.shares)
            case TenderAnswered() if (trader := market.trader_of(event.account)) in market.students:
                shares = event.quantity if event.side == "buy" else -event.quantity
                market.holdings[event.symbol][trader].trade(shares, event.price)

    def _follow_market(self, event: AnyEvent) -> None:
        market = self.market
        match event:
            case e.ClockSet():
                self._clock = event.clock
            case e.RulesSet():
                market.orders.venues[event.venue] = event.rules
            case e.Listed(settings=symbol):
                market.symbols[symbol.symbol] = symbol
                reference = market.references.setdefault(symbol.symbol, Reference(symbol.previous_close))
                reference.previous_close = symbol.previous_close
            case e.PriceAdjusted():
                market.references[event.symbol] = Reference(event.after)
            case ActionTookEffect(action=Split() as split):
                for held in market.holdings[split.symbol or next(iter(market.symbols))].values():
                    held.shares, held.given = (shares * split.new // split.old for shares in (held.shares, held.given))
            case e.Corrected() if fill := self._fills.get(event.trade.number):
                self._book(fill, -1)
                fill.quantity, fill.price = event.quantity, event.price
                self._book(fill, 1)

    def _announce(self, number: int) -> None:
        bulletin, market = self._bulletins[number], self.market
        if isinstance(bulletin, Tender):
            self._tenders.offered(number, bulletin)
        elif bulletin.symbol and bulletin.move_percent:
            market.references[bulletin.symbol].news(bulletin.move_percent, market.now.elapsed)

    def _enrol(self, enrol: Enrol) -> None:
        trader = self.market.trader_of(enrol.account)
        self.market.students.add(trader)
        self._tenders.enrolled(trader, enrol)
        if enrol.account not in self._accounts:
            self._accounts.add(enrol.account)
            self._give(trader, [Block(symbol, self._starting_shares) for symbol in self.market.symbols])

    def _give(self, trader: str, blocks: Iterable[Block]) -> None:
        for block in blocks:
            held = self.market.holdings[block.symbol][trader]
            held.trade(block.quantity, self.market.references[block.symbol].last_sale)
            held.given += block.quantity


def _is_by_owner(event: AnyEvent) -> bool:
    if isinstance(event, e.Cancelled):
        return event.cause in (Cause.REQUESTED, Cause.DISCONNECTED)
    return isinstance(event, e.Amended)
