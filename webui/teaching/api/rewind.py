"""A round's past: its moments, its heatmap, and stretches of it as scenarios."""

from bisect import bisect_left, bisect_right
from typing import Annotated, Literal

from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from msgspec import Struct
from ninja import Field, Query, Schema

from exchange_sim.files.errors import FieldError
from exchange_sim.files.lessons import MOST_STEPS, read_bounded
from exchange_sim.files.stretches import stretch
from exchange_sim.files.writing import document_of, yaml_text
from exchange_sim.teaching.acts import Act, build_act
from exchange_sim.teaching.narration import Audience
from exchange_sim.teaching.timeline import Heatmap, Moments, Timeline, Track

from ...core.problems import ProblemError
from ...history.playback import playback_after, played_entries, timeline_of
from ...history.rules import rule_history
from ...models import Round
from ...routing.long_rounds import reads_whole_round
from ...routing.routes import Router, SeatedRequest, round_of
from ..audiences import Number, audience_for, names_in
from .why import COST, find_trade

Time = Annotated[int | None, Field(ge=0, lt=2**63)]

router = Router("teaching")


class Place(Schema):
    """The live round and its first symbol, unless others are named."""

    round: Number = None
    symbol: str | None = None


class Seek(Place):
    """By `trade`, `moment` or time `at`; with none, the latest. `skip` then goes to a neighbouring trade."""

    moment: Number = None
    at: Time = None
    trade: int | None = None
    skip: Literal["next_trade", "previous_trade"] | None = None
    xray: bool = False


class Span(Place):
    """Moments `first` to `last`, as the public counts them or, with `xray`, as the instructor does."""

    first: Number = None
    last: Number = None
    xray: bool = False


class PastRound(Struct):
    number: int
    finished: bool


class History(Struct):
    round: int
    rounds: list[PastRound]
    symbol: str
    symbols: list[str]
    members: list[str]
    heatmap: Heatmap


class Moment(Struct):
    moment: int
    moments: int
    symbol: str
    act: Act


class Stretch(Struct):
    scenario: dict[str, object]
    text: str
    names: dict[str, str]


def _track(timeline: Timeline, symbol: str | None) -> tuple[str, Track]:
    name = symbol or next(iter(timeline.playback.engine.listings), "")
    if name not in timeline.tracks:
        raise ProblemError("unknown_symbol", _("This round has no such symbol."), "symbol", status=404)
    return name, timeline.tracks[name]


@router.route("GET", "/history", cost=COST)
@reads_whole_round
def history(request: SeatedRequest, place: Query[Place]) -> History:
    """The rounds and symbols that can be rewound, and one symbol's displayed liquidity and trades over time."""
    chosen = round_of(request.auth, place.round)
    rounds = Round.objects.filter(market_id=chosen.market_id).order_by("number")
    with timeline_of(chosen.pk) as timeline:
        symbol, _moments = _track(timeline, place.symbol)
        return History(
            round=chosen.number,
            rounds=[PastRound(one.number, one.finished) for one in rounds],
            symbol=symbol,
            symbols=list(timeline.playback.engine.listings),
            members=list(request.auth.members),
            heatmap=timeline.heatmap(symbol),
        )


@router.route("GET", "/history/moment", cost=COST)
@reads_whole_round
def moment(request: SeatedRequest, seek: Query[Seek]) -> Moment:
    """One command of the past, fill by fill. Without `xray`, only commands that the public could see are counted."""
    return moment_in(round_of(request.auth, seek.round).pk, seek, audience_for(request, xray=seek.xray))


def moment_in(round_id: int, seek: Seek, audience: Audience) -> Moment:
    row = None if seek.trade is None else find_trade(round_id, seek.trade, audience)
    with timeline_of(round_id) as timeline:
        symbol, track = _track(timeline, row.symbol if row else seek.symbol)
        moments = track.every if audience.xray else track.public
        index = bisect_right(moments.sequences, row.sequence) - 1 if row else _position(moments, seek)
        if seek.skip:
            index = _beside_trade(track, moments, index, forward=seek.skip == "next_trade")
        sequence, count = moments.sequences[index], len(moments)
    playback = playback_after(round_id, sequence - 1, keep_spent=audience.xray)
    _sequence, played = next(played_entries(round_id, sequence - 1, sequence))
    adjustment_rules = rule_history(round_id).adjustment_rules(sequence - 1)
    act = build_act(playback, played, symbol, audience, seek.trade, adjustment_rules)
    return Moment(index, count, symbol, act)


def _position(moments: Moments, seek: Seek) -> int:
    if seek.moment is not None:
        return min(seek.moment, len(moments) - 1)
    return len(moments) - 1 if seek.at is None else max(bisect_right(moments.times, seek.at) - 1, 0)


def _beside_trade(track: Track, moments: Moments, index: int, *, forward: bool) -> int:
    trading, here = track.trading.sequences, moments.sequences[index]
    beside = bisect_right(trading, here) if forward else bisect_left(trading, here) - 1
    return bisect_left(moments.sequences, trading[beside]) if 0 <= beside < len(trading) else index


@router.route("GET", "/history/stretch", role="instructor")
@reads_whole_round
def stretch_of_history(request: SeatedRequest, span: Query[Span]) -> Stretch:
    """For instructors, because it holds hidden orders: a stretch as a scenario, in JSON and as a file's text."""
    seat = request.auth
    round_id = round_of(seat, span.round).pk
    with timeline_of(round_id) as timeline:
        symbol, track = _track(timeline, span.symbol)
        counted = (track.every if span.xray else track.public).sequences
        last = len(counted) - 1 if span.last is None else min(span.last, len(counted) - 1)
        if (span.first or 0) > last:
            raise ProblemError("bad_request", _("A stretch must start before it ends."), "first")
        # It starts just after the moment before, so that no order still in the speed bump is lost.
        after, up_to = counted[max((span.first or 0) - 1, 0)], counted[last]
        commands = bisect_right(track.every.sequences, up_to) - bisect_right(track.every.sequences, after)
    too_long = (
        ngettext(
            "This stretch is too long: a scenario here has at most %d step. Choose a shorter one.",
            "This stretch is too long: a scenario here has at most %d steps. Choose a shorter one.",
            MOST_STEPS,
        )
        % MOST_STEPS
    )
    if commands > 2 * MOST_STEPS:
        raise ProblemError("too_large", too_long, "last")
    played = (one for _sequence, one in played_entries(round_id, after, up_to))
    title = _("%(symbol)s in market %(code)s") % {"symbol": symbol, "code": seat.code}
    scenario = stretch(playback_after(round_id, after).engine, symbol, played, title)
    if len(scenario.steps) > MOST_STEPS:
        raise ProblemError("too_large", too_long, "last")
    document = document_of(scenario)
    try:
        read_bounded(document)
    except FieldError as fault:
        raise ProblemError("too_large", fault.sentence, "last") from None
    return Stretch(document, yaml_text(document), names_in(seat))
