import pytest
from msgspec.structs import replace

from exchange_sim.engine.commands import Bust, Consent, Correct, Cross, ListSymbol, NextDay, Recall
from exchange_sim.engine.events import Corrected, CorrectionDeclined, Triggered
from exchange_sim.engine.prices import decimal_text, dollars
from exchange_sim.engine.symbols import Symbol
from exchange_sim.engine.tape import JOURNALLED_TAPE
from exchange_sim.engine.trades import Trade
from exchange_sim.engine.vocabulary import Reason
from tests.trading import Desk


@pytest.fixture
def traded(tsx):
    """Bob has bought from Sue: trade 1 is 100 at 10.00, and trade 2 is 300 at 10.10."""
    tsx.print_at("10.00")
    tsx.print_at("10.10", 300)
    return tsx


def figures(desk):
    return desk.book.last_sale and decimal_text(desk.book.last_sale), desk.book.volume


def rulings(outcome):
    return [
        (event.trade.number, event.quantity, decimal_text(event.price), event.by) for event in outcome.of(Corrected)
    ]


@pytest.mark.parametrize(
    ("command", "fields", "after"),
    [
        (Bust, {"trade": 2}, ("10.00", 100)),
        (Bust, {"trade": 1}, ("10.10", 300)),
        (Correct, {"trade": 2, "price": "10.05"}, ("10.05", 400)),
        (Correct, {"trade": 2, "quantity": 50}, ("10.00", 150)),
    ],
)
def test_last_sale_and_volume_follow_the_instructors_ruling(traded, command, fields, after):
    traded.send(command, **fields)

    assert figures(traded) == after


def test_a_party_needs_the_others_consent(traded):
    assert rulings(traded.send(Bust, trade=2, trader="bob")) == []
    assert traded.send(Consent, trade=2, trader="bob", allow=True).refusal == Reason.BAD_CORRECTION
    assert rulings(traded.send(Consent, trade=2, trader="sue", allow=True)) == [(2, 0, "10.10", "consent")]


@pytest.mark.parametrize(
    ("change", "terms"), [({"price": "10.05"}, (300, "10.05")), ({"quantity": 400}, (400, "10.10"))]
)
def test_a_new_price_or_a_larger_quantity_also_needs_the_instructor(traded, change, terms):
    traded.send(Correct, trade=2, trader="bob", **change)

    assert rulings(traded.send(Consent, trade=2, trader="sue", allow=True)) == []
    assert rulings(traded.send(Consent, trade=2, allow=True)) == [(2, *terms, "instructor")]


def test_a_declined_request_changes_nothing_and_makes_room_for_another(traded):
    traded.send(Bust, trade=2, trader="bob")
    assert traded.send(Bust, trade=2, trader="sue").refusal == Reason.BAD_CORRECTION

    assert [event.by for event in traded.send(Consent, trade=2, trader="sue", allow=False).events] == ["party"]
    assert (traded.send(Bust, trade=2, trader="sue").refusal, figures(traded)) == (None, ("10.10", 400))


def test_a_strangers_trade_and_a_cancelled_one_are_unknown(traded):
    traded.send(Bust, trade=1)

    assert [traded.send(Bust, trade=2, trader="eve").refusal, traded.send(Bust, trade=1).refusal] == [
        Reason.UNKNOWN_TRADE
    ] * 2


def test_requests_and_the_right_to_make_them_end_with_the_day(traded):
    traded.send(Bust, trade=2, trader="bob")

    assert [event.by for event in traded.send(NextDay).of(CorrectionDeclined)] == ["day_end"]
    assert traded.send(Bust, trade=2).refusal == Reason.UNKNOWN_TRADE


def test_a_corrected_last_sale_triggers_stops(traded):
    stop = traded.sell(100, stop="10.00")

    assert [event.id for event in traded.send(Bust, trade=2).of(Triggered)] == [stop.id]


def test_the_national_last_sale_falls_back_on_another_venue():
    desk = Desk({"ONE": "tsx", "TWO": "tsx"})
    for venue, price in (("ONE", "10.00"), ("TWO", "10.05"), ("ONE", "10.10")):
        desk.print_at(price, venue=venue)
    desk.send(Bust, trade=3)

    assert (desk.book.last_sale, desk.book.listing.last_sale) == (dollars("10.00"), dollars("10.05"))


def crowd_out_the_tape(desk):
    desk.send(ListSymbol, settings=Symbol("ABC"))
    for _ in range(JOURNALLED_TAPE):
        desk.send(Cross, symbol="ABC", quantity=100, price="10.00")


@pytest.fixture
def forgotten():
    """A journalled market, and the two trades in XYZ that it no longer holds."""
    desk = Desk(journalled=True)
    sales = [desk.print_at(price).of(Trade)[0] for price in ("10.00", "10.10")]
    crowd_out_the_tape(desk)
    return desk, *sales


def test_a_forgotten_trade_can_be_cancelled_once_recalled(forgotten):
    desk, first, second = forgotten
    assert desk.send(Bust, trade=2).refusal == Reason.UNKNOWN_TRADE
    desk.send(Recall, trades=(first, second))
    desk.send(Bust, trade=2)

    assert figures(desk) == ("10.00", 100)


def test_correcting_an_old_trade_leaves_a_forgotten_last_sale_standing(forgotten):
    desk, first, _ = forgotten
    desk.send(Recall, trades=(first,))
    desk.send(Correct, trade=1, price="9.00")

    assert figures(desk) == ("10.10", 200)


def test_recalled_trades_are_forgotten_again_before_recent_ones(forgotten):
    desk, first, second = forgotten
    desk.send(Recall, trades=(first, second))
    desk.print_at("10.20")

    assert list(desk.market.tape) == list(range(4, JOURNALLED_TAPE + 4))


def test_a_recall_does_not_undo_a_correction(traded):
    sale = traded.market.tape[2]
    traded.send(Bust, trade=2)
    traded.send(Recall, trades=(sale,))

    assert traded.send(Bust, trade=2).refusal == Reason.UNKNOWN_TRADE


def test_a_trade_of_another_market_cannot_be_recalled(forgotten):
    desk, first, _ = forgotten

    assert desk.send(Recall, trades=(replace(first, symbol="NONE"),)).refusal == Reason.UNKNOWN_SYMBOL


def test_a_request_can_be_answered_after_its_trade_is_forgotten():
    desk = Desk(journalled=True)
    desk.print_at("10.00")
    desk.send(Bust, trade=1, trader="bob")
    crowd_out_the_tape(desk)

    assert rulings(desk.send(Consent, trade=1, trader="sue", allow=True)) == [(1, 0, "10.00", "consent")]
