"""Reading a round's past from its journal. Nothing here asks the worker, so the live market is not disturbed."""

import threading
from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import msgspec
from django.utils.translation import gettext as _

from exchange_sim.engine.matching_engine import MatchingEngine
from exchange_sim.engine.playback import Playback
from exchange_sim.engine.snapshot import Snapshot, restore
from exchange_sim.teaching.acts import Played
from exchange_sim.teaching.timeline import Timeline
from exchange_sim.worker.journal import FORMAT
from exchange_sim.worker.live_market import decode_command, decode_events

from ..problems import ProblemError
from ..storage import DatabaseJournal

KEPT = 8
PAGE = 5_000


class _Exchange(msgspec.Struct):
    engine: Snapshot = msgspec.field(name="market")


class _Classroom(msgspec.Struct):
    exchange: _Exchange


class _Saved(msgspec.Struct):
    """Only the books of a checkpoint. Skipping its accounts and order records makes a seek quicker."""

    classroom: _Classroom


_decode_saved = msgspec.json.Decoder(_Saved).decode


@dataclass
class _Kept:
    lock: threading.Lock = field(default_factory=threading.Lock)
    timeline: Timeline | None = None


_lock = threading.Lock()
_kept: OrderedDict[int, _Kept] = OrderedDict()


def _unreadable() -> ProblemError:
    return ProblemError("unreadable", _("This part of the market's history cannot be read."), status=409)


def entries(round_id: int, after: int, up_to: int) -> Iterator[tuple[int, Played]]:
    for entry in DatabaseJournal().entries_after(round_id, after, up_to):
        try:
            played = Played(decode_command(entry.command), entry.at, decode_events(entry.events))
        except msgspec.DecodeError:
            raise _unreadable() from None
        yield entry.sequence, played


def _checkpoint(round_id: int, up_to: int) -> tuple[MatchingEngine, int]:
    checkpoint = DatabaseJournal().latest_checkpoint(round_id, up_to)
    if checkpoint is None or checkpoint.format > FORMAT:
        raise _unreadable()
    try:
        return restore(_decode_saved(checkpoint.state).classroom.exchange.engine), checkpoint.sequence
    except msgspec.DecodeError:
        raise _unreadable() from None


def playback_after(round_id: int, sequence: int, *, keep_spent: bool = False) -> Playback:
    market, saved_at = _checkpoint(round_id, sequence)
    playback = Playback(market, keep_spent=keep_spent)
    for _sequence, played in entries(round_id, saved_at, sequence):
        playback.follow(*played)
    return playback


@contextmanager
def timeline_of(round_id: int) -> Iterator[Timeline]:
    """Built on first use, and then only brought up to date. Use it inside the block."""
    with _lock:
        kept = _kept.setdefault(round_id, _Kept())
        _kept.move_to_end(round_id)
        if len(_kept) > KEPT:
            _kept.popitem(last=False)
    with kept.lock:
        # Taken out while it changes, so that a failure leaves nothing half built.
        timeline, kept.timeline = kept.timeline or Timeline(*_checkpoint(round_id, 0)), None
        while page := list(entries(round_id, timeline.sequence, timeline.sequence + PAGE)):
            for sequence, played in page:
                timeline.add(sequence, played)
        kept.timeline = timeline
        yield timeline
