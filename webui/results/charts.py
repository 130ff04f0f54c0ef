"""The charts of a round's results."""

import math
from collections import defaultdict

from msgspec import Struct

from exchange_sim.engine.prices import Price

from ..history.restatements import restatements, scale_at
from ..history.rows import samples_in
from ..models import Round

CHART_POINTS = 600


class ChartPoint(Struct):
    """`value` is the hidden value, which a student gets once the round is over."""

    elapsed: int
    spread: Price | None
    depth: int
    price: Price
    value: Price | None


class PriceRestatement(Struct):
    """A corporate action: a share that was worth `before` is worth `after`."""

    elapsed: int
    before: Price
    after: Price


class Chart(Struct):
    """Prices, values and spreads from before a corporate action are restated in the terms of the latest share."""

    symbol: str
    points: list[ChartPoint]
    restatements: list[PriceRestatement]


def charts_of(played: Round, *, with_value: bool) -> list[Chart]:
    series: defaultdict[str, list[tuple[int, int | None, int, int, int]]] = defaultdict(list)
    for one in samples_in(played.pk):
        series[one.symbol].append((one.elapsed, one.spread, one.depth, one.price, one.value))
    # Read after the samples, so that none of them is newer than the last restatement known.
    restated = restatements(played)
    charts = []
    for symbol, rows in series.items():
        actions, points = restated.get(symbol, []), []
        for elapsed, spread, depth, price, value in rows[:: math.ceil(len(rows) / CHART_POINTS)]:
            scale = scale_at(actions, elapsed, price) if actions else 1
            shown_spread = None if spread is None else round(spread * scale)
            shown_value = round(value * scale) if with_value else None
            points.append(ChartPoint(elapsed, shown_spread, depth, round(price * scale), shown_value))
        charts.append(Chart(symbol, points, [PriceRestatement(one.elapsed, one.before, one.after) for one in actions]))
    return charts
