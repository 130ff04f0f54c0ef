"""Takes personal data out of the text that people typed into a round: news, a pause's reason, and orders' names.

The same text changes alike in commands, events and snapshots, so the journal still plays. Nothing else ever changes it.
"""

import hashlib
import re
import zlib
from collections.abc import Callable, Collection, Iterator
from typing import Any

import msgspec
from django.db.models import Count, F, QuerySet
from django.utils.crypto import get_random_string

from exchange_sim.classroom.accounts import account_of, own_name, qualified

from .. import models
from ..models.bulk import plan_then_write
from . import entries, snapshots
from .blocks import blocks_of, new_block, rows_in
from .tables import ENTRIES, ORDERS, TRADES, Table

FREE_TEXT = ("headline", "body", "why")
STRING = r'(?:[^"\\]|\\.)*"'
# The columns that hold JSON.
COLUMNS: dict[Table[Any], tuple[str, ...]] = {ENTRIES: ("command", "events"), ORDERS: ("record",), TRADES: ("event",)}
MODELS: dict[Table[Any], Any] = {ENTRIES: models.Entry, ORDERS: models.OrderRow, TRADES: models.TradeRow}

# Rows, and the new values of their columns.
Update = tuple[QuerySet[Any], dict[str, Any]]


class Redaction:
    """`clean` rewrites free text. An order of these `accounts` gets a new name if its own name `is_personal`."""

    def __init__(
        self, accounts: Collection[str], clean: Callable[[str], str], is_personal: Callable[[str], bool]
    ) -> None:
        self._clean, self._is_personal, self._salt = clean, is_personal, get_random_string(16)
        self._prefixes = tuple(qualified(account, "") for account in accounts)
        keys, names = "|".join(FREE_TEXT), "|".join(map(re.escape, self._prefixes)) or "(?!)"
        # A quote inside a string has a backslash before it, so neither can match there.
        self._typed = re.compile(rf'(?<=[{{,])("(?:{keys})":)("{STRING})|(?<=[{{\[,:])"(?:{names}){STRING}')
        self._marks = [*(f'"{key}":"' for key in FREE_TEXT), *(f'"{prefix}' for prefix in self._prefixes)]

    def changes(self, round_id: int) -> bool:
        found = entries.read_encoded(round_id, matching=entries.containing("command", self._marks))
        return any(self.json(command := entry.command.decode()) != command for entry in found)

    def json(self, text: str) -> str:
        return self._typed.sub(self._replace, text)

    def order_id(self, order_id: str) -> str:
        if not (order_id.startswith(self._prefixes) and self._is_personal(own_name(order_id))):
            return order_id
        return qualified(account_of(order_id), hashlib.sha256(f"{self._salt}{order_id}".encode()).hexdigest()[:16])

    def _replace(self, match: re.Match[str]) -> str:
        key, old = match[1] or "", msgspec.json.decode(match[2] or match[0], type=str)
        new = self._clean(old) if key else self.order_id(old)
        return match[0] if new == old else key + msgspec.json.encode(new).decode()

    def columns(self, table: Table[Any], row: Any) -> dict[str, str]:
        """Those of the row that change."""
        new = {name: self.json(getattr(row, name)) for name in COLUMNS[table]}
        if all(text == getattr(row, name) for name, text in new.items()):
            return {}
        if table is ENTRIES:
            # The stored answer repeats the text, and only serves a sender who tries again.
            return new | {"key": "", "answer": ""}
        return new | ({"order_id": self.order_id(row.order_id)} if table is ORDERS else {})


def redact(round_id: int, redaction: Redaction) -> None:
    """No worker may hold the round, or its next snapshot would bring the text back."""
    played = models.Round.with_deleted.filter(pk=round_id)

    def write(updates: list[Update]) -> None:
        # This stops any packing that is under way, and has the round packed again.
        played.update(edits=F("edits") + 1, packed_to=0)
        for rows, columns in updates:
            rows.update(**columns)

    stored = [
        played.values_list("edits"),
        models.Entry.objects.filter(round_id=round_id).values("round").annotate(Count("id")).order_by(),
        models.Block.objects.filter(round_id=round_id).order_by("id").values_list("id"),
        models.Checkpoint.objects.filter(round_id=round_id).order_by("id").values_list("id", "base"),
    ]
    plan_then_write(played, stored, lambda: list(_updates(round_id, redaction)), write)


def _updates(round_id: int, redaction: Redaction) -> Iterator[Update]:
    for table in COLUMNS:
        for row in table.fetch("round_id = %s", round_id):
            if new := redaction.columns(table, row):
                yield MODELS[table].objects.filter(round_id=round_id, **{table.place: row[0]}), new
        for block in blocks_of(table, round_id):
            old = rows_in(table, block)
            if (rows := [row._replace(**redaction.columns(table, row)) for row in old]) != old:
                # In place, so that a reader who has listed the blocks still finds it.
                redacted = new_block(table, round_id, rows)
                yield models.Block.objects.filter(pk=block.id), {"data": redacted.data, "digest": redacted.digest}
    stored = models.Checkpoint.objects.filter(round_id=round_id)
    # A snapshot may be kept as its differences from the one before, so each becomes whole.
    for sequence in list(stored.values_list("sequence", flat=True)):
        if whole := snapshots.latest(round_id, sequence):
            state = zlib.compress(redaction.json(whole.state.decode()).encode())
            yield stored.filter(sequence=sequence), {"state": state, "base": None}
