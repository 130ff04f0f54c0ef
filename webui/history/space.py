"""Writing in the background without holding up live markets, and giving SQLite's free pages back to the disk."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.db import connection, transaction

from ..models import Round
from .tables import fetch, marks

# A worker that finds the write lock taken sleeps for a few milliseconds, and must find it free when it wakes.
REST_FOR_EACH_SECOND_HELD = 2
PAGES_AT_ONCE = 256
INCREMENTAL = 2
TRIES, SECONDS_BETWEEN_TRIES = 20, 0.1


@contextmanager
def short_write() -> Iterator[None]:
    """One of many small transactions. Work everything out first, and only write in here."""
    with _giving_way(), transaction.atomic():
        yield


class ChangedError(Exception):
    """The round has changed since it was read, so nothing was written."""


@contextmanager
def rewriting(played: Round) -> Iterator[None]:
    """A short write of what was read from a round's journal after `played` was loaded."""
    with short_write():
        # An update, since on PostgreSQL that also waits for an erasure that is under way.
        if not Round.objects.filter(pk=played.pk, edits=played.edits).update(edits=played.edits):
            raise ChangedError
        yield


def delete(table: str, ids: Sequence[int]) -> int:
    """Returns how many rows there were."""
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM exchange_{table} WHERE id IN {marks(len(ids))}", ids)
        return int(cursor.rowcount)


def in_batches(ids: Sequence[int], size: int) -> Iterator[Sequence[int]]:
    return (ids[start : start + size] for start in range(0, len(ids), size))


def allow_shrinking() -> None:
    """A SQLite file can shrink in small steps only once it has been rewritten for that. Do it before serving."""
    if _is_sqlite_file() and _pragma("auto_vacuum") != INCREMENTAL:
        _pragma("auto_vacuum = INCREMENTAL")
        fetch("VACUUM")
        _empty_the_log()


def free_pages() -> int:
    """Those that `shrink` could give back. PostgreSQL looks after its own."""
    return _pragma("freelist_count") if _is_sqlite_file() and _pragma("auto_vacuum") == INCREMENTAL else 0


def shrink() -> None:
    while free_pages():
        with _giving_way():
            # As a plain statement it would stop after one page.
            connection.connection.executescript(f"PRAGMA incremental_vacuum({PAGES_AT_ONCE})")
    if _is_sqlite_file():
        _empty_the_log()


@contextmanager
def _giving_way() -> Iterator[None]:
    if not _is_sqlite_file():
        yield
        return
    # The lock is not held while the disk catches up. A power cut may undo this write, but only as a whole.
    _pragma("synchronous = NORMAL")
    began = time.monotonic()
    try:
        with connection.wrap_database_errors:
            yield
    finally:
        held = time.monotonic() - began
        _pragma("synchronous = FULL")
    # Otherwise the worker's next commit would be the one to copy these pages from the log into the file.
    _pragma("wal_checkpoint(PASSIVE)")
    time.sleep(held * REST_FOR_EACH_SECOND_HELD)


def _empty_the_log() -> None:
    """A try gives up at once if anyone is reading or writing, since writers would have to wait with it."""
    patience = _pragma("busy_timeout")
    _pragma("busy_timeout = 0")
    try:
        for _ in range(TRIES):
            _pragma("wal_checkpoint(PASSIVE)")
            if not _pragma("wal_checkpoint(TRUNCATE)"):
                return
            time.sleep(SECONDS_BETWEEN_TRIES)
    finally:
        _pragma(f"busy_timeout = {patience}")


def _is_sqlite_file() -> bool:
    return connection.vendor == "sqlite" and not connection.is_in_memory_db()  # type: ignore[attr-defined]


def _pragma(text: str) -> Any:
    rows = fetch(f"PRAGMA {text}")
    return rows[0][0] if rows else None
