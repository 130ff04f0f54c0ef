"""An experiment as it runs: its periods, who has which role, and what the roles add to a score."""

from collections.abc import Mapping
from decimal import Decimal

from msgspec import Struct, field

from ...clearing.exchange import Exchange
from ...clearing.refusals import refusal
from ...engine.commands import Amend, SetRules
from ...engine.events import Corrected
from ...engine.trades import Trade
from ...engine.vocabulary import Cause
from ..events import AnyEvent, PeriodEnded, Redeemed
from ..exposures import Exposure
from ..totals import Totals
from ..values import SetValue, Value
from . import hints
from .design import SetExperiment
from .dividends import Endowed, Payouts, endow
from .private_values import Unit, Units
from .role_limits import Asking, admit_unit, check_target
from .seats import dealt, robot_account, side_of
from .targets import Benchmark, Target, quantity_for

# How long a period lasts in a round with no time limit.
UNTIMED_PERIOD_MS = 120_000


class Period(Struct, frozen=True, array_like=True):
    """It began at `elapsed` of the round and `at` of the market's time, after so many public `trades`."""

    elapsed: int = 0
    at: int = 0
    trades: int = 0


class Experiment(Struct):
    design: SetExperiment
    symbol: str
    seed: str
    # Hints are in steps of this.
    tick: int
    periods: list[Period] = field(default_factory=lambda: [Period()])
    started: bool = False
    finished: bool = False
    # Each student's seat, in order of enrolment.
    seats: dict[str, int] = field(default_factory=dict)
    units: Units | None = None
    targets: dict[str, Target] = field(default_factory=dict)
    benchmark: Benchmark = field(default_factory=Benchmark)
    endowed: dict[str, Endowed] = field(default_factory=dict)
    payouts: Payouts = field(default_factory=Payouts)

    @classmethod
    def of(cls, design: SetExperiment, exchange: Exchange, seed: int) -> "Experiment":
        symbol = exchange.engine.listing(design.symbol).symbol
        design.check(symbol)
        tick = symbol.tick_at(design.hints.highest if design.hints else symbol.previous_close)
        experiment = cls(design, symbol.symbol, f"{seed}:experiment", tick)
        if design.private_values:
            experiment.units = Units(design.private_values, experiment.seed)
            experiment.units.add_seats(experiment._traders())
        return experiment

    @property
    def holding_value(self) -> int | None:
        dividends, left = self.design.dividends, self.design.periods.count - len(self.payouts.paid)
        return dividends.holding_value(left) if dividends else None

    def hints_for(self, holder: str, period: int | None = None) -> list[hints.Hint]:
        """What everyone knows, then the holder's hints up to this period. The dealer's come one period late."""
        if not self.design.hints:
            return []
        count = (period or len(self.periods)) - (holder == hints.DEALER)
        return hints.hints_for(self.design.hints, self.seed, self.tick, holder, count)

    def period_end(self, length: int | None) -> int:
        """The periods that are left share the time that is left, so a round can be made longer or shorter."""
        start, left = self.periods[-1].elapsed, self.design.periods.count - len(self.periods) + 1
        if length is None:
            return start + UNTIMED_PERIOD_MS
        return start + (length - start) // left

    def next_moment(self, length: int | None) -> int | None:
        """When `advance` is next due. The start is at 1, so that it waits until the instructor starts the round."""
        return None if self.finished else self.period_end(length) if self.started else 1

    def advance(self, exchange: Exchange, values: Mapping[str, Value], elapsed: int) -> list[AnyEvent]:
        events = self._end_period(exchange, elapsed) if self.started else self._start(exchange)
        self._set_value(values[self.symbol], elapsed)
        return events

    def set_up(self, exchange: Exchange, values: Mapping[str, Value]) -> list[AnyEvent]:
        self._set_value(values[self.symbol], 0)
        return self._take_rules(exchange)

    def seat(self, account: str, exchange: Exchange, elapsed: int, length: int | None) -> list[AnyEvent]:
        """Deals a student their role."""
        seat = self.seats[account] = len(self.seats)
        if targets := self.design.targets:
            quantity = quantity_for(targets.quantity, exchange.engine.listing(self.symbol).symbol.lot, elapsed, length)
            self.targets[account] = Target(
                side_of(self.seed, seat), quantity, self.benchmark, self.shares(account, exchange)
            )
        if self.units and seat < self.units.seats:
            self.units.hand_over(robot_account(seat), account)
            return _withdraw(exchange, self.symbol, {robot_account(seat)})
        if self.units:
            self.units.add_seats(self._traders())
        return self._endow(account, seat, exchange)

    def restricts(self, account: str) -> bool:
        return account in self.targets or bool(self.units and self.units.of(account))

    def admitted(
        self, account: str, command: Asking, exchange: Exchange, before: Totals, asked: list[Exposure]
    ) -> Asking:
        """Returns the command as the account's role allows it, given the open orders, or refuses it."""
        named = None if isinstance(command, Amend) else exchange.engine.listing(command.symbol).symbol.symbol
        if self.symbol not in (named, *(order.symbol for order in asked)):
            return command
        after = before.after(asked)
        ordered = after.shares(self.symbol, 1) + after.shares(self.symbol, -1)
        if self.units and (unit := self.units.of(account)):
            return admit_unit(unit, command, ordered)
        if target := self.targets.get(account):
            check_target(target, self.shares(account, exchange), command, ordered, asked)
        return command

    def follow(self, event: Trade | Corrected, exchange: Exchange) -> list[AnyEvent]:
        trade = event if isinstance(event, Trade) else event.trade
        if trade.symbol != self.symbol:
            return []
        if self.design.targets:
            self.benchmark = self.benchmark.after(event)
        parties = (trade.buy.owner, trade.sell.owner) if self.units else ()
        redeemed = [account for account in parties if self._redeem(account, event, exchange)]
        return [Redeemed(account) for account in redeemed if account in self.seats]

    def shares(self, account: str, exchange: Exchange) -> int:
        held = exchange.ledger.accounts.get(account, {}).get(self.symbol)
        return held.shares if held else 0

    def fine(self, account: str, exchange: Exchange, value: int) -> int:
        """The fine for a target that is left undone, if the round ends with this hidden value."""
        if not (self.design.targets and (target := self.targets.get(account))):
            return 0
        return target.fine(self.shares(account, exchange), self.design.targets.fine, value, exchange.mark(self.symbol))

    def luck(self, account: str, exchange: Exchange) -> int:
        """The part of a profit that came from the role alone. It can give away hidden values until the round ends."""
        if self.units:
            return self.units.luck_of(account)
        if target := self.targets.get(account):
            return target.luck(self.shares(account, exchange), self.benchmark)
        if self.design.dividends and (endowed := self.endowed.get(account)):
            return self.payouts.luck(self.design.dividends, self.design.periods.count, endowed)
        return 0

    def _traders(self) -> list[str]:
        """The account in each seat. Robots take the empty ones, and the one that leaves a buyer without a seller."""
        students, least = list(self.seats), self.design.least_traders
        count = max(len(students), least)
        if least and self.design.private_values:
            count += count % 2
        return students + [robot_account(seat) for seat in range(len(students), count)]

    def _start(self, exchange: Exchange) -> list[AnyEvent]:
        self.started = True
        robots = list(enumerate(self._traders()))[len(self.seats) :]
        return [event for seat, account in robots for event in self._endow(account, seat, exchange)]

    def _end_period(self, exchange: Exchange, elapsed: int) -> list[AnyEvent]:
        design, engine = self.design, exchange.engine
        if design.dividends:
            self.payouts.pay(design.dividends, self.seed, exchange, self.symbol)
        events: list[AnyEvent] = [PeriodEnded(len(self.periods))]
        self.finished = len(self.periods) == design.periods.count
        if self.finished:
            return events
        for symbol in engine.listings if design.periods.clear_books else ():
            events += _withdraw(exchange, symbol)
        self.periods.append(Period(elapsed, engine.now, engine.public_trades))
        if self.units:
            self.units.next_period(self._traders())
        return events + self._take_rules(exchange)

    def _take_rules(self, exchange: Exchange) -> list[AnyEvent]:
        """Gives every venue the present period's rules."""
        if not (turns := self.design.periods.rules):
            return []
        rules = turns[(len(self.periods) - 1) % len(turns)]
        return [
            event for venue in exchange.engine.venues for event in exchange.apply(SetRules(venue=venue, rules=rules))
        ]

    def _set_value(self, value: Value, elapsed: int) -> None:
        """Gives the symbol the hidden value that the design implies. Bots know only what the dealer's hint says."""
        if values := self.design.private_values:
            known = worth = (values.lowest + values.highest) // 2
        elif self.design.hints:
            known = self.hints_for(hints.DEALER)[-1].middle
            worth = hints.final_value(self.design.hints, self.seed, self.tick)
        elif (holding_value := self.holding_value) is not None:
            known, worth = max(holding_value, 1), holding_value
        else:
            return
        value.set(SetValue(symbol=self.symbol, volatility_percent=Decimal(0), start=known, payoff=worth), elapsed)

    def _endow(self, account: str, seat: int, exchange: Exchange) -> list[AnyEvent]:
        if not self.design.endowments:
            return []
        endowment = dealt(self.design.endowments, f"{self.seed}:endowments", seat)
        self.endowed[account] = Endowed(endowment, len(self.payouts.paid))
        price = exchange.mark(self.symbol) if self.holding_value is None else self.holding_value
        return [endow(exchange, account, self.symbol, endowment, price)]

    def _redeem(self, account: str, event: Trade | Corrected, exchange: Exchange) -> bool:
        """Takes a traded unit off the account at its value, which leaves the surplus as profit. A bust undoes that."""
        periods = self.units.periods if self.units else []
        if isinstance(event, Trade):
            unit = periods[-1].get(account)
            if not unit or unit.trade:
                return False
            unit.trade, unit.price = event.number, event.price
            self._move(account, unit, -unit.sign, exchange)
            return True
        for unit in (units[account] for units in periods if account in units):
            if unit.trade == event.trade.number:
                unit.price = event.price
                if not event.quantity:
                    unit.trade = 0
                    self._move(account, unit, unit.sign, exchange)
                return True
        return False

    def _move(self, account: str, unit: Unit, shares: int, exchange: Exchange) -> None:
        exchange.move(account, self.symbol, shares, unit.value)
        exchange.ledger.issuer(self.symbol).trade(-shares, unit.value)


def _withdraw(exchange: Exchange, symbol: str, accounts: set[str] | None = None) -> list[AnyEvent]:
    # Stored rounds recognise an order taken out of the speed bump by the clearing house's kind of refusal.
    return [*exchange.engine.withdraw_orders(symbol, Cause.PERIOD_ENDED, refusal("", "period_ended"), accounts)]
