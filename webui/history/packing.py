"""Moves a round's rows into compressed blocks. Nothing is lost, and a packed round can still be traded on.

Each block takes the place of its rows in one short transaction, so this can stop at any point and be run again.
"""

from contextlib import suppress
from typing import Any

from ..models import Round
from . import blocks, entries, space
from .snapshot_packing import pack_snapshots
from .tables import TABLES, Table, fetch, marks


def pack(round_id: int) -> None:
    """It gives up if the round takes a command meanwhile, since that may have changed an order or a trade."""
    with suppress(Round.DoesNotExist, space.ChangedError):
        played, last = Round.objects.get(pk=round_id), entries.last_sequence(round_id)
        for table in TABLES:
            _pack_table(table, played, last)
        pack_snapshots(played, last)
        with space.rewriting(played):
            Round.objects.filter(pk=round_id).update(packed_to=last)


def _pack_table(table: Table[Any], played: Round, last: int) -> None:
    packed_to = max((block.last for block in blocks.blocks_of(table, played.pk)), default=0)
    query = f"SELECT id FROM exchange_{table.name} WHERE round_id = %s AND {table.place} > %s ORDER BY {table.place}"
    # The newest row stays. It shows how far the journal has come, and keeps a later row from getting a lower id.
    unpacked = [row_id for (row_id,) in fetch(query, played.pk, packed_to)][:-1]
    for ids in space.in_batches(unpacked, blocks.ROWS):
        if not (rows := table.fetch(f"id IN {marks(len(ids))} ORDER BY {table.place}", *ids)):
            raise space.ChangedError
        block = blocks.new_block(table, played.pk, rows)
        with space.rewriting(played):
            if space.delete(table.name, ids) != len(ids) or entries.last_sequence(played.pk) != last:
                raise space.ChangedError
            block.save()
