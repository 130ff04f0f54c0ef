"""Compressed blocks of a table's rows, in which a finished round is kept.

Rows move into blocks oldest first, and stay there. So a reader asks the table first and the blocks second, and
misses nothing even while a round is being packed.
"""

import bz2
import hashlib
import zlib
from collections.abc import Collection, Iterator
from functools import cache, lru_cache
from typing import Any, NamedTuple

import msgspec
from django.utils.translation import gettext as _

from .. import models
from ..core.problems import ProblemError
from .tables import ENTRIES, Row, Table, fetch

ROWS = 400
LAST_PLACE = 2**63 - 1


class UnreadableError(ProblemError):
    def __init__(self) -> None:
        super().__init__("unreadable", _("This part of the market's history cannot be read."), status=409)


class Block(NamedTuple):
    """`first` and `last` are the places of its first and last rows. With its `digest`, it can key a cache."""

    id: int
    first: int
    last: int
    digest: str


def blocks_of(table: Table[Any], round_id: int, after: int = 0, up_to: int = LAST_PLACE) -> list[Block]:
    """Oldest first: those that hold a row in this range of places."""
    query = 'SELECT id, "first", "last", digest FROM exchange_block WHERE round_id = %s AND "table" = %s'
    found = fetch(f'{query} AND "last" > %s AND "first" <= %s ORDER BY "last"', round_id, table.name, after, up_to)
    return list(map(Block._make, found))


def new_block(table: Table[Row], round_id: int, rows: list[Row]) -> models.Block:
    plain = msgspec.msgpack.encode(rows)
    # bzip2 is smaller, but a rewind reads entries at every step, and zlib is several times quicker to read.
    data = zlib.compress(plain, 9) if table is ENTRIES else bz2.compress(plain)
    digest = hashlib.blake2b(data, digest_size=8).hexdigest()
    return models.Block(
        round_id=round_id, table=table.name, first=rows[0][0], last=rows[-1][0], digest=digest, data=data
    )


def rows_in(table: Table[Row], block: Block) -> list[Row]:
    """The list is cached, so never change it."""
    return (_recent_entries if table is ENTRIES else _recent_rows)(table, block)


def holding(table: Table[Any], blocks: list[Block], values: Collection[object]) -> Iterator[Block]:
    """The blocks that have one of these values in the table's unique column."""
    return (block for block in blocks if not _unique_values(table, block).isdisjoint(values))


def _read(table: Table[Any], block: Block) -> list[Any]:
    try:
        [(data,)] = fetch("SELECT data FROM exchange_block WHERE id = %s", block.id)
        return _decoder(table).decode(zlib.decompress(data) if table is ENTRIES else bz2.decompress(data))
    except (ValueError, OSError, zlib.error, msgspec.DecodeError):
        raise UnreadableError from None


# A whole class reads its orders and trades again and again when a round ends. Entries are read in passing.
_recent_rows = lru_cache(maxsize=256)(_read)
_recent_entries = lru_cache(maxsize=8)(_read)


@lru_cache(maxsize=1_024)
def _unique_values(table: Table[Any], block: Block) -> frozenset[object]:
    position = table.position(table.unique)
    return frozenset(row[position] for row in rows_in(table, block))


@cache
def _decoder(table: Table[Any]) -> msgspec.msgpack.Decoder[list[Any]]:
    return msgspec.msgpack.Decoder(list[table.row])  # type: ignore[name-defined]
