"""The corporate actions that restated a round's prices, read from the events in its journal."""

import datetime as dt
import math
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from exchange_sim.classroom.events import AnyEvent, Arranged, RoundEnded
from exchange_sim.classroom.timer import Timer
from exchange_sim.clearing.commands import CashMerger, ShareMerger
from exchange_sim.clearing.events import ActionTookEffect
from exchange_sim.engine.events import PriceAdjusted

from ..models import Round
from . import entries

_RELEVANT = entries.with_events("price_adjusted", "round_ended") | entries.containing("events", ['"pause"', '"resume"'])

MERGERS = (CashMerger, ShareMerger)

_lock = threading.Lock()


class Restatement(NamedTuple):
    sequence: int
    elapsed: int
    before: int
    after: int


@dataclass
class _Reading:
    """How far a journal has been read. Entries have the market's time, and `timer` turns it into the round's."""

    sequence: int = 0
    timer: Timer = field(default_factory=Timer)
    found: dict[str, list[Restatement]] = field(default_factory=dict)

    def follow(self, sequence: int, at: int, events: list[AnyEvent]) -> None:
        action = None
        for event in events:
            match event:
                case RoundEnded() | Arranged(action="pause") if not self.timer.paused:
                    self.timer.paused_at = at
                case Arranged(action="resume"):
                    self.timer.resume(at)
                case ActionTookEffect():
                    action = event.action
                # A merger moves the price to the deal's, which is a real gain or loss to a holder.
                case PriceAdjusted(symbol=symbol, before=before, after=after) if not isinstance(action, MERGERS):
                    if before != after and min(before, after) > 0:
                        restated = Restatement(sequence, self.timer.elapsed(at), before, after)
                        self.found.setdefault(symbol, []).append(restated)
        self.sequence = sequence


@lru_cache(maxsize=64)
def _reading(round_id: int, started: dt.datetime) -> _Reading:
    return _Reading()


def restatements(played: Round) -> dict[str, list[Restatement]]:
    """By symbol, oldest first. A results page asks every few seconds, so each entry is searched only once."""
    with _lock:
        reading = _reading(played.pk, played.started)
        last = entries.last_sequence(played.pk)
        for entry in entries.read(played.pk, reading.sequence, last, _RELEVANT):
            reading.follow(entry.sequence, entry.at, entry.events)
        reading.sequence = last
        return {symbol: list(found) for symbol, found in reading.found.items()}


def scale_at(actions: Sequence[Restatement], elapsed: int, price: int) -> Fraction:
    """The factor that restates a price of this moment for all the corporate actions since."""
    past = sum(one.elapsed < elapsed for one in actions)
    # A pause gives several actions and samples the same time. The nearest price shows which of them came first.
    if same := [one for one in actions if one.elapsed == elapsed]:
        steps = [one.before for one in same] + [same[-1].after]
        past += min(range(len(steps)), key=lambda step: abs(steps[step] - price))
    return math.prod((Fraction(one.after, one.before) for one in actions[past:]), start=Fraction(1))
