"""A round's state, now or in the past, rebuilt from its journal without asking the worker."""

import threading
from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager

from exchange_sim.classroom.classroom import Classroom
from exchange_sim.worker.live_market import CHECKPOINT_EVERY, LiveMarket, UnrecoverableError
from exchange_sim.worker.messages import Trouble

from ..core.problems import trouble
from . import entries
from .storage import DatabaseJournal

KEPT = 8

_lock = threading.Lock()
_kept: OrderedDict[int, LiveMarket] = OrderedDict()


@contextmanager
def as_it_stands(round_id: int) -> Iterator[LiveMarket]:
    """The market after every acknowledged command. It is cached, so never change it or use it outside the block."""
    journal = DatabaseJournal()
    with _lock:
        live = _kept.pop(round_id, None)
        try:
            if live and not entries.exists(round_id, live.sequence + CHECKPOINT_EVERY):
                live.catch_up(journal.entries_after(round_id, live.sequence))
            else:
                live = LiveMarket.recovered(journal, round_id)
        except UnrecoverableError as error:
            raise trouble(Trouble(str(error))) from error
        _kept[round_id] = live
        if len(_kept) > KEPT:
            _kept.popitem(last=False)
        yield live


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
