"""Order flow that is ready to play: moves of one size, packed, so that a worker loads any length of it at once."""

import struct
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..engine.commands import Amend, Cancel, NewOrder
from ..engine.prices import CENT
from ..engine.symbols import Symbol

# The kinds of move: a limit order, a part of one withdrawn, all of one withdrawn, an immediate-or-cancel order.
ENTER, REDUCE, CANCEL, TAKE = 1, 2, 3, 4
# A listed symbol suits a recording that starts within this many percent of its previous close.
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
        """It opens at its first trade or, with none, at its first order."""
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
        """Nasdaq queues odd lots with the rest, so the board lot is one share."""
        return Symbol(ticker, previous_close=self.outline.first_price, tick=self.outline.tick, board_lot=1)

    def suits(self, symbol: Symbol) -> bool:
        price, tick = self.outline.first_price, self.outline.tick
        is_near = abs(symbol.previous_close - price) * 100 <= NEAR_PERCENT * price
        return is_near and tick % symbol.tick_at(price) == 0


@dataclass(frozen=True)
class Sender:
    """Who sends a recording's orders, and where. `prefix` comes before each order's id."""

    prefix: str = ""
    trader: str | None = None
    symbol: str | None = None
    venue: str | None = None

    def command(self, move: Move, open_quantity: Callable[[str], int]) -> NewOrder | Amend | Cancel | None:
        """None for a move about an order that is gone."""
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
