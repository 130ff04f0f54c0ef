"""The one reader of a round's stored entries and snapshots."""

import zlib
from collections.abc import Collection
from functools import cached_property

import msgspec
from django.db.models import Max, Q
from django.utils.translation import gettext as _

from exchange_sim.classroom.commands import AnyCommand
from exchange_sim.classroom.events import AnyEvent
from exchange_sim.worker.journal import Checkpoint, Entry
from exchange_sim.worker.live_market import decode_command, decode_events

from .. import models
from ..core.problems import ProblemError


class UnreadableError(ProblemError):
    def __init__(self) -> None:
        super().__init__("unreadable", _("This part of the market's history cannot be read."), status=409)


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


def read(round_id: int, after: int = 0, up_to: int | None = None, matching: Q | None = None) -> list[PastEntry]:
    """Oldest first. `matching` is made of `with_events` and `with_actions`, joined by `|`."""
    return [PastEntry(entry) for entry in read_encoded(round_id, after, up_to, matching)]


def read_encoded(round_id: int, after: int = 0, up_to: int | None = None, matching: Q | None = None) -> list[Entry]:
    rows = models.Entry.objects.filter(matching or Q(), round_id=round_id, sequence__gt=after).order_by("sequence")
    if up_to is not None:
        rows = rows.filter(sequence__lte=up_to)
    columns = rows.values_list("sequence", "at", "command", "events")
    return [Entry(sequence, at, command.encode(), events.encode()) for sequence, at, command, events in columns]


def with_events(*names: str) -> Q:
    """Quotes in a user's text are escaped in JSON, so only the events themselves match."""
    return containing("events", [f'"event":"{name}"' for name in names])


def with_actions(*names: str) -> Q:
    return Q(*(Q(command__startswith=f'{{"action":"{name}"') for name in names), _connector=Q.OR)


def containing(column: str, texts: Collection[str]) -> Q:
    return Q(*(Q(**{f"{column}__contains": text}) for text in texts), _connector=Q.OR)


def last_sequence(round_id: int) -> int:
    return models.Entry.objects.filter(round_id=round_id).aggregate(last=Max("sequence"))["last"] or 0


def exists(round_id: int, sequence: int) -> bool:
    return models.Entry.objects.filter(round_id=round_id, sequence=sequence).exists()


def latest_checkpoint(round_id: int, up_to: int | None = None) -> Checkpoint | None:
    """None if there is no snapshot, or if the latest one is damaged."""
    rows = models.Checkpoint.objects.filter(round_id=round_id).order_by("-sequence")
    row = (rows if up_to is None else rows.filter(sequence__lte=up_to)).first()
    if row is None:
        return None
    try:
        return Checkpoint(row.sequence, row.format, zlib.decompress(row.state))
    except zlib.error:
        return None
