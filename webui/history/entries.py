"""The one reader of a round's stored entries."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import msgspec
from django.db import connection
from django.db.models import F, OuterRef, Subquery

from exchange_sim.classroom.commands import AnyCommand
from exchange_sim.classroom.events import AnyEvent
from exchange_sim.worker.journal import Entry
from exchange_sim.worker.live_market import decode_command, decode_events

from .. import models
from .blocks import LAST_PLACE, blocks_of, rows_in
from .blocks import UnreadableError as UnreadableError
from .snapshots import latest
from .tables import ENTRIES, EntryRow, fetch

latest_checkpoint = latest


class PastEntry:
    """Decodes its command and its events when they are first used, and raises `UnreadableError` if it cannot."""

    def __init__(self, entry: Entry) -> None:
        self.sequence, self.at, self._entry = entry.sequence, entry.at, entry

    @cached_property
    def command(self) -> AnyCommand:
        try:
            command: AnyCommand = decode_command(self._entry.command)
        except msgspec.DecodeError:
            raise UnreadableError from None
        return command

    @cached_property
    def events(self) -> list[AnyEvent]:
        try:
            return decode_events(self._entry.events)
        except msgspec.DecodeError:
            raise UnreadableError from None


@dataclass(frozen=True)
class Matching:
    """Chooses the entries whose command starts with one of `starts`, or that have one of the texts in a column."""

    starts: tuple[str, ...] = ()
    command: tuple[str, ...] = ()
    events: tuple[str, ...] = ()

    def __or__(self, other: "Matching") -> "Matching":
        return Matching(self.starts + other.starts, self.command + other.command, self.events + other.events)

    def where(self) -> tuple[str, list[str]]:
        columns = ["command"] * len(self.starts + self.command) + ["events"] * len(self.events)
        tests, plain = [f"{column} LIKE %s ESCAPE '\\'" for column in columns], connection.ops.prep_for_like_query
        patterns = [f"{plain(text)}%" for text in self.starts]
        patterns += [f"%{plain(text)}%" for text in self.command + self.events]
        return f"({' OR '.join(tests) or '1 = 0'})", patterns

    def among(self, rows: list[EntryRow]) -> list[EntryRow]:
        command, events = (re.compile("|".join(map(re.escape, texts))).search for texts in (self.command, self.events))
        return [
            row
            for row in rows
            if row.command.startswith(self.starts)
            or (self.command and command(row.command))
            or (self.events and events(row.events))
        ]


def with_events(*names: str) -> Matching:
    """Quotes in a user's text are escaped in JSON, so only the events themselves match."""
    return containing("events", [f'"event":"{name}"' for name in names])


def with_actions(*names: str) -> Matching:
    return Matching(starts=tuple(f'{{"action":"{name}"' for name in names))


def containing(column: str, texts: Collection[str]) -> Matching:
    return Matching(**{column: tuple(texts)})


def read(
    round_id: int, after: int = 0, up_to: int | None = None, matching: Matching | None = None, limit: int = LAST_PLACE
) -> list[PastEntry]:
    """Oldest first. `matching` is made of `with_events` and `with_actions`, joined by `|`."""
    return [PastEntry(entry) for entry in read_encoded(round_id, after, up_to, matching, limit)]


def read_encoded(
    round_id: int, after: int = 0, up_to: int | None = None, matching: Matching | None = None, limit: int = LAST_PLACE
) -> list[Entry]:
    up_to = LAST_PLACE if up_to is None else up_to
    where, patterns = matching.where() if matching else ("1 = 1", [])
    query = "SELECT sequence, at, command, events FROM exchange_entry WHERE round_id = %s"
    query += f" AND sequence > %s AND sequence <= %s AND {where} ORDER BY sequence LIMIT %s"
    rows = fetch(query, round_id, after, up_to, *patterns, limit)
    # The last entry is never packed, so a reader that only keeps up with a round needs no second query.
    is_whole = rows[0][0] == after + 1 if rows else up_to == LAST_PLACE and not matching
    if not is_whole and (blocks := blocks_of(ENTRIES, round_id, after, up_to)):
        packed: list[EntryRow] = []
        for block in blocks:
            if len(packed) < limit:
                inside = [row for row in rows_in(ENTRIES, block) if after < row.sequence <= up_to]
                packed += matching.among(inside) if matching else inside
        rows = [*packed, *(row for row in rows if row[0] > blocks[-1].last)][:limit]
    return [Entry(row[0], row[1], row[2].encode(), row[3].encode()) for row in rows]


def last_sequence(round_id: int) -> int:
    return fetch("SELECT MAX(sequence) FROM exchange_entry WHERE round_id = %s", round_id)[0][0] or 0


def last_sequence_and_edits(round_id: int) -> tuple[int, int]:
    """An edit is the erasure of a student from the journal. What was read before one must be read again."""
    query = "SELECT MAX(sequence), (SELECT edits FROM exchange_round WHERE id = %s) FROM exchange_entry"
    [(last, edits)] = fetch(f"{query} WHERE round_id = %s", round_id, round_id)
    return last or 0, edits or 0


def unpacked_rounds() -> list[tuple[models.Round, int]]:
    """The rounds that have had entries since they were last packed, if ever, each with its last."""
    newest = models.Entry.objects.filter(round=OuterRef("pk")).order_by("-sequence").values("sequence")[:1]
    rounds = models.Round.objects.annotate(last=Subquery(newest)).filter(last__gt=F("packed_to"))
    return [(played, played.last) for played in rounds.order_by("pk")]
