"""Drops from a running round the old stretches in which only bots did anything. It is for DEMO, which never ends.

Every entry that concerns a person or changes the market stays, with its trades and a snapshot from just before it.
So it can still be played back and explained.
"""

import re
import zlib
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain, pairwise
from typing import NamedTuple

from django.db.models import Max

from exchange_sim.engine.vocabulary import DEALER, MAKER
from exchange_sim.worker.journal import FORMAT
from exchange_sim.worker.live_market import LiveMarket, UnrecoverableError

from ..models import Checkpoint, Entry, Round, TradeRow
from . import entries, space
from .blocks import ROWS, blocks_of
from .snapshot_packing import pack_snapshots
from .tables import ENTRIES, SAMPLES, EntryRow

# These stay whole. They are about twenty minutes of DEMO's bots.
RECENT_ENTRIES = 10_000
# Fewer entries than this take less room than the snapshot that would have to follow them.
SHORTEST_GAP = 5
SAMPLES_A_SYMBOL = 512

_ROUTINE_ACTIONS = {"order", "amend", "cancel", "wait"}
_ROUTINE_EVENTS = {
    *("accepted", "booked", "amended", "cancelled", "rejected", "repriced", "triggered", "lifted", "trade"),
    *("delayed", "released", "line_moved", "batch_held"),
}
_ACTIONS, _EVENTS = re.compile(r'"action":"(\w+)"'), re.compile(r'"event":"(\w+)"')
_TRADES = re.compile(r'"event":"trade","number":(-?\d+)')
_PERSON = re.compile(rf'"(?:id|owner|other)":"(?!bot:|{MAKER}"|{DEALER}")')


class _Stretch(NamedTuple):
    """The entries that follow the entry `after`, up to and including `last`."""

    after: int
    last: int


def trim(round_id: int) -> None:
    """Each stretch between two snapshots is one short transaction, so this can stop at any point and be run again."""
    with suppress(Round.DoesNotExist, space.ChangedError):
        played, old = Round.objects.get(pk=round_id), entries.last_sequence(round_id) - RECENT_ENTRIES
        stored = played.checkpoints.filter(sequence__range=(_start(played), old)).order_by("sequence")
        saved = list(stored.values_list("sequence", flat=True))
        for after, last in pairwise(saved):
            _trim_stretch(played, _Stretch(after, last))
        if saved:
            pack_snapshots(played, saved[-1] - 1)
            _thin_samples(round_id)


def _start(played: Round) -> int:
    """What was packed, as it is when the market is archived for a while, is left alone."""
    snapshot = played.checkpoints.exclude(base=None).aggregate(last=Max("sequence", default=-1))["last"]
    packed: int = max([snapshot, *(block.last for block in blocks_of(ENTRIES, played.pk))])
    return max(played.trimmed_to, packed + 1)


def _trim_stretch(played: Round, whole: _Stretch) -> None:
    round_id = played.pk
    rows = ENTRIES.fetch("round_id = %s AND sequence > %s AND sequence <= %s ORDER BY sequence", round_id, *whole)
    kept = _joined([row.sequence for row in rows if not _is_routine(row)], whole.after)
    if (snapshots := _snapshots_before(round_id, whole, kept)) is None:
        # Without a later snapshot, they can only be played back from the stretch's own.
        kept, snapshots = [_Stretch(whole.after, kept[-1].last)], []
    edges = [whole.after, *chain(*kept), whole.last]
    gaps = [(after, last) for after, last in zip(edges[::2], edges[1::2], strict=True) if after < last]
    dropped = (row for row in rows if any(after < row.sequence <= last for after, last in gaps))
    # No index finds trades by their entry.
    numbers = [int(number) for row in dropped for number in _TRADES.findall(row.events)]
    with space.rewriting(played):
        if not Round.objects.filter(pk=round_id, trimmed_to__lte=whole.after).update(trimmed_to=whole.last):
            raise space.ChangedError
        for after, last in gaps:
            Entry.objects.filter(round_id=round_id, sequence__gt=after, sequence__lte=last).delete()
        for batch in space.in_batches(numbers, ROWS):
            TradeRow.objects.filter(round_id=round_id, number__in=batch).delete()
        if whole.after and not (kept and kept[0].after == whole.after):
            Checkpoint.objects.filter(round_id=round_id, sequence=whole.after).delete()
        Checkpoint.objects.bulk_create(snapshots)


def _is_routine(row: EntryRow) -> bool:
    """Quotes in a user's text are escaped in JSON, so only the keys themselves match."""
    actions, events = set(_ACTIONS.findall(row.command)), set(_EVENTS.findall(row.events))
    is_ordinary = bool(actions) and actions <= _ROUTINE_ACTIONS and events <= _ROUTINE_EVENTS
    return is_ordinary and not (row.key or _PERSON.search(row.command) or _PERSON.search(row.events))


def _joined(sequences: Sequence[int], saved_at: int) -> list[_Stretch]:
    """Stretches that cover these entries. One that is near the snapshot at `saved_at` starts there."""
    stretches = [_Stretch(saved_at, saved_at)]
    for sequence in sequences:
        if sequence - stretches[-1].last <= SHORTEST_GAP:
            stretches[-1] = stretches[-1]._replace(last=sequence)
        else:
            stretches.append(_Stretch(sequence - 1, sequence))
    return [one for one in stretches if one.last > one.after]


def _snapshots_before(round_id: int, whole: _Stretch, kept: list[_Stretch]) -> list[Checkpoint] | None:
    """None if the entries cannot be played, or are of an earlier format than a new snapshot would give them."""
    if not (places := [one.after for one in kept if one.after != whole.after]):
        return []
    try:
        live = LiveMarket.restored(entries.latest_checkpoint(round_id, whole.after))
        if live.outdated:
            return None
        for place in places:
            live.catch_up(entries.read_encoded(round_id, live.sequence, place))
            live.save()
    except UnrecoverableError:
        return None
    return [
        Checkpoint(round_id=round_id, sequence=one.sequence, format=FORMAT, state=zlib.compress(one.state, 1))
        for one in live.take_batch().checkpoints
    ]


def _thin_samples(round_id: int) -> None:
    """Keeps the first sample in each span of time. The spans double as the round grows, so they stay few."""
    rows = SAMPLES.fetch("round_id = %s ORDER BY id", round_id)
    span = 2 ** (max((row.elapsed for row in rows), default=0) // SAMPLES_A_SYMBOL).bit_length()
    kept = set({(row.symbol, row.elapsed // span): row.id for row in reversed(rows)}.values())
    for ids in space.in_batches([row.id for row in rows[:-1] if row.id not in kept], ROWS):
        with space.short_write():
            space.delete(SAMPLES.name, ids)
