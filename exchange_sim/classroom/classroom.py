"""A class's market: the exchange, with the instructor's settings applied. Like the engine, it has no I/O or clock."""

from collections.abc import Callable, Iterable
from functools import partial

from msgspec import Struct
from msgspec.structs import replace

from ..clearing.commands import Block, Deposit
from ..clearing.exchange import Exchange, ExchangeCommand, ExchangeState
from ..clearing.identifiers import check_symbol
from ..clearing.refusals import overtaken
from ..engine.commands import Close, Closing, ListSymbol, Schedule, Wait, action_of
from ..engine.events import Corrected, Event, Listed, PriceAdjusted, Rejected
from ..engine.matching_engine import MatchingEngine, rejection
from ..engine.snapshot import copied
from ..engine.trades import Trade
from ..engine.vocabulary import Cause, RefusalError
from . import commands as c
from . import round_close, scores, tenders
from .accounts import bot_account
from .admission import Admission
from .arrangements import Arrangements
from .events import Announced, AnyEvent, Arranged, RoundEnded, TenderAnswered
from .experiments.design import SetExperiment
from .experiments.experiment import Experiment
from .exposures import Exposure
from .marks import Mark
from .scores import Score
from .setup import Setup
from .short_prices import LastSales, Sale
from .values import SetValue, Value


class ClassroomState(Struct):
    exchange: ExchangeState
    arrangements: Arrangements


class Classroom:
    def __init__(self, exchange: Exchange, arrangements: Arrangements) -> None:
        self.exchange = exchange
        self.engine = exchange.engine
        self.arrangements = arrangements
        self._events: list[AnyEvent] = []
        # What a tender's `edge_percent` is measured from.
        self.tender_base: Callable[[str], int] = self.reference
        self._admission = Admission(exchange, arrangements, self._report)
        exchange.own_mark = partial(scores.mark, exchange, arrangements)
        for symbol in self.engine.listings:
            arrangements.marks.setdefault(symbol, Mark.at(exchange.last_price(symbol)))

    @classmethod
    def around(cls, engine: MatchingEngine) -> "Classroom":
        """Wraps an engine in a classroom with empty accounts, no bots and no limits."""
        classroom = cls(Exchange(engine), Arrangements(engine.speed_bump.seed))
        classroom.arrangements.setup = Setup.of(listing.symbol for listing in engine.listings.values())
        for listing in engine.listings.values():
            classroom._follow(listing.announcement())
        return classroom

    @classmethod
    def restored(cls, state: ClassroomState) -> "Classroom":
        return cls(Exchange.restored(state.exchange), copied(state.arrangements))

    def state(self) -> ClassroomState:
        return ClassroomState(self.exchange.state(), copied(self.arrangements))

    def apply(self, command: c.AnyCommand) -> list[AnyEvent]:
        events = self._events = []
        self._pass_time(command.at)
        try:
            if isinstance(command, c.ClassCommand):
                self.arrangements.check(command, self.engine)
                self._carry_out(command)
            elif isinstance(command, ListSymbol):
                self._list(command)
            else:
                self._pass_on(self._admission.admitted(command))
        except RefusalError as refusal:
            events.append(rejection(command, refusal))
        if self.arrangements.setup:
            self.arrangements.setup.follow(command, events)
        return events

    def replay(self, command: c.AnyCommand, at: int, stored: list[Event]) -> list[AnyEvent]:
        """Like `apply`, but uses the engine's stored events, and does not check limits or rules again."""
        events = self._events = [*self.exchange.replay(command, at, stored)]
        for event in events:
            self._follow(event)
        self._pass_time(at)
        if self.arrangements.setup:
            self.arrangements.setup.follow(command, events)
        return events

    def next_due(self) -> int | None:
        return min((at for at in (self.engine.next_due(), self._own_due()) if at is not None), default=None)

    def elapsed(self, at: int | None = None) -> int:
        """Returns how long the round had run, excluding pauses, at the market's time `at`. The default is now."""
        return self.arrangements.timer.elapsed(self.engine.now if at is None else at)

    def cash(self, account: str) -> int:
        return self.exchange.cash(account) - self.arrangements.fees.paid.get(account, 0)

    def profit(self, account: str) -> int:
        """Returns the account's profit after fees."""
        return self.exchange.profit(account) - self.arrangements.fees.paid.get(account, 0)

    def score(self, account: str) -> Score:
        return scores.score(self.exchange, self.arrangements, account)

    def fines(self, account: str) -> int:
        return scores.fines(self.exchange, self.arrangements, account)

    def reference(self, symbol: str) -> int:
        return self.arrangements.reference(symbol)

    def exposures(self, account: str) -> list[Exposure]:
        return self._admission.exposures(account)

    def _own_due(self) -> int | None:
        """Returns the market's time at which the next bulletin is published, or a stage of the round's end begins."""
        arrangements = self.arrangements
        if arrangements.timer.ended:
            return None
        moments = [moment for moment, _ in arrangements.bulletins.to_come[:1] + arrangements.bulletins.to_award[:1]]
        if (moment := self._experiment_due()) is not None:
            moments.append(moment)
        if arrangements.length is not None:
            stage = round_close.next_stage(self.engine, arrangements.length)
            moments.append(stage[0] if stage else arrangements.length)
        return arrangements.timer.market_time(min(moments)) if moments else None

    def _experiment_due(self) -> int | None:
        experiment = self.arrangements.experiment
        return experiment.next_moment(self.arrangements.length) if experiment else None

    def _pass_time(self, until: int) -> None:
        bulletins = self.arrangements.bulletins
        while (due := self._own_due()) is not None and due <= until:
            self._pass_on(Wait(at=due))
            experiment, moment = self.arrangements.experiment, self._experiment_due()
            if experiment and moment is not None and moment <= self.elapsed():
                self._report(experiment.advance(self.exchange, self.arrangements.values, self.elapsed()))
            elif bulletins.to_come and bulletins.to_come[0][0] <= self.elapsed():
                self._announce(bulletins.to_come[0][1])
            elif bulletins.to_award and bulletins.to_award[0][0] <= self.elapsed():
                self._report(tenders.award_next(self._admission))
            elif (length := self.arrangements.length) is not None:
                self._approach_end(length)
        if until > self.engine.now:
            self._pass_on(Wait(at=until))

    def _pass_on(self, command: ExchangeCommand) -> None:
        self._report(self.exchange.apply(command))

    def _report(self, events: Iterable[AnyEvent]) -> None:
        for event in events:
            self._events.append(event)
            self._follow(event)

    def _list(self, command: ListSymbol) -> None:
        """Lists or edits a symbol. Editing its previous close resets the hidden value and cancels the bots' orders."""
        symbol = command.settings
        before = listing.symbol if (listing := self.engine.listings.get(symbol.symbol)) else None
        self._pass_on(command)
        if listing and before and listing.symbol.previous_close != before.previous_close:
            self.arrangements.values[symbol.symbol].reset(symbol.previous_close, self.elapsed())
            self.arrangements.last_sales[symbol.symbol] = LastSales(Sale(symbol.previous_close))
            self.arrangements.marks[symbol.symbol] = Mark.at(symbol.previous_close)
            bots = {bot_account(name) for name in self.arrangements.bots}
            # The orders are withdrawn directly. A cancel would wait in the speed bump while they traded at the old
            # price.
            self._events += self.engine.withdraw_orders(symbol.symbol, Cause.RULES_CHANGED, overtaken(), bots)

    def _follow(self, event: AnyEvent) -> None:
        arrangements = self.arrangements
        arrangements.fees.record(event)
        self._admission.orders.follow(event)
        if arrangements.experiment and isinstance(event, Trade | Corrected):
            self._events += arrangements.experiment.follow(event, self.exchange)
        if isinstance(event, Trade):
            self._last_sales(event.symbol).record(event)
            arrangements.marks[event.symbol].record(event)
            arrangements.tender_books.record(event)
            self._fine_breaches(event.buy.owner, event.sell.owner)
        elif isinstance(event, Corrected):
            name = event.trade.symbol
            close = self.engine.listings[name].symbol.previous_close
            self._last_sales(name).correct(event, self.exchange.last_price(name), close)
            arrangements.marks[name].correct(event)
            arrangements.tender_books.record(event)
            self._fine_breaches(event.trade.buy.owner, event.trade.sell.owner)
        elif isinstance(event, TenderAnswered) and event.quantity:
            shares = event.quantity if event.side == "buy" else -event.quantity
            arrangements.tender_books.of(event.account).take(event.symbol, shares, event.price)
            self._fine_breaches(event.account)
        elif isinstance(event, Listed):
            name, close = event.settings.symbol, event.settings.previous_close
            arrangements.values.setdefault(name, Value(f"{arrangements.seed}:{name}", [(0, close)]))
            arrangements.marks.setdefault(name, Mark.at(close))
        elif isinstance(event, PriceAdjusted):
            arrangements.values[event.symbol].restate(event.after, event.before)
            arrangements.marks[event.symbol].adjust(event)
            if sales := arrangements.last_sales.get(event.symbol):
                sales.adjust(event)

    def _fine_breaches(self, *accounts: str) -> None:
        arrangements = self.arrangements
        for account in accounts if arrangements.limits.fine else ():
            if account in arrangements.enrolled and arrangements.is_student(account):
                held = self.exchange.ledger.accounts.get(account, {})
                arrangements.limit_fines.follow(account, arrangements.limits, held)

    def _last_sales(self, symbol: str) -> LastSales:
        sales = self.arrangements.last_sales
        if symbol not in sales:
            sales[symbol] = LastSales(Sale(self.engine.listings[symbol].symbol.previous_close))
        return sales[symbol]

    def _carry_out(self, command: c.ClassCommand) -> None:  # noqa: C901, PLR0912 - a line or two a command
        arrangements = self.arrangements
        match command:
            case c.AnswerTender():
                self._report([tenders.answer(self._admission, command)])
                return
            case c.Enrol():
                self._enrol(command)
                return
            case c.SetBot():
                arrangements.bots[command.name] = command
            case c.RemoveBot():
                arrangements.bots.pop(command.name, None)
            case c.Pause():
                self._pause(command.why)
            case c.Resume():
                self._resume()
            case c.EndRound():
                self._end_round()
            case c.SetLimits():
                arrangements.limits = command
            case c.SetFees():
                # Trades made earlier in this millisecond paid the old fees, so the new fees start in the next one.
                traded = bool(self.engine.public_trades or self.engine.private_trades)
                arrangements.fees.schedules.append(replace(command, at=self.engine.now + traded))
            case c.SetRound():
                arrangements.round = replace(command, close_out=command.close_out or arrangements.round.close_out)
            case c.SetScoring():
                arrangements.scoring = command
            case SetValue():
                arrangements.values[command.symbol].set(command, self.elapsed())
            case SetExperiment():
                arrangements.experiment = Experiment.of(command, self.exchange, arrangements.seed)
                self._report(arrangements.experiment.set_up(self.exchange, arrangements.values))
            case c.SetParticipants():
                arrangements.participants = command
            case c.News() | c.Tender():
                number = arrangements.bulletins.add(command, self.exchange, self.elapsed())
                if command.second is None:
                    self._announce(number)
            case c.Withdraw():
                arrangements.bulletins.withdraw(command.number)
            case c.ListSymbols():
                self._list_all(command)
            case c.PlanStep() | c.StepTaken():
                arrangements.steps.carry_out(command)
            case c.PlayRecording() | c.PaceRecording() | c.StopRecording() | c.RecordingPlayed():
                arrangements.recordings.carry_out(command, self.engine)
        self._events.append(Arranged(action_of(command)))

    def _list_all(self, command: c.ListSymbols) -> None:
        """Lists all of the symbols or none. Edits are tried on a copy first, because a listing cannot be undone."""
        listings = [ListSymbol(settings=symbol) for symbol in command.symbols]
        trial = Exchange.restored(self.exchange.state())
        listed = {name: listing.symbol for name, listing in self.engine.listings.items()}
        for listing in listings:
            symbol = listing.settings
            try:
                # Only these can refuse a new symbol, and they take far less time than making its books.
                check_symbol(symbol, listed.values())
                symbol.check()
                for event in trial.apply(listing) if symbol.symbol in trial.engine.listings else ():
                    if isinstance(event, Rejected):
                        raise RefusalError(event.reason, event.field, event.case, **event.facts)
            except RefusalError as why:
                raise RefusalError(why.reason, why.field, why.case, **why.facts, entry=symbol.symbol) from None
            listed[symbol.symbol] = symbol
        for listing in listings:
            self._list(listing)

    def _enrol(self, enrol: c.Enrol) -> None:
        start, is_new = self.arrangements.round, enrol.account not in self.arrangements.enrolled
        self.arrangements.enrolled[enrol.account] = enrol
        listed = [name for name, listing in self.engine.listings.items() if listing.status != "delisted"]
        shares = tuple(Block(name, start.shares) for name in listed if is_new and start.shares and not enrol.instructor)
        self._pass_on(Deposit(account=enrol.account, member=enrol.member, cash=start.cash * is_new, shares=shares))
        self._deal_roles([enrol.account])

    def _deal_roles(self, accounts: Iterable[str]) -> None:
        """A student who comes after the end gets a role only if the round is resumed."""
        arrangements = self.arrangements
        if (experiment := arrangements.experiment) and not arrangements.timer.ended:
            for account in accounts:
                if arrangements.is_student(account) and account not in experiment.seats:
                    self._report(experiment.seat(account, self.exchange, self.elapsed(), arrangements.length))

    def _pause(self, why: str) -> None:
        timer = self.arrangements.timer
        if not timer.paused:
            timer.paused_at, timer.speed = self.engine.now, self.engine.clock.speed
            self._pass_on(Schedule(speed=0))
        timer.why = why

    def _resume(self) -> None:
        """Resumes the round. One that had ended continues with no time limit, unless it has been made longer."""
        arrangements, timer = self.arrangements, self.arrangements.timer
        if timer.paused:
            if timer.ended and (arrangements.length or 0) <= self.elapsed():
                arrangements.round = replace(arrangements.round, minutes=None)
            timer.ended = False
            timer.resume(self.engine.now)
            self._pass_on(Schedule(speed=self.engine.clock.speed or timer.speed))
            self._deal_roles(arrangements.enrolled)

    def _approach_end(self, length: int) -> None:
        """Nothing may be due after all, if the schedule has begun the stage or closed the books meanwhile."""
        if stage := round_close.next_stage(self.engine, length):
            if stage[0] <= self.elapsed():
                self._pass_on(Closing(stage=stage[1]))
        elif length <= self.elapsed():
            self._run_out()

    def _run_out(self) -> None:
        """The round's time is up. If its closing auction is extended, so is the round, once."""
        timer = self.arrangements.timer
        if not timer.extension and any(not book.phase.is_closed for book in self.engine.books()):
            self._pass_on(Close())
            if any(book.extension for book in self.engine.books()):
                timer.extension = max(round_close.notice(self.arrangements.length or 0), 1)
                return
        self._end_round()

    def _end_round(self) -> None:
        # Nobody could trade out of a block that was won at the very end.
        while self.arrangements.bulletins.to_award:
            self._report(tenders.award_next(self._admission, cancel=True))
        # An extended close takes a second one.
        while any(not book.phase.is_closed for book in self.engine.books()):
            self._pass_on(Close())
        self._pause("")
        self.arrangements.timer.ended = True
        self._events.append(RoundEnded())

    def _announce(self, number: int) -> None:
        item = self.arrangements.bulletins.send_out(number, self.exchange, self.elapsed())
        if isinstance(news := item.content, c.Tender):
            symbol, seed = self.engine.listing(news.symbol).symbol, f"{self.arrangements.seed}:tender:{number}"
            tenders.set_price(item, news, symbol, self.tender_base(news.symbol), seed)
        if isinstance(news, c.News) and news.symbol and news.move_percent:
            self.arrangements.values[news.symbol].jump(self.elapsed(), news.move_percent)
        self._events.append(Announced(number))
