"""Checks what a trader sends against the class's limits, before it reaches the exchange."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial

from ..clearing.commands import Exercise, OfAccount
from ..clearing.exchange import Exchange, ExchangeCommand, ExchangeEvent
from ..clearing.positions import Position
from ..engine.book import Book
from ..engine.commands import Amend, Bust, Correct, Entered, Instruction, NewOrder
from ..engine.symbols import Symbol
from ..engine.vocabulary import Reason, RefusalError
from . import cash_limit, collar, exposures, order_kinds, reducing, risk
from .arrangements import Arrangements
from .cash_limit import Asking
from .commands import SetLimits
from .exposures import Exposure
from .open_orders import OpenOrders
from .short_prices import short_price
from .totals import Totals

# The most open orders for one account, even with no limits set, because each adds to every snapshot and to its owner's
# overview.
MOST_OPEN = 5_000


class Admission:
    def __init__(
        self, exchange: Exchange, arrangements: Arrangements, report: Callable[[Iterable[ExchangeEvent]], None]
    ) -> None:
        """`report` is given the events of the orders that the cash limit cancels."""
        self.exchange, self.engine, self.arrangements = exchange, exchange.engine, arrangements
        self.orders = OpenOrders(exchange)
        self._report = report

    def exposures(self, account: str) -> list[Exposure]:
        return self.orders.exposures(account, self.arrangements.fees.worst())

    def totals(self, account: str) -> Totals:
        return self.orders.totals(account, self.arrangements.fees.worst())

    def admitted(self, command: ExchangeCommand) -> ExchangeCommand:
        """Returns the command as it should be sent to the exchange, or refuses it."""
        if isinstance(command, Entered | Amend):
            return self._admitted_instruction(command)
        if isinstance(command, OfAccount):
            self.require_running()
        if isinstance(command, Bust | Correct) and command.trader:
            order_kinds.check(self.arrangements.limits_of(command.trader).forbidden, [("correction", "action")])
        if isinstance(command, Exercise):
            limits = self.arrangements.limits_of(account := command.trader or "")
            order_kinds.check(limits.forbidden, [("derivatives", "action")])
            if limits.cash:
                before, asked = self.totals(account), exposures.exercised(self.exchange, command)
                self._check_cash(account, command, before, before.after(asked), asked)
        return command

    def require_running(self) -> None:
        timer = self.arrangements.timer
        if timer.paused:
            raise RefusalError(Reason.PAUSED, "", "ended" if timer.ended else "why" if timer.why else "", why=timer.why)

    def check_positions(self, account: str, command: Asking, before: Totals, asked: list[Exposure]) -> Asking:
        """Checks the position and cash limits, and returns the command as it should be carried out."""
        limits, after = self.arrangements.limits_of(account), before.after(asked)
        if limits.gross or limits.net or not limits.short_selling:
            risk.check_positions(limits, self.held(account), before, after)
        return self._check_cash(account, command, before, after, asked) if limits.cash else command

    def collar_band(self, limits: SetLimits, symbol: Symbol) -> collar.Band | None:
        if not limits.collar_percent:
            return None
        return collar.Band.around(self.arrangements.reference(symbol.symbol), limits.collar_percent, symbol)

    def held(self, account: str) -> Mapping[str, Position]:
        return self.exchange.ledger.accounts.get(account, {})

    def _admitted_instruction(self, command: Entered | Amend) -> ExchangeCommand:
        self.require_running()
        order = self.engine.orders.get(command.id)
        first = order.terms if order else self._first_message(command)
        account = command.trader or first.owner
        limits = self.arrangements.limits_of(account)
        if order is None and account in self.arrangements.enrolled and len(self.orders.of(account)) >= MOST_OPEN:
            raise RefusalError(Reason.OVER_LIMIT, "", "open_orders", limit=MOST_OPEN)
        if isinstance(command, NewOrder) and command.participant != "book":
            self._check_participant(account, command)
        if limits.rate:
            self._count_against_rate(account, limits.rate)
        # An amendment of an unknown order has no book, and the exchange refuses it.
        if (limits.sizes or limits.forbidden or limits.collar_percent) and not isinstance(first, Amend):
            named = first if isinstance(command, Amend) else command
            self._check_terms(account, limits, command, self.engine.book(named.symbol, named.venue))
        else:
            risk.check_size(limits.order_size, getattr(command, "quantity", None))
        experiment = self.arrangements.experiment
        has_role = experiment is not None and experiment.restricts(account)
        if has_role or limits.cash or limits.gross or limits.net or not limits.short_selling:
            before = self.totals(account)
            amended = before.find(command.id)
            asked = list(exposures.wanted(self.exchange, command, amended, self.arrangements.fees.worst()))
            if experiment and has_role:
                command = experiment.admitted(account, command, self.exchange, before, asked)
            return self.check_positions(account, command, before, asked)
        return command

    def _check_terms(self, account: str, limits: SetLimits, command: Instruction, book: Book) -> None:
        symbol = book.symbol.symbol
        shares = held.shares if (held := self.held(account).get(symbol)) else 0
        order_kinds.check(limits.forbidden, order_kinds.kinds_of(command, book.lot, shares))
        risk.check_size(limits.largest_order(symbol, book.venue), getattr(command, "quantity", None))
        if band := self.collar_band(limits, book.symbol):
            collar.check(band, book, command)

    def _count_against_rate(self, account: str, rate: int) -> None:
        second, sent = self.arrangements.sent.get(account, (0, 0))
        sent = sent + 1 if second == self.engine.now // 1_000 else 1
        if sent > rate:
            raise RefusalError(Reason.OVER_LIMIT, "", "rate", limit=rate)
        self.arrangements.sent[account] = (self.engine.now // 1_000, sent)

    def _check_participant(self, account: str, order: NewOrder) -> None:
        enrolled, allowed = self.arrangements.enrolled.get(account), self.arrangements.participants
        if enrolled and not enrolled.instructor and order.member not in getattr(allowed, order.participant):
            raise RefusalError(Reason.NOT_SUPPORTED, "participant", "participant")

    def _first_message(self, command: Instruction) -> Instruction:
        """For an amendment to an order still in the speed bump, returns that order's message, which names its owner."""
        flight = self.engine.speed_bump.new_order(command.id) if isinstance(command, Amend) else None
        return flight.message if flight else command

    def _check_cash(
        self, account: str, command: Asking, before: Totals, after: Totals, asked: list[Exposure]
    ) -> Asking:
        """Checks the cash limit, and cancels the open orders that must make way for the command."""
        price = partial(short_price, self.exchange, self.arrangements.last_sales, account)
        cash = self.exchange.cash(account) - self.arrangements.fees.paid.get(account, 0)
        funds = cash_limit.Funds(cash, self.held(account), price)
        command, in_the_way = cash_limit.admit(self.engine, command, funds, before, after, asked)
        self._report(reducing.cancel(self.exchange, account, in_the_way))
        return command
