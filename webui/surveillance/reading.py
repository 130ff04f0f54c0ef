"""Feeds a round's journal to its monitor. A process reads each entry once, and the worker pays nothing."""

import datetime as dt
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache

from django.utils.translation import gettext as _

from exchange_sim.classroom.accounts import trader_account
from exchange_sim.surveillance import Monitor

from .. import jobs
from ..history import entries
from ..models import Round

ENTRIES_AT_ONCE = 5_000
# A market that has run for days is read over several requests.
MOST_SECONDS = 5


class Reading:
    """It is `complete` if the monitor has had the whole journal."""

    def __init__(self, merged: dict[str, str]) -> None:
        self.merged, self.monitor = merged, Monitor(merged)
        self.sequence, self.complete = 0, False

    def catch_up(self, played: Round) -> None:
        last, deadline = entries.last_sequence(played.pk), time.monotonic() + MOST_SECONDS
        while self.sequence < last:
            jobs.report(_("Reading the round's history…"), self.sequence, last)
            page = entries.read(played.pk, self.sequence, last, limit=ENTRIES_AT_ONCE)
            for entry in page:
                if entry.sequence > self.sequence + 1:
                    self.monitor.skip()
                self.sequence = entry.sequence
                # A damaged entry must not hide the rest of the round's alerts.
                with suppress(entries.UnreadableError):
                    self.monitor.follow(entry.command, entry.events, entry.sequence)
            if not page or time.monotonic() > deadline:
                break
        self.complete = self.sequence >= last
        if self.complete and played.pk != played.market.round_id:
            self.monitor.finish()


class _Kept:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.reading: Reading | None = None


_lock = threading.Lock()


@lru_cache(maxsize=16)
def _kept(round_id: int, started: dt.datetime) -> _Kept:
    return _Kept()


@contextmanager
def reading_of(played: Round) -> Iterator[Reading]:
    """It is cached, so use it only in the block. Merging two seats makes it start again, with them as one trader."""
    seats = played.market.traders.exclude(merged_into=None).values_list("pk", "merged_into")
    merged = {trader_account(seat): trader_account(into) for seat, into in seats}
    with _lock:
        kept = _kept(played.pk, played.started)
    with kept.lock:
        # Taken out while it changes, so that a failure leaves nothing half read.
        reading, kept.reading = kept.reading, None
        if reading is None or reading.merged != merged:
            reading = Reading(merged)
        reading.catch_up(played)
        kept.reading = reading
        yield reading
