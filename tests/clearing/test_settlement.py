import datetime as dt
from pathlib import Path

import msgspec
import pytest

from exchange_sim.clearing import events as e
from exchange_sim.clearing.deliveries import Netting
from exchange_sim.clearing.identifiers import is_running_out, isins_by_issuer
from exchange_sim.engine.calendar import settlement_date
from exchange_sim.engine.events import Corrected
from exchange_sim.engine.prices import dollars
from exchange_sim.files.errors import FieldError
from exchange_sim.files.scenarios import load_scenarios
from tests.clearing.house import Office, only


@pytest.mark.parametrize(
    ("traded", "cycle", "settles"),
    [
        ("2015-09-21", 1, "2015-09-22"),
        ("2015-09-25", 1, "2015-09-28"),
        ("2015-10-09", 1, "2015-10-13"),
        ("2015-12-23", 3, "2015-12-30"),
        ("2015-09-21", 0, "2015-09-21"),
        ("2015-10-12", 0, "2015-10-13"),
        ("2022-09-28", 2, "2022-10-03"),
        ("2022-09-29", 2, "2022-10-04"),
        ("2022-09-30", 2, "2022-10-04"),
        ("2015-11-10", 1, "2015-11-12"),
    ],
)
def test_settlement_skips_weekends_and_toronto_holidays(traded, cycle, settles):
    assert settlement_date(dt.date.fromisoformat(traded), cycle).isoformat() == settles


def test_the_close_nets_each_members_trades():
    office = Office()
    office.trade("A1", "B", 500, "10.00")
    office.trade("C", "A2", 400, "10.10")

    assert only(e.Netted, office.do("close")) == [
        e.Netted("XYZ", dt.date(2015, 9, 21), dt.date(2015, 9, 22), Netting(900, 500, dollars(9_040), dollars(5_000)))
    ]


@pytest.mark.parametrize("cycle", [1, 3])
def test_shares_and_cash_move_on_the_settlement_date(cycle):
    office = Office(symbols=[{"symbol": "XYZ", "settlement_days": cycle}])
    office.trade("A", "B", 100, "10.00")
    for _ in range(cycle):
        assert (office.traded("A"), office.settled("A")) == ((100, -1_000), (0, 0))
        office.next_day()

    assert (office.settled("A"), office.settled("B")) == ((100, -1_000), (-100, 1_000))


def test_same_day_settlement_happens_at_the_close():
    office = Office(symbols=[{"symbol": "XYZ", "settlement_days": 0}])
    office.trade("A", "B", 100, "10.00")
    office.do("close")

    assert office.settled("A") == (100, -1_000)


def test_a_trade_is_corrected_only_before_it_goes_to_clearing():
    office = Office()
    office.trade("A", "B", 300, "10.00")
    assert only(Corrected, office.do("correct", trade=1, quantity=200))
    office.do("close")

    assert office.refused("bust", trade=1) == "final"
    office.next_day()
    assert office.settled("A") == (200, -2_000)


def test_a_block_off_the_exchange_settles_too():
    office = Office()
    office.exchange.transfer("A", "B", "XYZ", 1_000, dollars(9))
    assert office.settled("A") == (0, 0)
    office.next_day()

    assert office.settled("A") == (1_000, -9_000)


def test_the_state_does_not_grow_with_the_trades():
    office, sizes = Office(), []
    for _ in range(2):
        for _ in range(100):
            office.trade("A", "B", 100, "10.00")
            office.exchange.transfer("A", "B", "XYZ", 100, dollars(10))
        sizes.append(len(msgspec.json.encode(office.exchange.house)))

    assert sizes[0] == sizes[1]


def short_sale(cash=0, lending=False):
    office = Office()
    office.do("clearing", lending=lending)
    office.deposit("B", cash, XYZ=100)
    office.trade("A", "B", 300, "10.00")
    return office


def test_with_lending_a_short_sale_does_not_fail():
    office = short_sale(lending=True)

    assert not only(e.Failed, office.next_day())
    assert office.settled("B") == (-200, 3_000)


def test_a_member_delivers_what_it_has_and_is_not_paid_for_the_remainder():
    office = short_sale()

    assert only(e.Failed, office.next_day()) == [e.Failed("B", "B", "XYZ", 200)]
    assert (office.settled("B"), office.settled("A")) == ((0, 1_000), (300, -3_000))


def test_a_member_delivers_out_of_all_its_accounts():
    office = short_sale()
    office.deposit("B2", XYZ=150)

    assert only(e.Failed, office.next_day()) == [e.Failed("B", "B", "XYZ", 50)]


def test_an_account_with_no_deposit_never_fails():
    office = short_sale()
    office.trade("A", "Z", 500, "10.00")

    assert [fail.member for fail in only(e.Failed, office.next_day())] == ["B"]


def test_a_fail_ends_when_the_shares_come_in():
    office = short_sale()
    office.next_day()
    office.trade("B", "C", 200, "10.00")

    assert only(e.FailDelivered, office.next_day()) == [e.FailDelivered("B", "B", "XYZ")]
    assert (office.settled("B"), office.result["fails"]) == ((0, 1_000), [])


def test_a_buy_in_charges_the_difference():
    office = short_sale()
    office.next_day()
    office.order("C", "sell", 100, "11.00")

    assert office.do("buy_in", member="B") == [e.BoughtIn("B", "B", "XYZ", 200, dollars(11), dollars(200))]
    assert office.settled("B") == office.traded("B") == (0, 800)
    assert office.refused("buy_in", member="B") == "no_fail"


def test_a_member_who_cannot_pay_the_difference_is_in_default_until_reinstated():
    office = short_sale()
    office.next_day()

    assert only(e.Defaulted, office.do("buy_in", member="B", price="15.01")) == [e.Defaulted("B", declared=False)]
    assert office.order("B", "buy", 100, "9.00")[0].reason == "suspended"
    office.do("reinstate", member="B")
    assert office.exchange.house.defaults == []


def test_only_a_member_with_something_overdue_is_declared_in_default():
    office = short_sale()
    assert office.refused("default", member="B") == "nothing_overdue"
    office.next_day()

    assert only(e.Defaulted, office.do("default", member="B")) == [e.Defaulted("B", declared=True)]


def test_delivery_of_a_halted_symbol_can_be_postponed():
    office = short_sale(lending=True)
    assert office.refused("postpone", date="2015-09-24") == "still_trading"
    office.do("halt")
    assert office.refused("postpone", date="2015-09-22") == "later_date"
    office.do("postpone", date="2015-09-24")

    office.next_day(date="2015-09-23")
    assert office.settled("A") == (0, 0)
    office.next_day()
    assert office.settled("A") == (300, -3_000)


def test_a_settlement_price_is_paid_in_place_of_the_shares():
    office = short_sale()
    office.do("delist", symbol="XYZ")
    office.do("close")
    office.do("settlement_price", price="4.00")
    office.do("next_day")

    assert (office.settled("A"), office.settled("B")) == ((0, -1_800), (100, 1_800))


@pytest.mark.parametrize(
    ("settings", "case"),
    [
        ({"isin": "CA0679011085"}, "check_digit"),
        ({"isin": "ca0679011084"}, "isin"),
        ({"isin": "CA06790"}, "isin"),
        ({"isin": "CA0679011084"}, "isin_taken"),
        ({"settlement_days": 11}, "range"),
    ],
)
def test_a_symbols_isin_and_cycle_are_checked(settings, case):
    first, second = {"symbol": "XYZ", "isin": "CA0679011084"}, {"symbol": "NEW", **settings}

    assert Office(symbols=[first]).refused("list", settings=second) == case
    with pytest.raises(FieldError) as fault:
        Office(symbols=[first, second])
    assert fault.value.path == ("symbols", 1, *settings)


def test_an_issuer_code_is_flagged_at_80_percent():
    assert isins_by_issuer(["CA0679011084", "CA0679011084", "CA067901AB12", "GB0002634946"]) == {"067901": 2}
    assert (is_running_out(924), is_running_out(925)) == (False, True)


def test_an_overdraft_is_overdue_only_without_lending():
    office = short_sale(lending=True)
    office.deposit("A")
    office.next_day()
    assert office.refused("default", member="A") == "nothing_overdue"

    office.do("clearing", lending=False)

    assert only(e.Defaulted, office.do("default", member="A"))


def test_a_postponed_fail_cannot_be_bought_in_yet():
    office = short_sale()
    office.next_day()
    office.do("postpone", date="2015-09-24", no_fair_market=True)

    assert office.refused("buy_in", member="B") == "postponed"


def test_a_member_fails_once_for_what_its_accounts_lack_together():
    office = short_sale()
    office.deposit("B2")
    office.deposit("B3", XYZ=250)
    office.trade("A", "B2", 100, "10.00")

    assert only(e.Failed, office.next_day()) == [e.Failed("B", "B", "XYZ", 50)]


def test_a_postponement_brings_no_delivery_forward():
    office = Office(symbols=[{"symbol": "XYZ", "settlement_days": 1}])
    office.trade("A", "B", 100, "10.00")
    office.do("postpone", date="2015-09-23", no_fair_market=True)
    office.do("list", settings={"symbol": "XYZ", "settlement_days": 3})
    office.next_day()
    office.trade("A", "B", 100, "10.00")

    office.do("postpone", date="2015-09-24", no_fair_market=True)

    assert [one.due.day for one in office.exchange.house.deliveries.values()] == [24, 25]


def test_a_trade_off_the_tape_is_final_at_the_close_too():
    office = Office()
    office.trade("A", "A", 300, "10.00", self_trade="manage", self_trade_key="k")
    assert list(office.exchange.engine.tape) == [-1]
    office.do("close")

    assert office.refused("bust", trade=-1) == "final"


def test_an_account_belongs_to_the_member_of_its_latest_trade_whatever_is_busted():
    office = Office()
    office.deposit("A")
    office.trade("A", "B", 300, "10.00")
    office.order("B", "sell", 300, "10.00")
    office.do("order", id="moved", trader="A", member="C", side="buy", quantity=300)

    office.do("bust", trade=1)

    assert office.exchange.house.member_of("A") == "C"


def test_a_settlement_price_moves_no_settled_cash_before_the_settlement_date():
    office = short_sale()

    office.do("settlement_price", price="4.00", no_fair_market=True)

    assert (office.traded("A"), office.settled("A")) == ((0, -1_800), (0, 0))


def test_a_symbol_goes_to_clearing_when_its_last_venue_closes():
    office = Office()
    office.do("rules", venue="OTHER", rules="price-time")
    office.trade("A", "B", 300, "10.00")

    assert not only(e.Netted, office.do("close", venue="OTHER"))
    assert only(e.Netted, office.do("close"))


def test_a_request_can_be_declined_but_not_granted_after_the_close():
    office = Office()
    office.trade("A", "B", 300, "10.00")
    office.do("bust", trade=1, trader="A")
    office.do("close")

    assert office.refused("consent", trade=1, trader="B", allow=True) == "final"
    office.do("consent", trade=1, trader="B", allow=False)
    assert office.exchange.engine.correction_requests == {}


def test_positions_are_valued_at_the_last_sale():
    office = short_sale()
    office.trade("C", "D", 300, "10.20")

    assert office.exchange.profit("A") == dollars(60)


def test_the_exchange_trades_on_a_bank_holiday_but_nothing_settles():
    [scenario] = load_scenarios(Path(__file__).with_name("settle-bank-holiday.yaml"))

    deliveries = scenario.run().classroom.exchange.house.deliveries.values()
    assert [delivery.due.isoformat() for delivery in deliveries] == ["2022-10-03", "2022-10-04"]
