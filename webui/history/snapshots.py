"""Reads a round's snapshots. In a packed round most are kept as their differences from the one before."""

import zlib
from collections.abc import Iterable

import msgspec

from exchange_sim.worker.journal import Checkpoint

from .blocks import LAST_PLACE
from .tables import fetch

# A snapshot is compared in pieces, such as an order or a position. Each ends with this.
END_OF_PIECE = b"},"

# New pieces, or the start and the end of a run of the earlier snapshot's pieces.
Change = bytes | tuple[int, int]

_decode_changes = msgspec.msgpack.Decoder(list[Change]).decode


def latest(round_id: int, up_to: int | None = None) -> Checkpoint | None:
    """None if there is no snapshot, or if the latest one is damaged."""
    query = "SELECT sequence, format, base, state FROM exchange_checkpoint WHERE round_id = %s AND sequence <= %s"
    found = fetch(f"{query} ORDER BY sequence DESC LIMIT 1", round_id, LAST_PLACE if up_to is None else up_to)
    if not found:
        return None
    [(sequence, version, base, state)] = found
    try:
        whole = zlib.decompress(state) if base is None else END_OF_PIECE.join(rebuilt(chain(round_id, base, sequence)))
    except (zlib.error, msgspec.DecodeError):
        return None
    return Checkpoint(sequence, version, whole)


def chain(round_id: int, base: int, up_to: int) -> list[bytes]:
    """The whole snapshot `base`, and the differences that lead from it to the snapshot `up_to`."""
    query = "SELECT state FROM exchange_checkpoint WHERE round_id = %s AND sequence BETWEEN %s AND %s"
    found = fetch(f"{query} AND (sequence = %s OR base = %s) ORDER BY sequence", round_id, base, up_to, base, base)
    return [zlib.decompress(state) for (state,) in found]


def rebuilt(links: list[bytes]) -> list[bytes]:
    """The pieces of a chain's last snapshot."""
    pieces = links[0].split(END_OF_PIECE)
    for difference in links[1:]:
        pieces = changed(pieces, _decode_changes(difference))
    return pieces


def changed(earlier: list[bytes], changes: Iterable[Change]) -> list[bytes]:
    pieces: list[bytes] = []
    for change in changes:
        pieces += change.split(END_OF_PIECE) if isinstance(change, bytes) else earlier[change[0] : change[1]]
    return pieces
