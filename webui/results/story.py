"""How a round unfolded for one reader: its news and tenders, a student's trades, and profit over time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from statistics import median_low
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from exchange_sim.classroom.classroom import Classroom
from exchange_sim.engine.prices import Price
from exchange_sim.engine.vocabulary import Side
from exchange_sim.language import tell_headline
from exchange_sim.views.announcements import PastNews, PastTender, published
from exchange_sim.views.leaderboard import sees_hidden_value
from exchange_sim.views.samples import samples
from exchange_sim.views.statements import Viewer

from ..history.restatements import Restatement, restatements, scale_at
from ..history.rows import decode_trade, trades_in
from ..models import Round
from .charts import ChartPoint
from .profits import ProfitHistory, profit_history
from .standings import Result

# A symbol with more of a student's trades than this has them merged, into at most half as many on each side.
MOST_TRADES = 200


class OwnTrade(Struct):
    """`count` trades that were close in time, at their average price. A tender that was taken is a trade too."""

    elapsed: int
    side: Side
    quantity: int
    price: Price
    count: int = 1


class SymbolStory(Struct):
    """`opening` and `latest` are the two ends of the symbol's chart. Prices are restated as the chart's are."""

    symbol: str
    opening: Price | None
    latest: ChartPoint
    trades: list[OwnTrade]


class ProfitPoint(Struct):
    elapsed: int
    profit: Price


class ClassPoint(Struct):
    """Among the students who came. Of two in the middle, `median` is the lower."""

    elapsed: int
    highest: Price
    median: Price
    lowest: Price


class Story(Struct):
    """`profit` and the symbols' trades are those of `account`. Only an instructor gets `class_profit`.

    Each line's last point is at `elapsed`, and has the table's figure. A tender's price is the one that was offered.
    """

    elapsed: int
    account: str | None
    symbols: list[SymbolStory]
    news: list[PastNews]
    tenders: list[PastTender]
    profit: list[ProfitPoint]
    class_profit: list[ClassPoint]


class Ending(NamedTuple):
    """The part of a story that comes from the market as it stands."""

    elapsed: int
    latest: dict[str, ChartPoint]
    news: list[PastNews]
    tenders: list[PastTender]


def ending_of(classroom: Classroom, viewer: Viewer, accounts: dict[str, str], *, over: bool) -> Ending:
    """`accounts` are the viewer's own, with the member that each belongs to at present."""
    revealed, enrolled = sees_hidden_value(viewer, over=over), classroom.arrangements.enrolled
    latest = {
        one.symbol: ChartPoint(one.elapsed, one.spread, one.depth, one.price, one.value if revealed else None)
        for one in samples(classroom)
    }
    # A student who has changed firms since a round ended gets the news of the firm that they had then.
    then = {account: enrolled[account].member or "" for account in accounts if over and account in enrolled}
    news, tenders = published(classroom, None if viewer.instructor else accounts | then)
    told = [replace(one, headline=tell_headline(one.headline, one.french), french=None) for one in news]
    return Ending(classroom.elapsed(), latest, told, tenders)


def story_of(played: Round, ending: Ending, student: Result | None, whole_class: Sequence[Result]) -> Story:
    end, accounts = ending.elapsed, student.accounts if student else []
    with profit_history(played, end) as history:
        past = [one for one in history.valuations if one.elapsed < end]
        trades: defaultdict[str, list[OwnTrade]] = defaultdict(list)
        for symbol, trade in _trades(played, history, accounts):
            if trade.elapsed <= end:
                trades[symbol].append(trade)
    restated, symbols = restatements(played), []
    for symbol, latest in ending.latest.items():
        actions = restated.get(symbol, [])
        first = past[0].marks.get(symbol) if past else None
        opening = first and _restated(actions, 0, first)
        own = [replace(one, price=_restated(actions, one.elapsed, one.price)) for one in trades[symbol]]
        symbols.append(SymbolStory(symbol, opening, latest, _merged(own, end)))

    def line(result: Result) -> list[int]:
        return [*(sum(one.profits.get(account, 0) for account in result.accounts) for one in past), result.profit]

    times = [*(one.elapsed for one in past), end]
    moments = zip(times, zip(*(line(result) for result in whole_class if result.present), strict=True), strict=False)
    return Story(
        elapsed=end,
        account=student.trader.account if student else None,
        symbols=symbols,
        news=ending.news,
        tenders=ending.tenders,
        profit=list(map(ProfitPoint, times, line(student))) if student and student.present else [],
        class_profit=[ClassPoint(time, max(all_), median_low(all_), min(all_)) for time, all_ in moments],
    )


def _trades(played: Round, history: ProfitHistory, accounts: Iterable[str]) -> Iterator[tuple[str, OwnTrade]]:
    """As they stand after corrections."""
    sides: dict[Side, str] = {"buy": "buyer", "sell": "seller"}
    for account in accounts:
        for side, column in sides.items():
            for row in trades_in(played.pk).filter(**{column: account}, quantity__gt=0):
                elapsed = history.elapsed(row.sequence, decode_trade(row.event).at)
                yield row.symbol, OwnTrade(elapsed, side, row.quantity, row.price)
        for elapsed, tender in history.tenders.get(account, ()):
            yield tender.symbol, OwnTrade(elapsed, tender.side, tender.quantity, tender.price)


def _restated(actions: Sequence[Restatement], elapsed: int, price: int) -> int:
    return round(price * scale_at(actions, elapsed, price)) if actions else price


def _merged(trades: list[OwnTrade], end: int) -> list[OwnTrade]:
    trades = sorted(trades, key=lambda trade: trade.elapsed)
    if len(trades) <= MOST_TRADES:
        return trades
    groups: defaultdict[tuple[int, Side], list[OwnTrade]] = defaultdict(list)
    for trade in trades:
        groups[trade.elapsed * (MOST_TRADES // 2) // (end + 1), trade.side].append(trade)
    merged = []
    for group in groups.values():
        shares = sum(one.quantity for one in group)
        average = sum(one.quantity * one.price for one in group) // shares
        merged.append(replace(group[0], quantity=shares, price=average, count=len(group)))
    return merged
