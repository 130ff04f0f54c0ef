"""What a market sends to all its sockets, and to its instructors'."""

from msgspec import Struct

from .abridging import AbridgedSymbol
from .books import SymbolView
from .console import Console
from .header import Header
from .tape import Print


class Frame(Struct, tag_field="type", tag="frame"):
    """The public view. After the first, a frame has only what changed. A gap in `number` means: look again."""

    epoch: str
    number: int
    at: int
    header: Header | None
    symbols: list[SymbolView]
    prints: list[Print]


class AbridgedFrame(Frame, tag="frame"):
    symbols: list[AbridgedSymbol]  # type: ignore[assignment]


class Xray(Struct, tag_field="type", tag="xray"):
    """For instructors: the books with all that is hidden, and the whole class."""

    symbols: list[SymbolView]
    console: Console | None
