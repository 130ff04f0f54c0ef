"""A round's books at any past moment, played back from stored events without asking the worker."""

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

from .. import jobs
from ..core.problems import ProblemError
from ..models import Round
from . import entries, snapshots

KEPT = 8
PAGE = 5_000

_decode_books = msgspec.json.Decoder(Snapshot).decode


@dataclass
class _Kept:
    lock: threading.Lock = field(default_factory=threading.Lock)
    timeline: Timeline | None = None
    trimmed_to: int = 0


_lock = threading.Lock()
_kept: OrderedDict[int, _Kept] = OrderedDict()


def played_entries(round_id: int, after: int, up_to: int) -> Iterator[tuple[int, Played]]:
    found = entries.read(round_id, after, up_to)
    if len(found) < up_to - after:
        why = _("DEMO keeps only what people did in this part of its past. Choose a later or a shorter part.")
        raise ProblemError("trimmed", why, status=409)
    return ((entry.sequence, Played(entry.command, entry.at, entry.events)) for entry in found)


def _checkpoint(round_id: int, up_to: int) -> tuple[MatchingEngine, int]:
    checkpoint = snapshots.latest(round_id, up_to, books_only=True)
    if checkpoint is None or checkpoint.format > FORMAT:
        raise entries.UnreadableError
    try:
        return restore(_decode_books(checkpoint.state)), checkpoint.sequence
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
        _forget_trimmed(round_id, timeline, kept)
        while page := entries.read(round_id, timeline.sequence, limit=PAGE):
            for entry in page:
                if entry.sequence > timeline.sequence + 1:
                    timeline.skip_to(playback_after(round_id, entry.sequence - 1))
                timeline.add(entry.sequence, Played(entry.command, entry.at, entry.events))
            if len(page) == PAGE:
                jobs.report(_("Reading the round's history…"), timeline.sequence, entries.last_sequence(round_id))
        kept.timeline = timeline
        yield timeline


def _forget_trimmed(round_id: int, timeline: Timeline, kept: _Kept) -> None:
    trimmed_to = Round.objects.filter(pk=round_id).values_list("trimmed_to", flat=True).first() or 0
    if (up_to := min(trimmed_to, timeline.sequence)) > kept.trimmed_to:
        left = {entry.sequence for entry in entries.read_encoded(round_id, kept.trimmed_to, up_to)}
        timeline.forget(kept.trimmed_to, up_to, left)
    kept.trimmed_to = trimmed_to
