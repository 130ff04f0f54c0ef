"""The projector's routes. All are for instructors."""

import msgspec
from django.utils.translation import gettext as _
from msgspec import Struct
from msgspec.structs import replace

from exchange_sim.classroom.commands import SetBot
from exchange_sim.engine.book import Book
from exchange_sim.engine.commands import Cross, NewOrder, Open
from exchange_sim.engine.matching_engine import MatchingEngine
from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.engine.vocabulary import RefusalError
from exchange_sim.teaching import held_orders
from exchange_sim.teaching.acts import Act
from exchange_sim.teaching.held_orders import Demonstration, Difference
from exchange_sim.teaching.refusals import why_refused

from ..access.seats import Seat, require_running
from ..core.problems import ProblemError
from ..history.playback import playback_after, played_entries
from ..history.state import as_it_stands
from ..live import gateway
from ..models import Trader
from ..routing.bodies import command_body
from ..routing.routes import Router, SeatedRequest, teacher
from ..teaching.api import polls
from ..teaching.api.why import COST
from ..teaching.lessons import readable_lesson
from ..teaching.models import HeldOrder, StoppedBot
from . import held, lesson_books
from .sending import send

ORDER = command_body(NewOrder, Cross)

router = Router("teaching")


class Held(Struct):
    """`sent` is true from its release, and `arrived` once it has reached the book, after any speed bump."""

    id: str
    title: str
    symbol: str
    member: str | None
    auction: bool
    sent: bool
    arrived: bool
    poll: polls.Poll | None
    # Since the vote began, the book has changed in a way that changes the answer.
    moved: bool


class Projection(Struct):
    held: Held | None
    students: int
    stopped_bots: int


class Loading(Struct):
    lesson: str
    symbol: str | None = None
    venue: str | None = None
    confirmed: bool = False


class Opening(Struct):
    symbol: str | None = None


class Loaded(Struct):
    """With `warnings`, nothing was done: send the request again with `confirmed`."""

    warnings: list[str]


class OtherRules(Struct):
    """`differs` is whether anyone gets other shares than under the venue's own rules."""

    rules: str
    outcome: str
    differs: bool


class HeldFills(Struct):
    """`outcome` is what really traded. `act` is under the rule set `rules` or, with none, as it happened."""

    act: Act
    rules: str | None
    outcome: str
    others: list[OtherRules]
    difference: Difference | None


@router.route("GET", "/projector", role="instructor")
def projection(request: SeatedRequest) -> Projection:
    """For instructors: the held order, and the class's vote on it."""
    return _projection(request.auth)


@router.route("POST", "/projector/lesson", role="instructor", body=Loading, cost=COST)
def load_lesson(request: SeatedRequest, body: Loading) -> Loaded:
    """For instructors: replaces a symbol's orders with a lesson's, under its rules, and holds its next order."""
    seat = request.auth
    require_running(seat)
    if (lesson := lesson_books.book_of(readable_lesson(body.lesson, teacher(request)))) is None:
        raise ProblemError("bad_request", _("This lesson has no single book to load."), "lesson")

    def planned() -> lesson_books.Plan:
        with as_it_stands(seat.round_id) as live:
            return lesson_books.plan(live.classroom, seat, lesson, _book(live.engine, body.symbol, body.venue))

    plan = planned()
    if plan.warnings and not body.confirmed:
        return Loaded(plan.warnings)
    if plan.quieting:
        for bot in plan.bots:
            fields = {"command": msgspec.to_builtins(replace(bot, at=0))}
            StoppedBot.objects.update_or_create(round_id=seat.round_id, name=bot.name, defaults=fields)
        send(seat, plan.quieting)
        # The bots went on trading until they were stopped.
        plan = planned()
    held.dismiss(seat)
    send(seat, plan.commands)
    if plan.incoming:
        held.hold(seat, held.demonstration(seat, plan.incoming))
    return Loaded([])


@router.route("POST", "/projector/bots", role="instructor")
def bring_bots_back(request: SeatedRequest) -> Projection:
    """For instructors: starts the bots that a lesson's book stopped."""
    seat = request.auth
    require_running(seat)
    stopped = StoppedBot.objects.filter(round_id=seat.round_id).order_by("pk")
    send(seat, [msgspec.convert(bot.command, SetBot) for bot in stopped])
    stopped.delete()
    return _projection(seat)


@router.route("POST", "/projector/orders", role="instructor", body=ORDER, cost=COST)
def add_order(request: SeatedRequest, body: dict[str, object]) -> Projection:
    """For instructors: enters an order or a cross, even in a pause. Its fills are kept, unless an order is waiting."""
    return _send_and_keep(request.auth, _checked(request.auth, body))


@router.route("POST", "/projector/opening", role="instructor", body=Opening, cost=COST)
def run_opening(request: SeatedRequest, body: Opening) -> Projection:
    """For instructors: opens a symbol, even in a pause. The auction's fills are kept, unless an order is waiting."""
    seat = request.auth
    require_running(seat)
    with as_it_stands(seat.round_id) as live:
        symbol = _book(live.engine, body.symbol, None).symbol.symbol
    return _send_and_keep(seat, held.demonstration(seat, [Open(symbol=symbol)]))


@router.route("POST", "/projector/held", role="instructor", body=ORDER, cost=COST)
def hold_order(request: SeatedRequest, body: dict[str, object]) -> Projection:
    """For instructors: holds an order or a cross in front of the class. Nothing is sent to the market yet."""
    held.hold(request.auth, _checked(request.auth, body))
    return _projection(request.auth)


@router.route("POST", "/projector/held/poll", role="instructor", cost=COST)
def ask_who_gets_what(request: SeatedRequest) -> Projection:
    """For instructors: asks the class who gets what from the held order."""
    seat = request.auth
    waiting = _held(seat)
    if waiting.entry or waiting.sent_after is not None:
        raise ProblemError("poll_over", _("This order has been sent already."), status=409)
    if not held.demonstration_of(waiting).order_ids:
        raise ProblemError("bad_request", _("The class cannot see enough of an auction to vote on it."), status=409)
    if waiting.poll is None or waiting.poll.closed or held.has_moved(seat, waiting):
        held.ask(seat, waiting)
    return _projection(seat)


@router.route("POST", "/projector/held/release", role="instructor", cost=COST)
def release_order(request: SeatedRequest) -> Projection:
    """For instructors: closes the vote, and sends the held order. Repeat it until the order has `arrived`."""
    if (waiting := _held(request.auth)).entry is None:
        held.release(request.auth, waiting)
    return _projection(request.auth)


@router.route("GET", "/projector/held/fills", role="instructor", cost=COST)
def held_fills(request: SeatedRequest, rules: str | None = None, xray: bool = False) -> HeldFills:
    """For instructors: the released order fill by fill, as it happened or under another rule set."""
    seat = request.auth
    released = _held(seat)
    if released.entry is None:
        raise ProblemError("bad_request", _("This order has not reached the book yet."), status=409)
    saved = teacher(request).saved_rule_sets.order_by("name")
    rule_sets = RULE_SETS | {f"saved:{one.pk}": one.rules for one in saved}
    if rules is not None and rules not in rule_sets:
        raise ProblemError("bad_request", _("The rule sets are: %s.") % ", ".join(rule_sets), "rules")
    shown = held.demonstration_of(released)
    students = Trader.objects.filter(market_id=seat.market_id, instructor=False)
    audience = held_orders.whole_class(shown, {one.account: one.name for one in students} if xray else None)
    playback = playback_after(seat.round_id, released.entry - 1)
    _sequence, played = next(played_entries(seat.round_id, released.entry - 1, released.entry))
    # Messages that race are tried again from before the first of them.
    raced = len(shown.commands) > 1
    engine = playback_after(seat.round_id, released.sent_after or 0).engine if raced else playback.engine
    own, others = held_orders.outcome_under(engine, shown, None, xray=xray), []
    in_line = held_orders.members_in_line(engine, shown)
    for name, rule_set in rule_sets.items():
        if rule_set != engine.book(shown.symbol, shown.venue).rules:
            outcome = held_orders.outcome_under(engine, shown, rule_set, xray=xray)
            others.append(OtherRules(name, held_orders.tell_outcome(outcome, in_line), outcome != own))
    # This comes first, because playing what happened moves the engine on.
    supposed = held_orders.act_under(engine, shown, rule_sets[rules], audience) if rules else None
    playback.keep_spent = xray
    happened = held_orders.act_of(playback, played, shown, audience)
    told = held_orders.tell_outcome(held_orders.outcome_of(shown, played.events), in_line)
    difference = held_orders.first_difference(happened, supposed) if supposed else None
    return HeldFills(supposed or happened, rules, told, others, difference)


@router.route("DELETE", "/projector/held", role="instructor")
def dismiss_order(request: SeatedRequest) -> Projection:
    """For instructors: takes the held order or its fills off the projector, and ends its question."""
    held.dismiss(request.auth)
    return _projection(request.auth)


def _held(seat: Seat) -> HeldOrder:
    require_running(seat)
    if (found := held.held_in(seat)) is None:
        raise ProblemError("unknown_order", _("No order is held."), status=404)
    return found


def _book(engine: MatchingEngine, symbol: str | None, venue: str | None) -> Book:
    try:
        return engine.book(symbol, venue)
    except RefusalError as refusal:
        raise ProblemError(refusal.reason.value, why_refused(refusal), refusal.field, status=422) from None


def _send_and_keep(seat: Seat, shown: Demonstration) -> Projection:
    arrival, waiting = held.send_now(seat, shown), held.held_in(seat)
    # The auction that was waiting, if it was one, has been held now.
    free = waiting is None or waiting.entry or not (shown.order_ids or held.demonstration_of(waiting).order_ids)
    if arrival and arrival[1] and free:
        held.hold(seat, shown, arrival[0])
    return _projection(seat)


def _checked(seat: Seat, values: dict[str, object]) -> Demonstration:
    """The order, signed and with its book named. One that the market would refuse is refused at once."""
    if values.get("action") not in (None, "order", "cross"):
        raise ProblemError("bad_request", _("The projector takes an order or a cross."), "action")
    order = gateway.prepare(seat, values | {"id": None}).command
    assert isinstance(order, NewOrder | Cross)
    with as_it_stands(seat.round_id) as live:
        book = _book(live.engine, order.symbol, order.venue)
        order = replace(order, symbol=book.symbol.symbol, venue=book.venue)
        refusal = held_orders.refusal_of(live.engine, order)
    if refusal:
        raise ProblemError(refusal.reason.value, why_refused(refusal), refusal.field, status=422)
    return held.demonstration(seat, [order])


def _projection(seat: Seat) -> Projection:
    told = None
    if found := held.held_in(seat):
        shown, poll = held.demonstration_of(found), polls.told(seat).poll
        told = Held(
            id=shown.id,
            title=held_orders.title_of(shown, held_orders.whole_class(shown)),
            symbol=shown.symbol,
            member=shown.member,
            auction=not shown.order_ids,
            sent=found.entry is not None or found.sent_after is not None,
            arrived=found.entry is not None,
            poll=poll if poll and poll.id == found.poll_id else None,
            moved=held.has_moved(seat, found),
        )
    stopped_bots = StoppedBot.objects.filter(round_id=seat.round_id).count()
    return Projection(told, len(polls.students_present(seat)), stopped_bots)
