"""Recorded order flow, packed as fixed-size moves so that the worker can load a long recording without parsing it."""

import struct
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..engine.commands import Amend, Cancel, NewOrder
from ..engine.prices import CENT
from ..engine.symbols import Symbol

# The kinds of move: enter a limit order, cancel part of it, cancel all of it, and send an immediate-or-cancel order.
ENTER, REDUCE, CANCEL, TAKE = 1, 2, 3, 4
# A recording can play on a listed symbol if its first price is within this percentage of the previous close.
NEAR_PERCENT = 25

MARK = b"flow1"
HEAD = struct.Struct("<5sIIqq")
_MOVE = struct.Struct("<IbbqIq")


class Move(NamedTuple):
    """`at` is in milliseconds from the start. `side` is 1 for a buy and -1 for a sell."""

    at: int
    kind: int
    side: int
    id: int
    size: int
    price: int


class Outline(NamedTuple):
    moves: int
    length: int
    first_price: int
    tick: int

    @classmethod
    def unpacked(cls, data: bytes) -> "Outline":
        return cls(*HEAD.unpack_from(data)[1:])


class Recording:
    def __init__(self, data: bytes) -> None:
        self.data = data
        self.outline = Outline.unpacked(data)

    @classmethod
    def of(cls, moves: Sequence[Move]) -> "Recording":
        """Packs the moves. The first price is that of the first trade or, if there is no trade, of the first order."""
        prices = {move.price for move in moves if move.kind in (ENTER, TAKE)}
        tick = next(tick for tick in (CENT, 50, 10, 1) if not any(price % tick for price in prices))
        first = next((move for move in moves if move.kind == TAKE), moves[0])
        head = HEAD.pack(MARK, len(moves), moves[-1].at, first.price, tick)
        return cls(head + b"".join(_MOVE.pack(*move) for move in moves))

    @classmethod
    def unpacked(cls, data: bytes | None) -> "Recording | None":
        return cls(data) if data and data.startswith(MARK) else None

    def __len__(self) -> int:
        return self.outline.moves

    def __getitem__(self, index: int) -> Move:
        return Move(*_MOVE.unpack_from(self.data, HEAD.size + index * _MOVE.size))

    def __iter__(self) -> Iterator[Move]:
        return map(Move._make, _MOVE.iter_unpack(memoryview(self.data)[HEAD.size :]))

    def symbol(self, ticker: str) -> Symbol:
        """Returns a symbol for this recording. Its board lot is one share, as Nasdaq has no separate odd-lot queue."""
        return Symbol(ticker, previous_close=self.outline.first_price, tick=self.outline.tick, board_lot=1)

    def suits(self, symbol: Symbol) -> bool:
        price, tick = self.outline.first_price, self.outline.tick
        is_near = abs(symbol.previous_close - price) * 100 <= NEAR_PERCENT * price
        return is_near and tick % symbol.tick_at(price) == 0


@dataclass(frozen=True)
class Sender:
    """The trader, symbol and venue under which a recording's orders are sent.

    `prefix` is put before each order's id.
    """

    prefix: str = ""
    trader: str | None = None
    symbol: str | None = None
    venue: str | None = None

    def command(self, move: Move, open_quantity: Callable[[str], int]) -> NewOrder | Amend | Cancel | None:
        """Returns the command for a move, or None if the move changes an order that is no longer open."""
        name = f"{self.prefix}{'x' if move.kind == TAKE else ''}{move.id}"
        if move.kind in (ENTER, TAKE):
            return NewOrder(
                id=name,
                trader=self.trader,
                symbol=self.symbol,
                venue=self.venue,
                side="buy" if move.side > 0 else "sell",
                quantity=move.size,
                price=move.price,
                duration="ioc" if move.kind == TAKE else "day",
                at=move.at,
            )
        if not (still_open := open_quantity(name)):
            return None
        if move.kind == REDUCE and still_open > move.size:
            return Amend(id=name, trader=self.trader, quantity=still_open - move.size, at=move.at)
        return Cancel(id=name, trader=self.trader, at=move.at)
