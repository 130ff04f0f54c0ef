"""Putting a lesson's book into a live market, with the lesson's next order left to be held."""

import secrets
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeVar

from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from msgspec.structs import replace

from exchange_sim.classroom.accounts import is_bot, qualified
from exchange_sim.classroom.classroom import Classroom
from exchange_sim.classroom.commands import AnyCommand, RemoveBot, Resume, SetBot, StopRecording
from exchange_sim.engine import commands as c
from exchange_sim.engine import copies
from exchange_sim.engine.book import Book
from exchange_sim.engine.events import Rejected
from exchange_sim.engine.matching_engine import MatchingEngine
from exchange_sim.engine.rules import RuleSet
from exchange_sim.engine.symbols import Symbol
from exchange_sim.engine.trades import Trade
from exchange_sim.files.lessons import Lesson
from exchange_sim.teaching.held_orders import Holdable
from exchange_sim.teaching.refusals import why_refused

from ..access.seats import Seat
from ..core.problems import ProblemError
from ..teaching.lessons import find_lesson
from ..teaching.locks import LESSONS, holding
from .sending import despite_pause

T = TypeVar("T", bound=c.Command)

MOST_COMMANDS = 200
# A lesson keeps its own prices while the symbol trades within this fraction of them.
NEAR = 0.02
# Messages that race reach a live market some milliseconds apart, so its speed bump must be longer than a lesson's.
RACE_DELAY_MS = 250


@dataclass(frozen=True)
class LessonBook:
    rules: RuleSet
    symbol: Symbol
    commands: list[c.Command]
    incoming: list[Holdable]


@dataclass(frozen=True)
class Plan:
    """`quieting` stops the bots and the recording. `warnings` say what the instructor would lose."""

    quieting: list[AnyCommand]
    commands: list[AnyCommand]
    incoming: list[Holdable]
    bots: list[SetBot]
    warnings: list[str]


def book_of(lesson: Lesson) -> LessonBook | None:
    """The book before the step that the lesson turns on. None if it is not about one book."""
    scenario = lesson.scenario
    if len(scenario.venues) > 1 or len(scenario.symbols) > 1 or scenario.setup:
        return None
    if any(step.question and step.question.ask == "alert" for step in scenario.steps):
        return None
    with holding(LESSONS):
        stop = _turning_step(lesson)
        engine = scenario.run(stop).classroom.engine
    incoming = _incoming(engine, [step.command for step in scenario.steps[stop : stop + 1]])
    engine.speed_bump.in_flight.clear()
    book = engine.book()
    commands = list(copies.commands_for(engine, book.symbol.symbol))
    if not (engine.orders or len(incoming) > 1) or len(commands + incoming) > MOST_COMMANDS or book.phase.is_closed:
        return None
    rules = book.rules
    if len(incoming) > 1 and any(rules.delay_ms):
        least, most = (max(delay, RACE_DELAY_MS) for delay in rules.delay_ms)
        rules = replace(rules, delay_ms=(least, most))
    return LessonBook(rules, book.symbol, commands, incoming)


@lru_cache(maxsize=4096)
def has_book(slug: str, version: int = 0) -> bool:
    """`version` only keys the cache: a lesson changes with nothing else."""
    try:
        return book_of(find_lesson(slug)) is not None
    except ProblemError:
        return False


def _turning_step(lesson: Lesson) -> int:
    """Its first question about orders or, with none, its first trade. A `result` is no order's."""
    steps = lesson.scenario.steps
    asked = (index for index, step in enumerate(steps) if step.question and step.question.ask != "result")
    played = enumerate(lesson.scenario.run().steps)
    trading = (index for index, step in played if any(isinstance(event, Trade) for event in step.events))
    return next(asked, next(trading, len(steps)))


def _incoming(engine: MatchingEngine, following: Sequence[AnyCommand]) -> list[Holdable]:
    """What still waits for a batch or in the speed bump goes with the following step, because the two race."""
    flights = sorted(engine.speed_bump.in_flight, key=lambda flight: flight.number)
    messages = [*(flight.message for flight in flights), *following]
    if not any(isinstance(message, c.NewOrder | c.Cross) for message in messages):
        return [message for message in messages if isinstance(message, c.Open | c.Close)]
    incoming: list[Holdable] = []
    for message in messages:
        if isinstance(message, c.Cancel) and (order := engine.orders.get(message.id)):
            incoming.append(replace(message, member=order.broker))
        elif isinstance(message, c.NewOrder | c.Cross | c.Cancel):
            incoming.append(message)
    return incoming


def plan(classroom: Classroom, seat: Seat, lesson: LessonBook, book: Book) -> Plan:
    """It is tried on a copy first, so that a book that cannot be loaded costs nobody their orders."""
    arranged, name = classroom.arrangements, book.symbol.symbol
    if arranged.timer.ended:
        raise ProblemError("paused", _("This round is over. Start a new one first."), status=409)
    if book.phase.is_closed:
        return _after_next_day(classroom, seat, lesson, book)
    bots = [bot for bot in arranged.bots.values() if bot.symbol == name]
    quieting: list[AnyCommand] = [RemoveBot(name=bot.name) for bot in bots]
    if name in arranged.recordings.playing:
        quieting.append(StopRecording(symbol=name))

    fitting = _Fitting(seat, lesson, book, classroom.exchange.last_price(name))
    leads = {fitting.member(member): percent for member, percent in lesson.rules.lead_makers.items()}
    commands: list[AnyCommand] = [*_clearing(classroom, lesson, book), *map(fitting.fitted, lesson.commands)]
    commands.append(c.SetRules(venue=book.venue, rules=replace(lesson.rules, lead_makers=leads)))
    if not (arranged.bots or arranged.round.close_out):
        # The instructor is a party to all of a demonstration's trades, so the steady mark would stay behind.
        commands.append(replace(arranged.scoring, mark="last"))
    commands = [Resume(), *commands] if _waits_to_start(classroom) else despite_pause(classroom, commands)
    trial = Classroom.restored(classroom.state())
    _try(trial, commands)
    incoming = [fitting.fitted(command) for command in lesson.incoming]
    return Plan(quieting, commands, incoming, bots, list(_warnings(classroom, trial, name, len(bots))))


def _after_next_day(classroom: Classroom, seat: Seat, lesson: LessonBook, book: Book) -> Plan:
    """A lesson on the closing auction leaves the market closed, and the next lesson must still load."""
    morning, commands = Classroom.restored(classroom.state()), despite_pause(classroom, [c.NextDay()])
    _try(morning, commands)
    tomorrow = morning.engine.book(book.symbol.symbol, book.venue)
    if tomorrow.phase.is_closed:
        raise ProblemError("wrong_phase", _("%s no longer trades.") % book.symbol.symbol, "symbol", status=409)
    then = plan(morning, seat, lesson, tomorrow)
    warning = _("The market is closed, so the next trading day will begin.")
    return Plan(then.quieting, commands + then.commands, then.incoming, then.bots, [warning, *then.warnings])


def _try(trial: Classroom, commands: Sequence[AnyCommand]) -> None:
    for command in commands:
        refusal = next((event for event in trial.apply(command) if isinstance(event, Rejected)), None)
        if refusal and refusal.action == c.action_of(command):
            why = _("The lesson's book cannot be loaded. %s") % why_refused(refusal)
            raise ProblemError(refusal.reason.value, why, status=409)


def _waits_to_start(classroom: Classroom) -> bool:
    return classroom.arrangements.timer.paused and not classroom.elapsed()


def _clearing(classroom: Classroom, lesson: LessonBook, book: Book) -> Iterator[c.Command]:
    """Empties the symbol's books. Every delay is off meanwhile, so that the commands act in the order sent."""
    engine, listing, name = classroom.engine, book.listing, book.symbol.symbol
    at_once = replace(
        book.rules, delay_ms=(0, 0), batch_ms=0, long_life=False, closing_auction=False, circuit_breaker=False
    )
    yield c.SetRules(venue=book.venue, rules=at_once)
    # Those rules have cancelled this venue's orders for the close.
    orders = (order for order in engine.orders.values() if not (order.book is book and order.state == "closing"))
    yield from (c.Cancel(id=order.id) for order in orders if order.book.listing is listing)
    yield c.SetRules(venue=book.venue, rules=replace(lesson.rules, delay_ms=(0, 0), batch_ms=0))
    settings = {key: getattr(lesson.symbol, key) for key in ("mgf", "participation", "freeze_percent", "auction")}
    if (symbol := replace(listing.symbol, **settings)) != listing.symbol:
        yield c.ListSymbol(settings=symbol)
    if listing.away.bid or listing.away.ask:
        yield c.Away(symbol=name)
    if book.phase.awaits_auction:
        yield c.Open(symbol=name, venue=book.venue)


def _warnings(before: Classroom, after: Classroom, symbol: str, bots: int) -> Iterator[str]:
    gone = [
        order
        for order in before.engine.orders.values()
        if not is_bot(order.id) and (order.book.symbol.symbol == symbol or order.id not in after.engine.orders)
    ]
    if gone:
        sentence = ngettext("%d open order will be cancelled.", "%d open orders will be cancelled.", len(gone))
        yield sentence % len(gone)
    if bots:
        yield ngettext(
            "%(count)d bot trades %(symbol)s, and would disturb the book. It will be stopped until you bring it back.",
            "%(count)d bots trade %(symbol)s, and would disturb the book. "
            "They will be stopped until you bring them back.",
            bots,
        ) % {"count": bots, "symbol": symbol}
    if symbol in before.arrangements.recordings.playing:
        yield _("The real order flow in %s will be stopped.") % symbol
    if len(before.engine.listings) > 1 and before.engine.venues != after.engine.venues:
        yield _("The lesson's rules will apply to the venue's other symbols too.")
    if _waits_to_start(before) and before.arrangements.length:
        yield _("The round will start, and its time will begin to run.")


class _Fitting:
    """Turns a lesson's commands into the instructor's, for this market's members and this symbol's price."""

    def __init__(self, seat: Seat, lesson: LessonBook, book: Book, mark: int) -> None:
        own, symbol = lesson.symbol, book.symbol
        tick = own.tick_at(own.previous_close)
        if (symbol.lot, symbol.tick_at(mark)) != (own.lot, tick):
            why = _("%s has another board lot or tick than this lesson. Choose another symbol, or list one.")
            raise ProblemError("bad_request", why % symbol.symbol, "symbol", status=409)
        away = mark - own.previous_close
        near = abs(away) <= own.previous_close * NEAR and own.freeze_percent is None
        self._close, self._tick, self._shift = own.previous_close, tick, 0 if near else round(away / tick) * tick
        self._scales = lesson.rules.circuit_breaker
        self._account, self._book, self._prefix = seat.account, book, secrets.token_hex(4)
        named = {getattr(command, "member", None) for command in [*lesson.commands, *lesson.incoming]}
        named |= lesson.rules.lead_makers.keys()
        self._members = _stand_ins(sorted(filter(None, named)), seat.members)
        self._default_member = seat.viewer.member

    def member(self, code: str) -> str:
        return self._members[code]

    def fitted(self, command: T) -> T:
        fields = command.__struct_fields__
        changes: dict[str, Any] = {"at": 0, "symbol": self._book.symbol.symbol, "venue": self._book.venue}
        for field in ("price", "stop", "bid", "ask"):
            if price := getattr(command, field, None):
                changes[field] = self._moved(price)
        for field in ("id", "self_trade_key"):
            if name := getattr(command, field, None):
                changes[field] = qualified(self._account, f"{name.replace('/', '-')[:40]}-{self._prefix}")
        if isinstance(command, c.Instruction):
            member = self._members.get(command.member or "", self._default_member)
            changes |= {"trader": self._account, "member": member, "connection": None}
        return replace(command, **{field: value for field, value in changes.items() if field in fields})

    def _moved(self, price: int) -> int:
        """A circuit breaker measures a move in percent, so under one each price keeps at least its percentage."""
        if not self._scales:
            return price + self._shift
        centre, away = self._close + self._shift, price - self._close
        ticks = -(-abs(away) * centre // (self._close * self._tick))
        return centre + (ticks if away > 0 else -ticks) * self._tick


def _stand_ins(wanted: Sequence[str], members: Sequence[str]) -> dict[str, str]:
    """A different member of the market for each of the lesson's, with the same initial where there is one."""
    if len(wanted) > len(members):
        why = _("This lesson needs more members than the market has: %(wanted)d against %(members)d.")
        raise ProblemError("bad_request", why % {"wanted": len(wanted), "members": len(members)}, status=409)
    chosen: dict[str, str] = {}
    for length in (None, 1, 0):
        for name in wanted:
            alike = (one for one in members if one[:length] == name[:length] and one not in chosen.values())
            if name not in chosen and (member := next(alike, None)):
                chosen[name] = member
    return chosen
