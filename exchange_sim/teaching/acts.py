"""An act is one command, drawn before it and after each of its fills."""

import datetime as dt
from collections.abc import Container, Sequence
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from ..clearing.commands import AdjustmentRules
from ..clearing.exchange import Exchange
from ..engine import allocation
from ..engine.commands import Timed
from ..engine.matching_engine import MatchingEngine
from ..engine.playback import Playback
from ..engine.rules import RuleSet
from ..engine.trades import Trade
from ..engine.vocabulary import Rule
from ..language import say
from ..views.books import SymbolView, has_secret_odd_part, symbol_view
from ..views.header import VenueView, venue_view
from ..views.rulebooks import Rulebooks
from .narration import Audience, Line
from .sight import EVERY_SYMBOL, limits_are_public, watch

# Later fills of one command share its last frame.
MOST_FRAMES = 30
MOST_LINES = 400
STEP_RULES = {
    "same_member_first": Rule.BROKER_PRIORITY,
    "participation": Rule.PARTICIPATION,
    "oldest_first": Rule.TIME,
    "pro_rata": Rule.PRO_RATA,
    "reserves": Rule.RESERVE,
    "dark_orders": Rule.DARK,
    "guarantee": Rule.MGF,
}


class Played(NamedTuple):
    """A command, the time when it was over, and its events."""

    command: Timed
    at: int
    events: Sequence[object]


class Frame(Struct, frozen=True):
    """`told` is how many of the act's lines have happened. `mine` are the audience's own places."""

    view: SymbolView
    told: int
    mine: list[int]


class Act(Struct, frozen=True):
    """`allocation` is each venue's order of allocation at one price."""

    title: str
    at: int
    date: dt.date
    time: int
    venues: list[VenueView]
    allocation: dict[str, list[Rule]]
    lines: list[Line]
    frames: list[Frame]


def view_of(engine: MatchingEngine, symbol: str, *, xray: bool, withheld: Container[str] = ()) -> SymbolView:
    """A market that is played back has no accounts, so it shows no inventory."""
    return replace(symbol_view(Exchange(engine), symbol, xray=xray, withheld=withheld), roles=[])


def order_of_allocation(rules: RuleSet) -> list[Rule]:
    return [STEP_RULES[step.__name__] for step in allocation.steps(rules, bypass=False)]


def stage(
    playback: Playback,
    played: Played,
    symbol: str,
    audience: Audience,
    focus: int | None = None,
    adjustment_rules: AdjustmentRules = "cdcc-2007",
) -> Act:
    """Plays the command. The trade numbered `focus` gets a frame of its own, however late it comes.

    `adjustment_rules` are those in force before it: a market that is played back has no clearing house to ask.
    """
    engine = playback.engine
    in_force = Rulebooks(engine, adjustment_rules)
    lines: list[Line] = []
    frames = [_frame(engine, symbol, audience, 0)] if symbol in engine.listings else []
    # An opening can fill these before the public has seen them, so they stay out of sight until it is over.
    secret = {order.id for order in engine.orders.values() if has_secret_odd_part(order)}
    playback.begin(played.command, played.at)
    latest: Trade | None = None
    for event in played.events:
        if isinstance(event, Trade) and event.symbol == symbol and audience.knows(event):
            if latest and (len(frames) < MOST_FRAMES or latest.number == focus):
                # Half an auction would have an opening price of its own, and give limits away.
                settled = limits_are_public(engine.book(symbol, event.venue))
                told = len(lines)
                drawn = _frame(engine, symbol, audience, told, secret) if settled else frames[-1]
                frames.append(replace(drawn, told=told))
            latest = event
        rulebook, sighting = in_force.follow(event, played.command), watch(playback, event)
        wanted = len(lines) < MOST_LINES or (isinstance(event, Trade) and event.number == focus)
        if wanted and sighting.symbol in (symbol, EVERY_SYMBOL, None):
            time = engine.clock.time_at(event.at if isinstance(event, Trade) else played.at)
            if line := audience.line(event, sighting, time, rulebook):
                lines.append(line)
    if len(lines) >= MOST_LINES:
        lines.append(Line("session", say("Only the first {most} events of a command are listed.", most=MOST_LINES)))
    frames.append(_frame(engine, symbol, audience, len(lines)))
    return Act(
        title="",
        at=played.at,
        date=engine.date,
        time=engine.clock.time_at(played.at),
        venues=[venue_view(name, rules) for name, rules in engine.venues.items()],
        allocation={name: order_of_allocation(rules) for name, rules in engine.venues.items()},
        lines=lines,
        frames=frames,
    )


def _frame(engine: MatchingEngine, symbol: str, audience: Audience, told: int, withheld: Container[str] = ()) -> Frame:
    mine = []
    for order in () if audience.xray else engine.orders.values():
        if audience.owns(order.id):
            odd_lots = order.book.odd_lots[order.sign]
            mine += ([order.stamp] if order.level else []) + ([odd_lots.stamp(order)] if order in odd_lots else [])
    return Frame(view_of(engine, symbol, xray=audience.xray, withheld=withheld), told, mine)
