"""Charts of journals that are written here, so that the test says what time it is."""

import datetime as dt

import pytest

from exchange_sim.classroom.commands import EndRound, Pause, Resume
from exchange_sim.clearing.commands import Split
from exchange_sim.engine.commands import ListSymbol, SetRules, Wait
from exchange_sim.engine.prices import DOLLAR
from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.engine.symbols import Symbol
from exchange_sim.worker.live_market import LiveMarket
from webui.history.storage import DatabaseJournal
from webui.models import Market
from webui.results.charts import CHART_POINTS, charts_of


@pytest.fixture
def chart_after(db):
    played = Market.objects.create(code="CHART", name="Chart").rounds.create(number=1)
    live = LiveMarket.founded(dt.date(2026, 3, 2), 1)
    live.apply(SetRules(venue="TSX", rules=RULE_SETS["tsx"]))
    live.apply(ListSymbol(settings=Symbol("XYZ", 80 * DOLLAR)))

    def chart_after(*commands):
        for command in commands:
            live.apply(command)
        DatabaseJournal().commit(played.pk, live.take_batch())
        return charts_of(played, with_value=True)[0]

    return chart_after


def prices(chart):
    return [point.price / DOLLAR for point in chart.points]


@pytest.mark.parametrize("stop", [Pause, EndRound])
def test_a_split_is_placed_by_the_rounds_time_which_leaves_out_pauses(chart_after, stop):
    chart = chart_after(
        *(Wait(at=5_000), stop(at=6_000), Pause(at=7_000), Resume(at=66_000), Wait(at=70_000)),
        *(Split(at=71_000, new=2), Wait(at=75_000), Wait(at=80_000)),
    )

    assert [one.elapsed for one in chart.restatements] == [11_000]
    assert prices(chart) == [40] * 4


def test_a_sample_of_the_splits_own_moment_is_restated_only_if_it_came_first(chart_after):
    assert prices(chart_after(Wait(at=5_000), Split(at=5_000, new=2))) == [40]
    assert prices(chart_after(Split(at=10_000, new=1, old=4), Split(at=10_000, new=8))) == [20, 20]


def test_a_long_round_is_drawn_with_fewer_points(chart_after):
    chart = chart_after(*(Wait(at=5_000 * step) for step in range(1, CHART_POINTS + 3)))

    assert (len(chart.points), chart.points[-1].elapsed) == (301, 5_000 * 601)
