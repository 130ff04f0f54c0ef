"""Reads a round's snapshots.

A packed one is in two parts: the books, which are all that a rewind needs, and the rest. Each part is either whole, or
holds its changes from the snapshot before.
"""

import bz2
import zlib
from collections.abc import Callable
from typing import NamedTuple

import msgspec
from msgspec import Raw, Struct

from exchange_sim.worker.journal import Checkpoint

from .blocks import LAST_PLACE
from .tables import fetch

# A part is compared in pieces, such as an order or a position. Each ends with this.
END_OF_PIECE = b"},"
# Stands in the rest for the books. JSON never holds this byte.
BOOKS = b"\0"
DAMAGE = (zlib.error, OSError, ValueError, IndexError, msgspec.DecodeError)

# New pieces, or the start and the end of a run of the earlier part's pieces.
Change = bytes | tuple[int, int]


class Packed(NamedTuple):
    """The books are whole in the snapshot `books_base`, and the rest in the one that the row's own `base` names."""

    books_base: int
    books: bytes
    rest: bytes


class _Exchange(Struct):
    market: Raw


class _Classroom(Struct):
    exchange: _Exchange


class _Saved(Struct):
    classroom: _Classroom


_decode_saved = msgspec.json.Decoder(_Saved).decode
_decode_changes = msgspec.msgpack.Decoder(list[Change]).decode
decode_packed = msgspec.msgpack.Decoder(Packed).decode


def latest(round_id: int, up_to: int | None = None, *, books_only: bool = False) -> Checkpoint | None:
    """None if there is no snapshot, or if the latest one is damaged. With `books_only`, its state is the engine's."""
    query = "SELECT sequence, format, base, state FROM exchange_checkpoint WHERE round_id = %s AND sequence <= %s"
    found = fetch(f"{query} ORDER BY sequence DESC LIMIT 1", round_id, LAST_PLACE if up_to is None else up_to)
    if not found:
        return None
    [(sequence, version, base, state)] = found
    try:
        if base is None:
            whole = zlib.decompress(state)
            return Checkpoint(sequence, version, books_in(whole) if books_only else whole)
        books_base = decode_packed(state).books_base
        chain = chain_of(round_id, books_base if books_only else base, sequence)
        books = _joined([one.books for one in chain if one.books_base == books_base], zlib.decompress)
        if books_only:
            return Checkpoint(sequence, version, books)
        return Checkpoint(sequence, version, _joined([one.rest for one in chain], bz2.decompress).replace(BOOKS, books))
    except DAMAGE:
        return None


def books_in(state: bytes) -> bytes:
    return bytes(_decode_saved(state).classroom.exchange.market)


def chain_of(round_id: int, first: int, last: int) -> list[Packed]:
    query = "SELECT state FROM exchange_checkpoint WHERE round_id = %s AND sequence BETWEEN %s AND %s"
    found = fetch(f"{query} AND base IS NOT NULL ORDER BY sequence", round_id, first, last)
    return [decode_packed(state) for (state,) in found]


def rebuilt(links: list[bytes]) -> list[bytes]:
    """The pieces of a part, from the whole one and the changes that follow it."""
    pieces = links[0].split(END_OF_PIECE)
    for changes in links[1:]:
        earlier, pieces = pieces, []
        for change in _decode_changes(changes):
            pieces += change.split(END_OF_PIECE) if isinstance(change, bytes) else earlier[change[0] : change[1]]
    return pieces


def _joined(links: list[bytes], decompress: Callable[[bytes], bytes]) -> bytes:
    plain = list(map(decompress, links))
    return plain[0] if len(plain) == 1 else END_OF_PIECE.join(rebuilt(plain))
