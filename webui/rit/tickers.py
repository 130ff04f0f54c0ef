"""RIT has a ticker for each symbol on each venue."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from exchange_sim.engine.symbols import Symbol
from exchange_sim.views.round_status import RoundTerms

from ..core.problems import ProblemError
from ..live.readers import TERMS, Reader

# RIT's main and alternative markets. Any further venue goes by its own name.
SUFFIXES = ("M", "A")


class Ticker(NamedTuple):
    name: str
    symbol: Symbol
    venue: str


class Tickers:
    def __init__(self, terms: RoundTerms) -> None:
        self.venues = tuple(terms.venues)
        self.all = [
            Ticker(self.name_of(name, venue), symbol, venue)
            for name, symbol in terms.symbols.items()
            for venue in self.venues
        ]
        self._exact: dict[str, list[Ticker]] = {}
        self._in_capitals: dict[str, list[Ticker]] = {}
        for ticker in self.all:
            names = {ticker.name, ticker.symbol.symbol, f"{ticker.symbol.symbol}_{ticker.venue}"}
            for index, spellings in ((self._exact, names), (self._in_capitals, set(map(str.upper, names)))):
                for spelling in spellings:
                    index.setdefault(spelling, []).append(ticker)

    def name_of(self, symbol: str, venue: str | None = None) -> str:
        if len(self.venues) < 2:
            return symbol
        place = self.venues.index(venue) if venue in self.venues else 0
        return f"{symbol}_{SUFFIXES[place] if place < len(SUFFIXES) else venue}"

    def named(self, name: str) -> list[Ticker]:
        """In any letter case. A bare symbol names its books on all venues, and SYMBOL_VENUE names one."""
        if found := self._exact.get(name) or self._in_capitals.get(name.upper()):
            return found
        known = ", ".join(ticker.name for ticker in self.all[:20])
        raise ProblemError("unknown_ticker", _("ticker: give one of this market's: %s") % known, "ticker")


async def tickers_of(reader: Reader) -> Tickers:
    terms = await reader.view(TERMS)
    return terms.answers.made("tickers", Tickers, terms.value)
