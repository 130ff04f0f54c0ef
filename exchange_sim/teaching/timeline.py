"""An index of a round's history: each symbol's moments, and its liquidity over time.

Public moments are numbered separately, because a gap in the numbers would reveal a hidden command.
"""

from array import array
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Container

from msgspec import Struct

from ..engine.matching_engine import MatchingEngine
from ..engine.playback import Playback
from ..engine.prices import Price
from ..engine.trades import Trade
from ..views.books import view_of
from ..views.effects import EVERY_SYMBOL, play_event
from .acts import Played

COLUMNS = 240
NARROWEST_MS = 50


class Level(Struct, frozen=True):
    price: Price
    shares: int


class Column(Struct, frozen=True):
    """The displayed shares on all venues, from `at` until the next column."""

    at: int
    time: int
    bids: list[Level]
    asks: list[Level]


class Bubble(Struct, frozen=True):
    at: int
    price: Price
    shares: int


class Heatmap(Struct, frozen=True):
    columns: list[Column]
    trades: list[Bubble]


class Moments:
    """Journal entries in order: their sequence numbers and times."""

    def __init__(self) -> None:
        self.sequences = array("q")
        self.times = array("q")

    def __len__(self) -> int:
        return len(self.sequences)

    def add(self, sequence: int, at: int) -> None:
        self.sequences.append(sequence)
        self.times.append(at)

    def forget(self, after: int, up_to: int, left: Container[int]) -> None:
        first, end = bisect_right(self.sequences, after), bisect_right(self.sequences, up_to)
        places = [place for place in range(first, end) if self.sequences[place] in left]
        for column in (self.sequences, self.times):
            column[first:end] = array("q", (column[place] for place in places))


class Track:
    """One symbol. Columns merge in pairs as time goes on, so the heatmap stays the same size."""

    def __init__(self) -> None:
        self.public, self.every, self.trading = Moments(), Moments(), Moments()
        # When the public first saw an order or a trade. The heatmap starts there.
        self.start: int | None = None
        self.width = NARROWEST_MS
        self.columns: dict[int, Column] = {}
        self.traded: Counter[tuple[int, int]] = Counter()

    def widen_columns(self, at: int) -> None:
        while self.start is not None and at // self.width - self.start // self.width >= COLUMNS:
            self.width *= 2
            self.columns = {slot // 2: column for slot, column in self.columns.items()}
            merged: Counter[tuple[int, int]] = Counter()
            for (slot, price), shares in self.traded.items():
                merged[slot // 2, price] += shares
            self.traded = merged


class Timeline:
    def __init__(self, engine: MatchingEngine, sequence: int) -> None:
        self.playback = Playback(engine)
        self.sequence = sequence
        self.tracks: defaultdict[str, Track] = defaultdict(Track)
        self._needs_column: set[str] = set()

    def add(self, sequence: int, played: Played) -> None:
        for symbol in list(self._needs_column):
            track = self.tracks[symbol]
            if played.at // track.width != track.public.times[-1] // track.width:
                self._add_column(symbol)
        self.sequence = sequence
        self.playback.begin(played.command, played.at)
        touched: dict[str, bool] = {}
        for event in played.events:
            effect = play_event(self.playback, event)
            named = effect.symbol or getattr(played.command, "symbol", None) or ""
            for symbol in self.playback.engine.listings if named == EVERY_SYMBOL else [named]:
                if symbol in self.playback.engine.listings:
                    touched[symbol] = touched.get(symbol, False) or effect.public
        for symbol, public in touched.items():
            track = self.tracks[symbol]
            track.every.add(sequence, played.at)
            if public:
                self._add_public_moment(symbol, sequence, played)

    def skip_to(self, playback: Playback) -> None:
        """Goes on from a later state of the market, where the journal has a gap."""
        self._add_columns()
        self.playback = playback

    def forget(self, after: int, up_to: int, left: Container[int]) -> None:
        """Drops the moments among these entries, apart from those that are `left` in the journal."""
        self._add_columns()
        for track in self.tracks.values():
            for moments in (track.public, track.every, track.trading):
                moments.forget(after, up_to, left)

    def heatmap(self, symbol: str) -> Heatmap:
        if symbol in self._needs_column:
            self._add_column(symbol)
        track = self.tracks[symbol]
        bubbles = [
            Bubble(track.columns[slot].at, price, shares) for (slot, price), shares in sorted(track.traded.items())
        ]
        return Heatmap(list(track.columns.values()), bubbles)

    def _add_public_moment(self, symbol: str, sequence: int, played: Played) -> None:
        track = self.tracks[symbol]
        track.public.add(sequence, played.at)
        trades = [one for one in played.events if isinstance(one, Trade) and one.public and one.symbol == symbol]
        if track.start is None:
            track.columns.clear()
            if trades or self._shows_orders(symbol):
                track.start = played.at
        track.widen_columns(played.at)
        self._needs_column.add(symbol)
        if trades:
            track.trading.add(sequence, played.at)
        for trade in trades:
            track.traded[played.at // track.width, trade.price] += trade.quantity

    def _shows_orders(self, symbol: str) -> bool:
        return any(book.bids or book.asks for book in view_of(self.playback.engine, symbol, xray=False).books)

    def _add_columns(self) -> None:
        for symbol in list(self._needs_column):
            self._add_column(symbol)

    def _add_column(self, symbol: str) -> None:
        track, engine = self.tracks[symbol], self.playback.engine
        sides: tuple[Counter[int], Counter[int]] = (Counter(), Counter())
        for book in view_of(engine, symbol, xray=False).books:
            for shares, rows in zip(sides, (book.bids, book.asks), strict=True):
                shares.update({row.price: row.quantity for row in rows if row.price})
        at = track.public.times[-1]
        bids, asks = ([Level(*level) for level in side.items()] for side in sides)
        track.columns[at // track.width] = Column(at, engine.clock.time_at(at), bids, asks)
        self._needs_column.discard(symbol)
