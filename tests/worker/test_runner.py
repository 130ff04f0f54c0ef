import json

import pytest
from msgspec.structs import replace

from benchmarks.students import restored
from exchange_sim.clearing.commands import Split
from exchange_sim.engine import commands as c
from exchange_sim.engine.book import Book
from exchange_sim.engine.prices import dollars
from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.engine.tape import JOURNALLED_TAPE
from exchange_sim.engine.vocabulary import Reason
from exchange_sim.views.statements import Viewer
from exchange_sim.worker import live_market
from exchange_sim.worker.journal import JournalError
from exchange_sim.worker.live_market import UnrecoverableError
from exchange_sim.worker.messages import Look, Watch
from tests.random_trading import random_commands
from tests.runners import Bench
from tests.trading import state_of

pytestmark = pytest.mark.django_db


@pytest.fixture
def bench():
    return Bench()


def test_books_and_positions_survive_a_crash(bench, monkeypatch):
    monkeypatch.setattr(live_market, "CHECKPOINT_EVERY", 4)
    for price in ("10.01", "10.02", "10.03"):
        bench.turn(bench.order("ann", "sell", 300, price, display=100), bench.order("bob", "buy", 150), after=1)
    before = state_of(bench.market)

    bench.restart()

    assert bench.round.checkpoints.count() > 2
    assert state_of(bench.market) == before
    assert bench.runner.live.classroom.exchange.ledger.accounts["bob"]["XYZ"].shares == 450


def test_a_deep_book_takes_its_snapshots_less_often(bench, monkeypatch):
    monkeypatch.setattr(live_market, "CHECKPOINT_EVERY", 4)
    monkeypatch.setattr(live_market, "ORDERS_PER_SPACING", 10)
    for _ in range(100):
        bench.turn(bench.order("ann", "buy", 100, "9.99"))

    taken = sorted(bench.round.checkpoints.values_list("sequence", flat=True))
    assert (taken[3] - taken[2], taken[-1] - taken[-2]) == (4, 4 * live_market.WIDEST_SPACING)


def test_an_order_sent_again_gets_its_first_answer_even_after_a_fill_and_a_crash(bench):
    order = bench.order("ann", "buy", 100, "9.99")
    first, twin = bench.turn(order, order)
    bench.turn(bench.order("bob", "sell", 100))
    bench.restart()

    assert bench.turn(order) == [first] == [twin]
    assert bench.market.orders == {}


def test_a_finished_orders_id_stays_taken_but_a_refused_ones_does_not(bench):
    bench.turn(bench.order("ann", "buy", 100, "9.99", "x", duration="ioc"), bench.order("ann", "buy", 0, "9.99", "y"))

    again, mended = bench.turn(bench.order("ann", "buy", 200, "9.99", "x"), bench.order("ann", "buy", 200, "9.99", "y"))

    assert again.refusal.reason is Reason.DUPLICATE_ID
    assert mended.order.status == "open"


def test_a_worker_that_lost_its_market_cannot_write_to_it(bench):
    stale = bench.runner
    bench.restart()
    bench.turn(bench.order("ann", "buy", 100, "9.99"))
    bench.runner, entries = stale, bench.round.entries.count()

    with pytest.raises(JournalError):
        bench.turn(bench.order("bob", "buy", 100, "9.98"))
    assert bench.round.entries.count() == entries


def test_a_journal_that_gives_other_events_stops_the_market_and_stays_untouched(bench):
    bench.turn(bench.order("ann", "buy", 100, "9.99"))
    last = bench.round.entries.latest("sequence")
    bench.round.entries.filter(pk=last.pk).update(events=last.events.replace("99900", "99800"))

    with pytest.raises(UnrecoverableError, match=f"Entry {last.sequence} of its journal no longer gives"):
        bench.restart()
    assert bench.round.entries.latest("sequence").pk == last.pk


def test_after_a_clean_stop_nothing_is_replayed(bench):
    bench.turn(bench.order("ann", "buy", 100, "9.99"))
    bench.runner.put_away()
    bench.round.entries.update(events="not what this version would make")

    bench.restart()

    assert list(bench.market.orders) == ["ann/o1"]


@pytest.mark.parametrize("rules", ["tsx", "alpha"], ids=["at once", "leaving the speed bump"])
def test_a_command_that_breaks_the_engine_is_refused_alone(rules, monkeypatch):
    bench, queue = Bench(rules), Book.queue_displayed

    def breaks_halfway(book, order, *others):
        queue(book, order, *others)
        book.volume += 1 if order.open == 700 else 0
        assert order.open != 700

    monkeypatch.setattr(Book, "queue_displayed", breaks_halfway)
    answers = []
    for quantity in (100, 700, 200):
        answers += bench.turn(bench.order("ann", "buy", quantity, "9.99"), after=1)
    bench.restart()

    # From the speed bump the refusal comes later than the answer, in the trader's statement.
    told = [answer.refusal.reason for answer in answers if answer.refusal]
    told += [
        change["reason"] for to, message in bench.published if to == "ann" for change in message.get("changes", ())
    ]
    assert told == [Reason.ENGINE_ERROR]
    assert list(bench.market.orders) == ["ann/o1", "ann/o3"]
    assert bench.market.book().volume == 0


def test_the_answer_waits_out_a_real_speed_bump_but_not_a_stretched_one():
    real, stretched = Bench("alpha"), Bench(replace(RULE_SETS["alpha"], delay_ms=(2_000, 2_000)))

    assert real.turn(real.order("ann", "buy", 100, "9.99"))[0].order.state == "resting"
    assert stretched.turn(stretched.order("ann", "buy", 100, "9.99"))[0].order.state == "in_flight"
    stretched.turn(after=2.1)
    assert [message for to, message in stretched.published if to == "ann"][-1]["orders"][0]["state"] == "resting"


def test_a_trade_that_the_engine_has_forgotten_can_still_be_cancelled(bench):
    bench.turn(bench.order("ann", "sell", 100, "10.05"), bench.order("bob", "buy", 100))
    bench.turn(bench.order("ann", "sell", 200, "10.07"), bench.order("bob", "buy", 100))
    bench.turn(*(bench.order("cat", "buy", 1) for _ in range(JOURNALLED_TAPE)))
    assert 2 not in bench.market.tape

    [answer] = bench.turn(bench.sent(c.Bust(trade=2)))

    assert answer.refusal is None
    assert bench.market.book().last_sale == dollars("10.05")
    assert bench.round.trades.values_list("quantity", "corrected").get(number=2) == (0, True)


def test_frames_are_numbered_and_conflated_but_no_print_is_lost(bench):
    bench.turn(bench.order("ann", "sell", 5_000, "10.01"))
    for _ in range(30):
        bench.turn(bench.order("bob", "buy", 100), after=0.01)
    bench.turn(after=0.2)

    frames = [message for to, message in bench.published if to == "everyone"]
    assert [frame["number"] for frame in frames] == list(range(1, len(frames) + 1))
    assert len(frames) <= 5
    assert [one["number"] for frame in frames for one in frame["prints"]] == list(range(1, 31))
    assert sum(len(message.get("fills", ())) for to, message in bench.published if to == "bob") == 30


def test_a_guarded_connection_is_lost_only_when_its_heartbeats_stop(bench):
    bench.turn(
        bench.sent(c.Connect(connection="ann/tab")), bench.order("ann", "buy", 100, "9.99", connection="ann/tab")
    )
    for _ in range(5):
        bench.turn(Watch([Viewer("ann")], ["ann/tab"]), after=2)
    assert len(bench.market.orders) == 1

    bench.turn(after=6)

    assert bench.market.orders == {}


@pytest.mark.parametrize("seed", range(3))
def test_whoever_follows_the_frames_from_any_overview_has_the_true_book(seed):
    bench, followers, abridged = Bench(), [], 0
    for number, command in enumerate(random_commands(bench.market, seed, 200)):
        if isinstance(command, c.NewOrder | c.Cancel | c.Amend | c.Halt | c.Open):
            bench.turn(bench.sent(command), after=0.04)
        looks = [Look(Viewer("ann"))] * (number % 15 == 0)
        overviews = bench.turn(*looks, after=0.2 * (number == 199))
        for frame in (message for to, message in bench.published if to == "everyone"):
            for view in frame["symbols"]:
                followers = [restored(view, held) for held in followers]
                abridged += any(row["slots"] is None for row in view["books"][0]["bids"])
        bench.published.clear()
        followers += [json.loads(bytes(seen.frame))["symbols"][0] for seen in overviews]

    [truth] = bench.turn(Look(Viewer("ann")))
    assert abridged > 0
    assert followers == json.loads(bytes(truth.frame))["symbols"] * 14


def test_a_split_is_not_answered_with_the_refusal_of_an_order_that_it_turns_back():
    bench = Bench(replace(RULE_SETS["alpha"], delay_ms=(2_000, 2_000)))
    bench.turn(bench.order("ann", "buy", 100, "9.99"))

    [answer] = bench.turn(bench.sent(Split(new=2)))

    assert answer.refusal is None
    assert [message for to, message in bench.published if to == "ann"][-1]["changes"][0]["reason"] == "bad_clearing"
