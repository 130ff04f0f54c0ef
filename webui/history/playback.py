"""A round's books at any past moment, played back from stored events without asking the worker."""

import threading
from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import msgspec

from exchange_sim.engine.matching_engine import MatchingEngine
from exchange_sim.engine.playback import Playback
from exchange_sim.engine.snapshot import Snapshot, restore
from exchange_sim.teaching.acts import Played
from exchange_sim.teaching.timeline import Timeline
from exchange_sim.worker.journal import FORMAT

from . import entries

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


def played_entries(round_id: int, after: int, up_to: int) -> Iterator[tuple[int, Played]]:
    for entry in entries.read(round_id, after, up_to):
        yield entry.sequence, Played(entry.command, entry.at, entry.events)


def _checkpoint(round_id: int, up_to: int) -> tuple[MatchingEngine, int]:
    checkpoint = entries.latest_checkpoint(round_id, up_to)
    if checkpoint is None or checkpoint.format > FORMAT:
        raise entries.UnreadableError
    try:
        return restore(_decode_saved(checkpoint.state).classroom.exchange.engine), checkpoint.sequence
    except msgspec.DecodeError:
        raise entries.UnreadableError from None


def playback_after(round_id: int, sequence: int, *, keep_spent: bool = False) -> Playback:
    market, saved_at = _checkpoint(round_id, sequence)
    playback = Playback(market, keep_spent=keep_spent)
    for _sequence, played in played_entries(round_id, saved_at, sequence):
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
        while page := list(played_entries(round_id, timeline.sequence, timeline.sequence + PAGE)):
            for sequence, played in page:
                timeline.add(sequence, played)
        kept.timeline = timeline
        yield timeline
