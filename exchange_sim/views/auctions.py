"""What the public is told of a closing auction, of batch auctions and of the circuit breaker."""

from msgspec import Struct

from ..engine import closing
from ..engine.book import Book
from ..engine.events import CurvePoint
from ..engine.listing import Listing
from ..engine.matching_engine import MatchingEngine
from ..engine.prices import Price
from ..engine.recent_sales import WINDOW
from ..engine.vocabulary import ClosingStage, Side


class Imbalance(Struct, frozen=True):
    """`far` is the closing price of the closing book alone, and `near` with the displayed orders too."""

    reference: Price
    paired: int
    side: Side | None
    quantity: int
    far: Price | None
    near: Price | None


class Extension(Struct, frozen=True):
    """The close would have been at `price`. Orders are wanted on `side`, or on either, until the time `ends`."""

    price: Price
    side: Side | None
    ends: int | None


class ClosingView(Struct, frozen=True):
    stage: ClosingStage | None
    imbalance: Imbalance | None
    extension: Extension | None


class LastBatch(Struct, frozen=True):
    at: int
    price: Price
    volume: int
    bids: tuple[CurvePoint, ...]
    asks: tuple[CurvePoint, ...]


class BatchView(Struct, frozen=True):
    """A batch is held whenever the market's time is a multiple of `every_ms`. `last` is the latest that traded."""

    every_ms: int
    last: LastBatch | None


class Band(Struct, frozen=True):
    """As of the latest sale, one at or beyond these prices would halt the symbol. It lapses at the time `until`."""

    low: Price
    high: Price
    until: int | None


class BreakerView(Struct, frozen=True):
    """A symbol that the breaker has `halted` opens again at the time `reopens`, unless the clock stands still."""

    band: Band | None
    halted: bool
    reopens: int | None


def closing_view(engine: MatchingEngine, book: Book, *, xray: bool) -> ClosingView | None:
    if not book.rules.closing_auction:
        return None
    # In a halt, the reference and the near price would give away the limits that the book hides.
    found = closing.imbalance(book) if xray or book.phase.limits_are_public else None
    extension = None
    if book.extension:
        timer = engine.timer(book.symbol.symbol, book.venue)
        extension = Extension(book.extension.price, book.extension.side, timer[1] if timer else None)
    return ClosingView(book.closing_stage, Imbalance(*found) if found else None, extension)


def batch_view(book: Book) -> BatchView | None:
    if not book.rules.batch_ms:
        return None
    held = book.last_batch
    last = LastBatch(held.at, held.price, held.volume, held.bids, held.asks) if held and held.price else None
    return BatchView(book.rules.batch_ms, last)


def breaker_view(engine: MatchingEngine, listing: Listing) -> BreakerView | None:
    """Nothing here depends on the present time, or a hidden order that moved the time on would change the view."""
    sales, timer = listing.recent_sales, engine.timer(listing.symbol.symbol)
    if sales is None and timer is None:
        return None
    band = None
    if sales and sales.times:
        latest = max(sales.times.values())
        if prices := sales.band(listing.symbol, latest):
            band = Band(*prices, engine.when(latest + WINDOW))
    return BreakerView(band, timer is not None, timer[1] if timer else None)
