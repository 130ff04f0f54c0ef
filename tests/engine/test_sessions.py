import datetime as dt

import pytest

from exchange_sim.engine.commands import (
    Close,
    Delist,
    Halt,
    NextDay,
    Open,
)
from exchange_sim.engine.events import (
    DayStarted,
)
from exchange_sim.engine.prices import dollars
from exchange_sim.engine.vocabulary import Cause, Reason


def test_the_next_day_starts_from_the_last_sale(tsx):
    tsx.print_at("10.20")
    tsx.send(NextDay)
    book = tsx.book

    assert (book.symbol.previous_close, book.last_sale, book.volume, book.phase) == (
        dollars("10.20"),
        None,
        0,
        "pre_open",
    )


def test_monday_follows_friday(tsx):
    tsx.send(NextDay, date=dt.date(2015, 9, 25))

    assert tsx.send(NextDay).of(DayStarted) == [DayStarted(dt.date(2015, 9, 28))]


@pytest.mark.parametrize(
    ("fields", "reason"),
    [({"date": dt.date(2015, 9, 21)}, Reason.BAD_DATE), ({"symbol": "ABC"}, Reason.UNKNOWN_SYMBOL)],
)
def test_a_next_day_that_makes_no_sense_closes_nothing(tsx, fields, reason):
    assert (tsx.send(NextDay, **fields).refusal, tsx.book.phase) == (reason, "continuous")


def test_a_gtc_order_lives_through_its_ninetieth_day(tsx):
    order, entered = tsx.buy(100, "9.90", duration="gtc"), tsx.market.date

    assert tsx.send(NextDay, date=entered + dt.timedelta(90)).cancels == []
    assert tsx.send(NextDay, date=entered + dt.timedelta(91)).cancels == [(order.id, 100, Cause.EXPIRED)]


def test_a_closed_symbol_takes_cancels_only(tsx):
    order = tsx.buy(100, "9.90", duration="gtc")
    tsx.send(Close)
    sent = [tsx.amend(order, quantity=200), tsx.send(Open), tsx.send(Halt), tsx.cancel(order)]

    assert [outcome.refusal for outcome in sent] == [Reason.WRONG_PHASE] * 3 + [None]


def test_a_delisted_symbol_trades_until_its_last_close(tsx):
    day, dated = tsx.buy(100, "9.90"), tsx.buy(100, "9.80", duration="gtc")

    assert tsx.send(Delist, symbol="XYZ").cancels == []
    assert tsx.send(Close).cancels == [(day.id, 100, Cause.CLOSE), (dated.id, 100, Cause.DELISTED)]


def test_a_delisted_symbol_stays_closed_and_carries_no_figures_into_the_next_day(tsx):
    tsx.print_at("10.00")
    tsx.send(Delist, symbol="XYZ")
    tsx.send(NextDay)

    assert (tsx.book.phase, tsx.book.last_sale, tsx.book.volume) == ("closed", None, 0)
