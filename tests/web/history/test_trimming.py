"""DEMO forgets what only its bots did long ago, and nothing that people did."""

import json

import pytest

from exchange_sim.engine import commands as c
from tests.web.history.rounds import Class, forget_caches
from webui.history import entries, trimming
from webui.history.rows import samples_in, trades_of
from webui.markets import chores


@pytest.fixture
def demo(monkeypatch):
    monkeypatch.setattr(trimming, "RECENT_ENTRIES", 60)
    monkeypatch.setattr(trimming, "SAMPLES_A_SYMBOL", 4)
    monkeypatch.setattr(chores, "CHECKPOINT_EVERY", 30)
    return Class("DEMO")


def leave_to_the_bots(room, seconds):
    for _ in range(seconds):
        room.turn(after=1)


def visit(room):
    """One order trades at once, and a bot fills the other later."""
    room.turn(room.order(room.ada, "buy", 100, symbol="XYZ"))
    leave_to_the_bots(room, 5)
    bid = room.market.listings["XYZ"].protected_quote().bid
    room.turn(room.order(room.ben, "buy", 100, f"{bid / 10_000:.2f}", symbol="XYZ"))
    leave_to_the_bots(room, 20)


def test_what_people_did_stays_with_its_explanations(demo):
    leave_to_the_bots(demo, 10)
    for _ in range(3):
        visit(demo)
    fills = list(trades_of(demo.round.pk, [demo.ada, demo.ben]))
    asked = [(one, f"/api/{path}") for one in (demo.ada, demo.ben) for path in ("orders", "fills", "positions")]
    asked += [(demo.boss, f"/api/trades/{fill.number}/why?xray=true") for fill in fills]
    before = demo.read(asked)
    opened = demo.get(demo.ada, "/api/history/moment").json()["moments"]

    chores.Housekeeper().tidy()

    assert demo.round.entries.count() < entries.last_sequence(demo.round.pk) / 2
    # A process that had the round open, and a new one, offer the same moments, and each of them can be shown.
    kept = demo.get(demo.ada, "/api/history/moment").json()["moments"]
    assert demo.read(asked) == before
    assert demo.get(demo.ada, "/api/history/moment").json()["moments"] == kept < opened
    assert {demo.get(demo.ada, f"/api/history/moment?moment={one}").status_code for one in range(kept)} == {200}
    assert demo.get(demo.boss, "/api/history/stretch").json()["reason"] == "trimmed"
    results, _alerts = demo.read([(demo.ada, "/api/results"), (demo.boss, "/api/alerts")]).values()
    assert len(json.loads(results)["story"]["symbols"][0]["trades"]) == len(list(trades_of(demo.round.pk, [demo.ada])))

    demo.restart()
    assert not demo.turn(demo.sent(c.Bust(trade=fills[0].number), demo.boss))[0].refusal


def test_bots_alone_do_not_grow_it(demo):
    keeper, counts = chores.Housekeeper(), []
    for _ in range(3):
        leave_to_the_bots(demo, 30)
        keeper.tidy()
        counts.append([rows.count() for rows in (demo.round.entries, demo.round.trades, demo.round.checkpoints)])
        assert len(list(samples_in(demo.round.pk).filter(symbol="XYZ"))) <= 5

    # The set-up, the recent entries, and those since the snapshot before them.
    assert max(kept for kept, _trades, _snapshots in counts) <= 40 + 60 + 30
    assert max(trades for _kept, trades, _snapshots in counts) <= 90
    assert max(snapshots for _kept, _trades, snapshots in counts) <= 7


def test_entries_of_an_earlier_format_stay_from_their_own_snapshot_on(demo):
    leave_to_the_bots(demo, 10)
    visit(demo)
    demo.round.checkpoints.update(format=1)
    fill = trades_of(demo.round.pk, [demo.ada]).last()
    before = demo.get(demo.ada, f"/api/trades/{fill.number}/why").json()
    assert "act" in before

    trimming.trim(demo.round.pk)
    forget_caches()

    assert demo.round.entries.count() < entries.last_sequence(demo.round.pk)
    assert set(demo.round.checkpoints.values_list("format", flat=True)) == {1}
    assert demo.get(demo.ada, f"/api/trades/{fill.number}/why").json() == before


@pytest.mark.usefixtures("demo")
def test_no_other_market_is_trimmed():
    room = Class("OTHER")
    leave_to_the_bots(room, 20)
    chores.Housekeeper().tidy()
    assert room.round.entries.count() == entries.last_sequence(room.round.pk) > 150
