"""A snapshot of one symbol's displayed orders on one venue, which a notebook shows as a table."""

from decimal import Decimal
from html import escape

from msgspec import Struct

from ..language import number, say
from .records import Record, RefusedError

# Blue and orange, as on the trading screen. They are drawn translucent, to suit both light and dark notebooks.
BID_COLOUR, ASK_COLOUR = "#3d9be0", "#e69f00"
CELL = "padding:0 .6em;text-align:right;white-space:nowrap"
WIDEST_EM, NARROWEST_EM = 16, 3


class Level(Struct, frozen=True):
    """The displayed shares at one price. `queue` has the first orders' members (None if anonymous) and sizes."""

    price: Decimal | None
    quantity: int
    queue: tuple[tuple[str | None, int], ...]


class Book(Struct, frozen=True, kw_only=True):
    """An order book, with the best levels first. It leaves out iceberg reserves, dark orders and stops."""

    symbol: str
    venue: str
    phase: str
    last: Decimal | None
    previous_close: Decimal
    tick: Decimal
    bids: tuple[Level, ...]
    asks: tuple[Level, ...]
    odd_bids: tuple[Level, ...]
    odd_asks: tuple[Level, ...]

    @property
    def bid(self) -> Decimal | None:
        return self.bids[0].price if self.bids else None

    @property
    def ask(self) -> Decimal | None:
        return self.asks[0].price if self.asks else None

    def _repr_html_(self) -> str:
        sides = [
            (say("Ask"), ASK_COLOUR, self.asks[::-1]),
            (say("Bid"), BID_COLOUR, self.bids),
            (say("Odd-lot ask"), ASK_COLOUR, self.odd_asks[::-1]),
            (say("Odd-lot bid"), BID_COLOUR, self.odd_bids),
        ]
        largest = max((size for *_, levels in sides for level in levels for _member, size in level.queue), default=1)
        rows = [_row(name, colour, level, largest) for name, colour, levels in sides for level in levels]
        title = say("{symbol} on {venue}", symbol=self.symbol, venue=self.venue)
        if self.last is not None:
            title = say("{book}, last sale {price:$}", book=title, price=str(self.last))
        names = (say("Side"), say("Price"), say("Shares"))
        headings = "".join(f'<th style="{CELL}">{escape(text)}</th>' for text in names)
        queue = f'<th style="text-align:left">{escape(say("Queue, first in line on the left"))}</th>'
        body = "".join(rows) or f'<tr><td colspan="4">{escape(say("No orders are displayed."))}</td></tr>'
        head = f"<caption>{escape(title)}</caption><thead><tr>{headings}{queue}</tr></thead>"
        return f"<table>{head}<tbody>{body}</tbody></table>"


def as_book(view: Record, venue: str | None) -> Book:
    """Builds a `Book` from the plain data of a symbol's public view."""
    book = next((one for one in view["books"] if venue in (None, one["venue"])), None)
    if book is None:
        raise RefusedError("unknown_venue", say("There is no venue {venue}.", venue=str(venue)), "venue")
    return Book(
        symbol=view["symbol"],
        venue=book["venue"],
        phase=book["phase"],
        last=_decimal(book["last"]),
        previous_close=Decimal(view["previous_close"]),
        tick=Decimal(view["tick"]),
        **{side: tuple(map(_level, book[side])) for side in ("bids", "asks", "odd_bids", "odd_asks")},
    )


def _decimal(text: str | None) -> Decimal | None:
    return None if text is None else Decimal(text)


def _level(row: Record) -> Level:
    queue = tuple((slot.get("member"), slot["quantity"]) for slot in row["slots"])
    return Level(_decimal(row["price"]), row["quantity"], queue)


def _row(side: str, colour: str, level: Level, largest: int) -> str:
    blocks = "".join(
        f'<span style="display:inline-block;margin:1px;padding:0 .4em;border-radius:3px;background:{colour}55;'
        f'min-width:{max(WIDEST_EM * size / largest, NARROWEST_EM):.1f}em">'
        f"<b>{escape(member or '')}</b> {number(size)}</span>"
        for member, size in level.queue
    )
    price = say("Market") if level.price is None else str(level.price)
    cells = "".join(f'<td style="{CELL}">{escape(text)}</td>' for text in (side, price, number(level.quantity)))
    return f'<tr>{cells}<td style="text-align:left">{blocks}</td></tr>'
