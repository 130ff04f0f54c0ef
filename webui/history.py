"""A round as its journal has it, for pages that read a whole market. It asks nothing of the worker."""

import threading
from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager

from exchange_sim.worker.live_market import CHECKPOINT_EVERY, LiveMarket, UnrecoverableError
from exchange_sim.worker.messages import Trouble

from .live.replies import trouble
from .models import Entry
from .storage import DatabaseJournal

KEPT = 8

_lock = threading.Lock()
_kept: OrderedDict[int, LiveMarket] = OrderedDict()


@contextmanager
def as_it_stands(round_id: int) -> Iterator[LiveMarket]:
    """Holds all that was acknowledged. Only read it, and only inside the block: it is kept for the next call."""
    journal = DatabaseJournal()
    with _lock:
        live = _kept.pop(round_id, None)
        try:
            if live and not Entry.objects.filter(round_id=round_id, sequence=live.sequence + CHECKPOINT_EVERY).exists():
                live.catch_up(journal.entries_after(round_id, live.sequence))
            else:
                live = LiveMarket.recovered(journal, round_id)
        except UnrecoverableError as error:
            raise trouble(Trouble(str(error))) from error
        _kept[round_id] = live
        if len(_kept) > KEPT:
            _kept.popitem(last=False)
        yield live
