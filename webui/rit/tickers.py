"""RIT has a ticker for each symbol on each venue."""

from django.utils.translation import gettext as _

from exchange_sim.engine.book import Book
from exchange_sim.engine.matching_engine import MatchingEngine

from ..core.problems import ProblemError

# RIT's main and alternative markets. Any further venue goes by its own name.
SUFFIXES = ("M", "A")


def ticker_of(market: MatchingEngine, symbol: str, venue: str | None = None) -> str:
    venues = list(market.venues)
    if len(venues) < 2:
        return symbol
    place = venues.index(venue) if venue in venues else 0
    return f"{symbol}_{SUFFIXES[place] if place < len(SUFFIXES) else venue}"


def books_named(market: MatchingEngine, ticker: str) -> list[Book]:
    """In any letter case. A bare symbol names its books on all venues, and SYMBOL_VENUE names one."""
    books = market.books()
    for fold in (str, str.upper):
        if found := [book for book in books if fold(ticker) in map(fold, _names(market, book))]:
            return found
    known = ", ".join(ticker_of(market, book.symbol.symbol, book.venue) for book in books[:20])
    raise ProblemError("unknown_ticker", _("ticker: give one of this market's: %s") % known, "ticker")


def book_named(market: MatchingEngine, ticker: str) -> Book:
    return books_named(market, ticker)[0]


def _names(market: MatchingEngine, book: Book) -> tuple[str, ...]:
    symbol = book.symbol.symbol
    return ticker_of(market, symbol, book.venue), symbol, f"{symbol}_{book.venue}"
