"""Replaces snapshots by their changes. None is dropped, so a rewind has no more entries to play than before."""

import bz2
import zlib
from contextlib import suppress
from typing import NamedTuple

import msgspec

from ..models import Checkpoint, Round
from . import snapshots, space
from .snapshots import BOOKS, DAMAGE, END_OF_PIECE, Change, Packed

# A reader follows a chain from its start. So a chain ends at so many links, or at so many times the size of the whole.
MOST_LINKS = 32
BOOKS_TIMES, REST_TIMES = 2, 4


class _Chain(NamedTuple):
    """Of one part of the snapshots: its links before compression, and the pieces that they lead to."""

    base: int
    links: list[bytes]
    pieces: list[bytes]


def pack_snapshots(played: Round, up_to: int) -> None:
    stored = Checkpoint.objects.filter(round=played).order_by("sequence")
    base, last = stored.exclude(base=None).values_list("base", "sequence").last() or (None, -1)
    books, rest = _resumed(played.pk, base, last)
    for sequence in list(stored.filter(sequence__range=(last + 1, up_to)).values_list("sequence", flat=True)):
        # A damaged one stays as it is, in no chain.
        if parts := _parts(played.pk, sequence):
            rest = _extended(rest, sequence, parts[1], REST_TIMES)
            books = _extended(books if rest.base < sequence else None, sequence, parts[0], BOOKS_TIMES)
            packed = Packed(books.base, zlib.compress(books.links[-1], 9), bz2.compress(rest.links[-1]))
            with space.rewriting(played):
                row = stored.filter(sequence=sequence, base=None)
                if not row.update(base=rest.base, state=msgspec.msgpack.encode(packed)):
                    raise space.ChangedError


def _parts(round_id: int, sequence: int) -> tuple[bytes, bytes] | None:
    with suppress(msgspec.DecodeError):
        if snapshot := snapshots.latest(round_id, sequence):
            books = snapshots.books_in(snapshot.state)
            return books, snapshot.state.replace(books, BOOKS, 1)
    return None


def _resumed(round_id: int, base: int | None, last: int) -> tuple[_Chain | None, _Chain | None]:
    if base is not None:
        with suppress(*DAMAGE):
            chain = snapshots.chain_of(round_id, base, last)
            books_base = chain[-1].books_base
            books = [zlib.decompress(one.books) for one in chain if one.books_base == books_base]
            rest = [bz2.decompress(one.rest) for one in chain]
            return _Chain(books_base, books, snapshots.rebuilt(books)), _Chain(base, rest, snapshots.rebuilt(rest))
    return None, None


def _extended(chain: _Chain | None, sequence: int, part: bytes, most_times: int) -> _Chain:
    pieces = part.split(END_OF_PIECE)
    if chain and len(chain.links) < MOST_LINKS:
        links = [*chain.links, msgspec.msgpack.encode(_changes(chain.pieces, pieces))]
        if sum(map(len, links)) <= most_times * len(part):
            return _Chain(chain.base, links, pieces)
    return _Chain(sequence, [part], pieces)


def _changes(earlier: list[bytes], pieces: list[bytes]) -> list[Change]:
    places = {piece: place for place, piece in enumerate(earlier)}
    runs: list[list[bytes] | range] = []
    for piece in pieces:
        run = runs[-1] if runs else None
        if isinstance(run, range) and earlier[run.stop : run.stop + 1] == [piece]:
            runs[-1] = range(run.start, run.stop + 1)
        elif piece in places:
            runs.append(range(places[piece], places[piece] + 1))
        elif isinstance(run, list):
            run.append(piece)
        else:
            runs.append([piece])
    return [(run.start, run.stop) if isinstance(run, range) else END_OF_PIECE.join(run) for run in runs]
