"""Plays a round for a case's author, with no students."""

from collections.abc import Callable
from decimal import Decimal

from msgspec import Struct

from ..cases import Case
from ..engine.prices import Price
from ..views.announcements import PastNews, PastTender, published
from .rounds import DEFAULT_MINUTES, simulate

MOST_MINUTES = Decimal(30)
# A round is cut short so that its bots take about this many turns at most.
MOST_TURNS = 20_000


class PreviewPoint(Struct):
    elapsed: int
    price: Price
    value: Price


class PreviewSymbol(Struct):
    symbol: str
    volume: int
    points: list[PreviewPoint]


class CasePreview(Struct):
    """`elapsed` is the milliseconds played. A long or busy round is `shortened`."""

    elapsed: int
    shortened: bool
    symbols: list[PreviewSymbol]
    news: list[PastNews]
    tenders: list[PastTender]


def preview(case: Case, seed: int, progress: Callable[[int, int], None] = lambda *_: None) -> CasePreview:
    length = case.round.minutes or DEFAULT_MINUTES
    turns_a_minute = sum(60_000 / bot.every_ms for bot in case.bots)
    minutes = min(length, MOST_MINUTES, round(Decimal(MOST_TURNS / max(turns_a_minute, 1)), 1))
    outcome = simulate(case, seed, minutes=minutes, progress=progress)
    symbols = {one.symbol: PreviewSymbol(one.symbol, one.volume, []) for one in outcome.symbols}
    for sample in outcome.samples:
        symbols[sample.symbol].points.append(PreviewPoint(sample.elapsed, sample.price, sample.value))
    classroom = outcome.classroom
    return CasePreview(classroom.elapsed(), minutes < length, list(symbols.values()), *published(classroom, None))
