"""The shapes of what a trader is told, which HTTP and sockets share. Tests hold real messages to them."""

from typing import Annotated, ClassVar, Literal, get_args

from msgspec import Meta, Struct

from exchange_sim.engine.commands import Entered
from exchange_sim.engine.prices import Price
from exchange_sim.engine.vocabulary import Cause, Side
from exchange_sim.views.books import BookView, Row, Slot, SymbolView
from exchange_sim.views.bulletins import Bulletin
from exchange_sim.views.console import Console
from exchange_sim.views.header import Header
from exchange_sim.views.statements import Standing
from exchange_sim.views.tape import Print

from .routes import Json

Status = Literal["open", "filled", "cancelled", "rejected"]


def shaped(*kinds: type[Struct]) -> Meta:
    """Marks data that is plain already with the struct that describes it, or with several that it may be."""
    return Meta(extra={"shapes": kinds})


class Problem(Struct):
    """`reason` is for programs and `why` for people. `field` names the value at fault, or is empty."""

    reason: str
    why: str
    field: str


class Nothing(Struct, forbid_unknown_fields=True):
    """An empty object."""


class Order(Struct, omit_defaults=True):
    """An order as it stands, with those terms of its entry that differ from their defaults."""

    may_have_fields_of: ClassVar = get_args(Entered)

    id: str
    action: Literal["order", "cross", "intent", "distribution"]
    symbol: str
    venue: str
    status: Status
    state: Literal["in_flight", "resting", "stop", "held", "done"]
    quantity: int
    filled: int
    open: int
    displayed: int
    display: int | None
    price: Price | None
    stop: Price | None
    average_price: Price | None
    stamps: list[int]
    at: int
    time: int
    until: int | None
    why: str | None
    self_trade_key: str | None = None


class Fill(Print, frozen=True, kw_only=True):
    """One's own side of a trade. A trade off the public tape has a negative `number`."""

    order: str
    side: Side
    why: str


class Change(Struct, omit_defaults=True):
    """Something that happened to an order without a trade."""

    id: str
    event: str
    why: str
    cause: Cause | None = None
    action: str | None = None
    reason: str | None = None
    field: str | None = None


class Statement(Struct):
    """What has changed in one's account, and how it now stands."""

    orders: list[Order]
    fills: list[Fill]
    changes: list[Change]
    declined: list[int]
    bulletin: Bulletin | None
    standing: Standing | None


class Frame(Struct, tag_field="type", tag="frame"):
    """The public view. After the first, a frame has only what changed. A gap in `number` means: look again."""

    epoch: str
    number: int
    at: int
    header: Header | None
    symbols: list[SymbolView]
    prints: list[Print]


class AbridgedRow(Row, frozen=True):
    slots: list[Slot | int] | None  # type: ignore[assignment]


class AbridgedBook(BookView, frozen=True):
    bids: list[AbridgedRow]  # type: ignore[assignment]
    asks: list[AbridgedRow]  # type: ignore[assignment]


class AbridgedSymbol(SymbolView, frozen=True):
    books: list[AbridgedBook]  # type: ignore[assignment]


class AbridgedFrame(Frame, tag="frame"):
    symbols: list[AbridgedSymbol]  # type: ignore[assignment]


class Xray(Struct, tag_field="type", tag="xray"):
    """For instructors: the books with all that is hidden, and the whole class."""

    symbols: list[SymbolView]
    console: Console | None


class Seat(Struct):
    name: str
    account: str
    member: str | None
    instructor: bool


class Overview(Struct):
    """All that a seat may see."""

    seat: Seat
    round: int
    members: list[str]
    frame: Frame
    xray: Xray | None
    statement: Statement


ToldOrder = Annotated[Json, shaped(Order)]
ToldFill = Annotated[Json, shaped(Fill)]
