"""A packed round gives the same answers as before, at every stage of its packing, and can still be traded on."""

import itertools
import re
from contextlib import contextmanager, suppress

import pytest
from django.db.models import F

from exchange_sim.classroom.commands import EndRound, News
from exchange_sim.engine import commands as c
from exchange_sim.worker.journal import JournalError
from tests.web.history.rounds import Class
from webui.history import blocks, entries, packing, snapshots, space
from webui.history.redacting import Redaction, redact
from webui.history.rows import orders_in, samples_in, trades_in, trades_of
from webui.history.tables import TABLES
from webui.markets import lifecycle
from webui.markets.chores import Housekeeper
from webui.models import Round


@pytest.fixture
def room():
    room = Class()
    room.trade(45)
    return room


def paths(room):
    fill = trades_of(room.round.pk, [room.ada]).filter(number__gt=0).last()
    order = orders_in(room.round.pk).filter(account=room.ada).last().order_id.partition("/")[2]
    student = f"""
        /api/orders /api/orders?status=open /api/orders?limit=3&before=9 /api/orders/{order} /api/positions
        /api/fills /api/fills?symbol=XYZ&limit=2&before={fill.id} /api/trades /api/trades?symbol=XYZ&limit=5&before=30
        /api/trades/{fill.number}/why /api/results /api/confirmations?limit=4 /api/unsettled /api/history
        /api/history/moment?trade={fill.number} /api/history/moment?moment=20 /v1/orders?status=TRANSACTED /v1/orders/2
        /v1/securities/tas?ticker=XYZ&after=3&limit=12 /v1/securities/history?ticker=XYZ /v1/securities/book?ticker=XYZ
    """
    instructor = f"""
        /api/results?account={room.ben} /api/leaderboard /api/alerts /api/clearing /api/unsettled?limit=11
        /api/exports/orders.csv /api/exports/trades.csv /api/exports/gradebook.csv
        /api/history/moment?moment=50&xray=true /api/history/stretch?first=10&last=40
    """
    return [(room.ada, path) for path in student.split()] + [(room.boss, path) for path in instructor.split()]


def stored(round_id):
    """Every row and snapshot, by every kind of query."""
    orders, trades = orders_in(round_id), trades_in(round_id)
    return (
        [list(rows) for rows in (orders, trades, samples_in(round_id), orders.filter(status="open", id__gt=5))],
        [orders.column("order_id"), orders.distinct("account"), orders.filter(status__not="open").newest(12)],
        [trades.newest(limit, by="number") for limit in (10, 1_000)],
        entries.read_encoded(round_id),
        entries.read_encoded(round_id, 20, 200, entries.with_actions("cancel") | entries.with_events("trade"), 25),
        [snapshots.latest(round_id, sequence, books_only=sequence % 100 == 0) for sequence in range(0, 400, 50)],
    )


@contextmanager
def stopped_after(writes):
    """As if the process were killed inside the next write."""
    count, rewriting = itertools.count(), space.rewriting

    @contextmanager
    def dying(played):
        with rewriting(played):
            yield
            if next(count) == writes:
                raise SystemExit

    with pytest.MonkeyPatch.context() as patch, suppress(SystemExit):
        patch.setattr(space, "rewriting", dying)
        yield


def test_every_route_answers_alike_before_and_after(room):
    room.turn(room.sent(c.Bust(trade=trades_of(room.round.pk, [room.ada]).last().number), room.boss))
    room.turn(room.sent(EndRound(), room.boss))
    asked = paths(room)
    before = room.read(asked)

    packing.pack(room.round.pk)

    assert [rows.count() for rows in (room.round.entries, room.round.orders, room.round.trades)] == [1, 1, 1]
    assert room.read(asked) == before


def test_packing_that_is_killed_again_and_again_loses_nothing_and_gets_done(room):
    before, deaths = stored(room.round.pk), 0
    while not Round.objects.get(pk=room.round.pk).packed_to:
        with stopped_after(4):
            packing.pack(room.round.pk)
        deaths += 1
        assert stored(room.round.pk) == before

    assert deaths > 5
    assert not room.round.checkpoints.filter(base=None).exists()
    assert room.round.checkpoints.exclude(base=F("sequence")).exists()


def test_a_reader_misses_nothing_when_the_round_is_packed_between_its_two_queries(room, monkeypatch):
    before, listing = orders_in(room.round.pk).newest(1_000), blocks.blocks_of

    def packed_meanwhile(*arguments):
        packing.pack(room.round.pk)
        return listing(*arguments)

    monkeypatch.setattr("webui.history.queries.blocks_of", packed_meanwhile)
    assert orders_in(room.round.pk).newest(1_000) == before


def test_a_packed_round_is_traded_on_and_its_changed_rows_keep_their_places(room):
    first = room.order(room.ada, "buy", 100, "9.00", name="low", symbol="XYZ")
    [answer] = room.turn(first)
    room.trade(12)
    fill, orders = trades_of(room.round.pk, [room.ada]).newest(2)[1], orders_in(room.round.pk).column("order_id")
    packing.pack(room.round.pk)
    room.restart()

    assert room.turn(first) == [answer]
    [again] = room.turn(room.order(room.ada, "buy", 200, "9.00", name="low", symbol="XYZ"))
    assert again.refusal.reason == "duplicate_id"
    assert not room.cancel(room.ada, "low").refusal
    assert not room.turn(room.sent(c.Bust(trade=fill.number), room.boss))[0].refusal
    room.trade(12)

    for _ in range(2):
        assert orders_in(room.round.pk).column("order_id")[: len(orders)] == orders
        assert [row.status for row in orders_in(room.round.pk).filter(order_id=first.command.id)] == ["cancelled"]
        assert not orders_in(room.round.pk).filter(order_id=first.command.id, status="open").last()
        assert list(trades_in(room.round.pk).filter(number=fill.number)) == [fill._replace(quantity=0, corrected=True)]
        packing.pack(room.round.pk)


def test_a_worker_that_lost_its_lease_cannot_write_over_packed_entries(room):
    stale = room.runner
    room.restart()
    room.trade(5)
    packing.pack(room.round.pk)
    before, room.runner = stored(room.round.pk), stale

    with pytest.raises(JournalError):
        room.turn(room.order(room.ada, "buy", 100, "9.00", symbol="XYZ"))
    assert stored(room.round.pk) == before


@pytest.mark.parametrize("change", ["a command", "an erasure"])
def test_packing_never_writes_rows_that_changed_after_it_read_them(room, monkeypatch, change):
    new_block = blocks.new_block

    def changed_meanwhile(*arguments):
        room.trade(1) if change == "a command" else Round.objects.update(edits=1)
        return new_block(*arguments)

    monkeypatch.setattr(blocks, "new_block", changed_meanwhile)
    packing.pack(room.round.pk)
    assert not room.round.blocks.exists()


def test_a_damaged_block_is_reported_and_the_rest_is_still_read(room):
    packing.pack(room.round.pk)
    room.round.blocks.filter(table="entry", first=1).update(data=b"damaged", digest="")

    assert room.get(room.ada, "/api/history").json()["reason"] == "unreadable"
    assert room.get(room.ada, "/api/trades").json()["trades"]


def test_a_round_is_packed_once_it_is_over_and_still():
    ended, replaced, running = rooms = [Class(code) for code in ("ENDED", "REPLACED", "RUNNING")]
    keeper = Housekeeper()

    def packed():
        keeper.tidy()
        return [room.round.blocks.exists() for room in rooms]

    assert packed() == packed() == [False] * 3
    ended.turn(ended.sent(EndRound(), ended.boss))
    replaced.trade(1)
    running.trade(1)
    lifecycle.reset(replaced.room)

    assert packed() == [False] * 3
    assert packed() == [True, True, False]


def test_erasure_reaches_into_a_packed_round_which_is_then_packed_again(room):
    room.turn(room.order(room.ada, "buy", 100, "9.00", name="lovelace-1", symbol="XYZ"))
    room.turn(room.sent(News(headline="Well done, Lovelace"), room.boss))
    room.trade(12)
    lifecycle.set_archived(room.room, True)
    keeper, mention = Housekeeper(), re.compile("lovelace", re.IGNORECASE)

    def everything():
        keeper.tidy()
        keeper.tidy()
        assert not room.round.checkpoints.filter(base=None).exists()
        packed = [blocks.rows_in(table, one) for table in TABLES for one in blocks.blocks_of(table, room.round.pk)]
        return str([packed, stored(room.round.pk), snapshots.latest(room.round.pk)])

    assert mention.search(everything())
    redact(room.round.pk, Redaction([room.ada], lambda text: mention.sub("***", text), mention.search))

    assert not mention.search(everything())
    assert room.read([(room.ada, "/api/results"), (room.ada, "/api/history/moment")])
