from decimal import Decimal

import pytest
from msgspec.structs import replace

from exchange_sim.engine.commands import Away, ListSymbol, NextDay, SetRules
from exchange_sim.engine.prices import dollars
from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.engine.symbols import Symbol
from exchange_sim.engine.vocabulary import Cause, Reason, Rule
from tests.trading import Desk, fill, trade


def test_new_rules_apply_to_the_orders_that_already_rest(plain):
    plain.buy(100, "9.90", member="A")
    own = plain.buy(100, "9.90", member="C")
    plain.send(SetRules, rules=RULE_SETS["tsx"])

    assert plain.sell(100, "9.90", member="C").fills == [fill(own, 100, "9.90", Rule.BROKER_PRIORITY)]


def test_orders_that_the_new_rules_do_not_know_are_cancelled(tsx):
    dark, _ = tsx.buy(100, "9.90", dark=True), tsx.buy(100, "9.90")

    assert tsx.send(SetRules, rules=RULE_SETS["alpha"]).cancels == [(dark.id, 100, Cause.RULES_CHANGED)]


def test_board_lots_cut_open_orders_in_two_and_keep_their_places(plain):
    mixed, odd, iceberg = plain.buy(250, "9.90"), plain.buy(40, "9.90"), plain.buy(900, "9.90", display=150)
    post_only = plain.buy(150, "9.90", post_only=True)

    assert plain.send(SetRules, rules=RULE_SETS["tsx"]).cancels == [(post_only.id, 150, Cause.RULES_CHANGED)]
    assert plain.queue("buy") == [(mixed.id, 200), (iceberg.id, 100)]
    assert [(order.id, order.odd_lot_shares) for order in plain.book.odd_lots[1]] == [(mixed.id, 50), (odd.id, 40)]


def test_without_board_lots_an_order_that_displays_more_goes_to_the_back(tsx):
    mixed, whole = tsx.buy(250, "9.90"), tsx.buy(100, "9.90")
    tsx.send(SetRules, rules=RULE_SETS["price-time"])

    assert tsx.queue("buy") == [(whole.id, 100), (mixed.id, 250)]


def test_an_odd_lot_that_joins_the_main_book_trades_if_it_crosses(tsx):
    ask = tsx.sell(100, "10.00")
    tsx.send(Away, bid="10.00")
    odd = tsx.buy(40, "10.00")

    assert tsx.send(SetRules, rules=RULE_SETS["price-time"]).trades == [trade(odd, ask, 40, "10.00", Rule.TIME)]


def test_a_close_under_a_dollar_brings_a_larger_lot_and_guarantee():
    desk = Desk(previous_close="1.00", mgf=599)
    order = desk.buy(700, "0.90", duration="gtc")
    desk.print_at("0.99")
    desk.send(NextDay)

    assert (desk.queue("buy"), desk.open, desk.book.symbol.mgf) == ([(order.id, 500)], [(order.id, 700, "0.90")], 999)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"board_lot": 10}, "board_lot"),
        ({"previous_close": dollars("0.90")}, "previous_close"),
        ({"tick": dollars("0.05")}, "tick"),
    ],
)
def test_a_setting_that_open_orders_do_not_fit_waits_for_an_empty_book(tsx, change, field):
    order, settings = tsx.buy(100, "9.91"), Symbol("XYZ", **change)

    assert [(event.reason, event.field) for event in tsx.send(ListSymbol, settings=settings).events] == [
        (Reason.LIVE_BOOK, field)
    ]
    tsx.cancel(order)
    tsx.send(ListSymbol, settings=settings)
    assert (tsx.book.symbol, tsx.book.lot) == (settings, settings.lot)


@pytest.mark.parametrize(
    "change", [{"symbol": "X Y"}, {"mgf": 198}, {"freeze_percent": Decimal(0)}, {"freeze_percent": Decimal("NaN")}]
)
def test_an_impossible_symbol_is_refused(tsx, change):
    assert tsx.send(ListSymbol, settings=replace(Symbol("ABC"), **change)).refusal == Reason.BAD_SETTING


def test_a_new_symbol_and_a_new_venue_join_the_session_in_progress():
    desk = Desk(start="pre_open")
    desk.send(ListSymbol, settings=Symbol("ABC"))
    desk.send(SetRules, venue="ALPHA", rules=RULE_SETS["alpha"])

    assert [book.phase for book in desk.market.books()] == ["pre_open"] * 4
