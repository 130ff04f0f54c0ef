"""Keeps the database small: packs rounds that are over, trims DEMO, and removes deleted rounds."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from django.db import OperationalError

from exchange_sim.worker.live_market import CHECKPOINT_EVERY

from .. import jobs
from ..history import blocks, deleting, entries, packing, space, trimming
from ..models import Market, Round
from . import demo

log = logging.getLogger(__name__)

EVERY_SECONDS = 3
# Room that something else has freed, such as a deleted market, goes back to the disk once it is about a megabyte.
FREE_PAGES_KEPT = 256

_ENDINGS = entries.with_events("round_ended")

Task = tuple[Callable[[int], None], int]


@dataclass
class Housekeeper:
    """It remembers, by round, the last entry at its previous look, and how far it has searched for the round's end."""

    seen: dict[int, int] = field(default_factory=dict)
    searched: dict[int, int] = field(default_factory=dict)
    trimmed_at: int = 0
    failed: set[Task] = field(default_factory=set)

    def tidy(self) -> None:
        worked = False
        for task in (task for task in self._tasks() if task not in self.failed):
            worked = True
            try:
                jobs.run(*task)
            except (jobs.JobError, OperationalError):
                raise
            except Exception:
                # One round that cannot be tidied must not keep the others waiting, or fill the log.
                log.exception("Round %s is left as it is until the server restarts", task[1])
                self.failed.add(task)
        if worked or space.free_pages() > FREE_PAGES_KEPT:
            jobs.run(space.shrink)

    def _tasks(self) -> Iterator[Task]:
        for round_id in deleting.waiting():
            yield deleting.remove, round_id
        endless = Market.objects.filter(code=demo.CODE, archived=False).values_list("round", flat=True).first()
        earlier, self.seen = self.seen, {}
        for played, last in entries.unpacked_rounds():
            self.seen[played.pk] = last
            if played.pk == endless:
                if self._is_due_for_trimming(last):
                    yield trimming.trim, played.pk
                    self.trimmed_at = last
            # A worker may write for a moment after the end, so a round must also have been still since the last look.
            elif earlier.get(played.pk) == last and self._is_over(played, last):
                yield packing.pack, played.pk

    def _is_due_for_trimming(self, last: int) -> bool:
        """In a new round, `last` is lower than it was at the latest trimming."""
        return last > trimming.RECENT_ENTRIES and abs(last - self.trimmed_at) >= CHECKPOINT_EVERY

    def _is_over(self, played: Round, last: int) -> bool:
        if played.finished:
            return True
        # Latecomers and corrections add a few entries to a round that has ended.
        if played.packed_to:
            return last - played.packed_to >= blocks.ROWS
        searched = self.searched.get(played.pk, 0)
        if searched < last and entries.read_encoded(played.pk, searched, last, _ENDINGS, limit=1):
            return True
        self.searched[played.pk] = last
        return False


_housekeeper = Housekeeper()


@jobs.chore(seconds=EVERY_SECONDS)
def tidy() -> None:
    _housekeeper.tidy()
