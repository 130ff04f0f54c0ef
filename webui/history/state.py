"""A round's state, now or in the past, rebuilt from its journal without asking the worker."""

import random
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from exchange_sim.classroom.classroom import Classroom
from exchange_sim.worker.live_market import CHECKPOINT_EVERY, LiveMarket, UnrecoverableError
from exchange_sim.worker.messages import Trouble

from ..core.problems import trouble
from . import entries
from .storage import DatabaseJournal

# Memory is counted in open orders, of about 2 kB each. An account counts as one, and a market's other parts as 100.
MOST_ORDERS = 100_000
EMPTY_MARKET = 100
UNUSED_SECONDS = 600


@dataclass
class _Kept:
    lock: threading.Lock = field(default_factory=threading.Lock)
    live: LiveMarket | None = None
    edits: int = 0
    # Its size when room was last made for it.
    counted: int = 0
    used_at: float = field(default_factory=time.monotonic)


_kept: dict[int, _Kept] = {}


@contextmanager
def as_it_stands(round_id: int) -> Iterator[LiveMarket]:
    """The market after every acknowledged command. It is cached, so never change it or use it outside the block.

    Only those who read the same round wait for each other.
    """
    journal, kept = DatabaseJournal(), _kept.setdefault(round_id, _Kept())
    with kept.lock:
        # A market that fails halfway through catching up is not kept.
        live, kept.live = kept.live, None
        last, edits = entries.last_sequence_and_edits(round_id)
        try:
            if live and edits == kept.edits and last < live.sequence + CHECKPOINT_EVERY:
                live.catch_up(journal.entries_after(round_id, live.sequence))
            else:
                live = LiveMarket.recovered(journal, round_id)
        except UnrecoverableError as error:
            raise trouble(Trouble(str(error))) from error
        kept.live, kept.edits, kept.used_at = live, edits, time.monotonic()
        size = EMPTY_MARKET + len(live.engine.orders) + len(live.classroom.arrangements.enrolled)
        # The others are looked through only when this one is new or has grown, so their number adds nothing to a read.
        if size >= kept.counted + EMPTY_MARKET:
            kept.counted = size
            _make_room(round_id)
        yield live


def _make_room(spared: int) -> None:
    """Forgets markets at random. To forget the least recently used would miss every time when all are read in turn."""
    others, now = _kept.copy(), time.monotonic()
    total = sum(kept.counted for kept in others.values())
    others.pop(spared, None)
    shuffled = random.sample(list(others.items()), len(others))
    for round_id, kept in sorted(shuffled, key=lambda item: now < item[1].used_at + UNUSED_SECONDS):
        if total <= MOST_ORDERS and now < kept.used_at + UNUSED_SECONDS:
            return
        _kept.pop(round_id, None)
        total -= kept.counted


class PastStates:
    """Rebuilds a round as it was after chosen entries. Asking in order saves playing the same entries twice."""

    def __init__(self, round_id: int) -> None:
        self._round_id = round_id
        self._live: LiveMarket | None = None

    def after(self, sequence: int) -> Classroom | None:
        """None if that part of the journal cannot be played. The next call may change what this one returned."""
        live, self._live = self._live, None
        checkpoint = entries.latest_checkpoint(self._round_id, sequence)
        try:
            if not (live and checkpoint and live.saved_at == checkpoint.sequence and live.sequence <= sequence):
                live = LiveMarket.restored(checkpoint)
            live.catch_up(entries.read_encoded(self._round_id, live.sequence, sequence))
        except UnrecoverableError:
            return None
        self._live = live
        return live.classroom
