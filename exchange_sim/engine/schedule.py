"""What the clock does to a market that follows its schedule (Alpha 5.2)."""

from __future__ import annotations

import datetime as dt
from contextlib import suppress
from typing import TYPE_CHECKING

from . import sessions
from .clock import Bell, Clock
from .commands import Schedule
from .events import ClockSet
from .phases import Phase
from .vocabulary import RefusalError

if TYPE_CHECKING:
    from .matching_engine import MatchingEngine


def set_schedule(engine: MatchingEngine, command: Schedule) -> None:
    """A market that follows its schedule goes at once to the phase that the clock is set to."""
    was, clock = engine.clock.phase_at(engine.now), engine.clock.set(command, engine.now)
    _set_clock(engine, clock)
    phase = clock.phase_at(engine.now)
    if phase and (phase != was or command.time is not None):
        _go_to(engine, phase)


def ring(engine: MatchingEngine, bell: Bell, time: int) -> None:
    _set_clock(engine, engine.clock.showing(time, engine.now))
    if bell != "next_day":
        _go_to(engine, Phase.CONTINUOUS if bell == "open" else Phase.CLOSED)
        return
    # The clock moves on even if no day is left in the calendar, or this bell would ring for ever.
    _set_clock(engine, engine.clock.showing(engine.clock.pre_open, engine.now))
    with suppress(RefusalError):
        next_day(engine, None)


def next_day(engine: MatchingEngine, date: dt.date | None) -> None:
    sessions.next_day(engine.shared, engine.listings.values(), date)
    _set_clock(engine, engine.clock.showing(engine.clock.pre_open, engine.now))


def _go_to(engine: MatchingEngine, phase: Phase) -> None:
    """The clock leaves alone what the instructor has already done by hand, a halt included."""
    books = engine.books()
    with suppress(RefusalError):
        if phase.is_closed:
            sessions.close(books)
        elif phase.matches:
            sessions.open_trading([book for book in books if not book.halted], force=False)
        elif books and all(book.phase.is_closed for book in books):
            sessions.next_day(engine.shared, engine.listings.values(), None)
        else:
            sessions.return_to_pre_open(books)


def _set_clock(engine: MatchingEngine, clock: Clock) -> None:
    if clock != engine.clock:
        engine.clock = clock
        engine.shared.events.append(ClockSet(clock))
