"""What a round's journal takes on the disk, and removing that of a deleted round."""

from django.db.models import Exists, OuterRef

from ..models import Entry, Round
from . import space
from .blocks import ROWS
from .tables import fetch

# By table: the columns that make a row's size, and the bytes that its other columns and its indexes take, as measured.
_SIZES = {
    "orderrow": (["record"], 110),
    "traderow": (["event"], 190),
    "samplerow": ([], 50),
    "checkpoint": (["state"], 500),
    "block": (["data"], 500),
    "entry": (["command", "events", "answer"], 170),
}
_LARGE_ROWS_AT_ONCE = 20


def bytes_of(round_id: int) -> int:
    """An estimate, since rounds share the database's pages."""
    total = 0
    for table, (columns, overhead) in _SIZES.items():
        size = " + ".join([*(f"LENGTH({column})" for column in columns), str(overhead)])
        total += fetch(f"SELECT SUM({size}) FROM exchange_{table} WHERE round_id = %s", round_id)[0][0] or 0
    return total


def waiting() -> list[int]:
    """The deleted rounds that still have a journal. Entries go last, so they show that."""
    has_entries = Exists(Entry.objects.filter(round=OuterRef("pk")))
    return list(Round.with_deleted.filter(has_entries, deleted=True).values_list("pk", flat=True))


def remove(round_id: int) -> None:
    """One transaction for the whole journal would hold up every live market."""
    for table in _SIZES:
        ids = [row_id for (row_id,) in fetch(f"SELECT id FROM exchange_{table} WHERE round_id = %s", round_id)]
        for batch in space.in_batches(ids, _LARGE_ROWS_AT_ONCE if table in ("checkpoint", "block") else ROWS):
            with space.short_write():
                space.delete(table, batch)
