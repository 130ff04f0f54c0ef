import datetime as dt

import pytest

from exchange_sim.engine import closing
from exchange_sim.engine import commands as c
from exchange_sim.engine.events import ClosingStageBegan, PhaseChanged, Triggered
from exchange_sim.engine.vocabulary import Cause, Reason, Rule
from tests.trading import Desk, trade

MINUTE = 60_000
CLOSE = {"duration": "close"}


@pytest.fixture
def desk():
    return Desk("tsx-2024")


def test_loc_orders_and_displayed_ones_fill_by_time_together(desk):
    first, loc, last = desk.sell(100, "10.00"), desk.sell(100, "10.00", **CLOSE), desk.sell(100, "10.00")
    moc = desk.buy(200, **CLOSE)
    closed = desk.send(c.Close)

    assert closed.trades == [trade(moc, sell, 100, "10.00", Rule.CLOSING) for sell in (first, loc)]
    assert closed.cancels == [(last.id, 100, Cause.CLOSE)]


def test_members_go_first_in_the_tier_that_cannot_fill_but_not_among_reserves(desk):
    older, own = (desk.sell(600, "10.00", display=100, member=member, duration="gtc") for member in "AC")
    desk.buy(400, member="C", **CLOSE)
    desk.send(c.Close)
    assert desk.open == [(older.id, 300, "10.00"), (own.id, 500, "10.00")]

    desk.send(c.NextDay)
    desk.send(c.Open)
    moc = desk.buy(100, member="C", **CLOSE)
    assert desk.send(c.Close).trades == [trade(moc, own, 100, "10.00", Rule.CLOSING)]


def test_a_dark_buy_counts_no_higher_than_the_bid_and_a_peg_not_at_all(desk):
    desk.quote("9.98", "10.10")
    dark = desk.buy(200, "10.05", dark=True)
    desk.buy(500, dark=True, peg="mid")
    moc = desk.sell(300, **CLOSE)

    assert desk.send(c.Close).trades[-1] == trade(dark, moc, 200, "9.98", Rule.CLOSING)


def test_the_close_triggers_no_stop_and_a_halted_book_holds_no_auction(desk):
    desk.buy(100, stop="10.00", duration="gtc")
    desk.quote("10.00", "10.00", **CLOSE)
    closed = desk.send(c.Close)
    assert (len(closed.trades), closed.of(Triggered)) == (1, [])

    desk.send(c.NextDay)
    bid, ask = desk.quote("10.00", "10.00", **CLOSE)
    assert desk.send(c.Close).cancels == [(order.id, 100, Cause.CLOSING_AUCTION) for order in (bid, ask)]


def test_after_an_extension_the_price_stays_within_a_tenth_and_next_day_closes_twice(desk):
    moc, near = desk.buy(500, **CLOSE), desk.sell(100, "10.90", **CLOSE)
    desk.sell(400, "12.00", **CLOSE)
    day = desk.send(c.NextDay)

    assert [event.phase for event in day.of(PhaseChanged)] == ["extended", "closed", "pre_open"]
    assert day.trades == [trade(moc, near, 100, "10.90", Rule.CLOSING)]


def test_only_a_late_order_can_be_cancelled_in_the_extension(desk):
    bid, moc = desk.buy(100, "9.00"), desk.buy(500, **CLOSE)
    desk.sell(100, "10.90", **CLOSE)
    desk.send(c.Close)
    late = desk.sell(100, "10.00", **CLOSE)

    assert desk.amend(late, price="9.99").refusal == Reason.WRONG_PHASE
    assert [desk.cancel(one).refusal for one in (bid, moc, late)] == [Reason.WRONG_PHASE, Reason.WRONG_PHASE, None]


def test_the_imbalance_reads_only_as_deep_as_it_must_and_finds_the_same_near_price(desk):
    for cents in range(1, 40):
        desk.sell(100, f"10.{cents:02}")
    desk.buy(500, **CLOSE)
    desk.send(c.Closing, stage="imbalance")

    assert closing.imbalance(desk.book) == (100_000, 0, "buy", 500, None, 100_500)


def test_a_stage_is_not_gone_through_twice_and_needs_a_closing_auction(desk, tsx):
    assert [desk.send(c.Closing, stage=stage).refusal for stage in ("freeze", "imbalance")] == [
        None,
        Reason.WRONG_PHASE,
    ]
    assert tsx.send(c.Closing, stage="imbalance").refusal == Reason.NOT_SUPPORTED


def test_a_schedule_goes_through_the_stages_and_ends_the_extension_ten_minutes_later(desk):
    desk.buy(100, **CLOSE)
    desk.sell(100, "10.90", **CLOSE)
    desk.send(c.Schedule, time=dt.time(15, 45), automatic=True)
    happened = {}
    for _ in range(4):
        due = desk.market.next_due()
        events = desk.send(c.Wait, at=due)
        [event] = events.of(ClosingStageBegan | PhaseChanged)
        happened[getattr(event, "stage", None) or event.phase] = due / MINUTE

    assert 11 <= happened.pop("freeze") <= 12
    assert happened == {"imbalance": 5, "extended": 15, "closed": 25}


def test_a_clock_set_into_the_last_minutes_begins_their_stages(desk):
    desk.send(c.Schedule, time=dt.time(15, 58), automatic=True)

    assert desk.book.closing_stage == "freeze"


def test_an_extended_close_counts_the_levels_that_lie_inside_its_band():
    desk = Desk("tsx-2024")
    for quantity, price in ((200, "8.80"), (100, "8.90"), (100, "9.50")):
        desk.sell(quantity, price)
    desk.buy(100, duration="close")
    desk.send(c.Close)

    assert [price for *_, price, _rule in desk.send(c.Close).trades] == ["9.49"]
