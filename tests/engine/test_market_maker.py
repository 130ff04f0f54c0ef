import pytest

from exchange_sim.engine.commands import Assign, Away, Participate
from exchange_sim.engine.trades import Trade
from exchange_sim.engine.vocabulary import Reason, Rule
from tests.trading import Desk, fill


@pytest.fixture
def maker():
    desk = Desk(mgf=599)
    desk.sell(100, "10.00", id="ask")
    return desk


@pytest.mark.parametrize(("protection", "filled"), [("dao", 300), ("cancel", 0)])
def test_the_guarantee_holds_against_a_better_market_unless_protection_forbids(maker, protection, filled):
    maker.send(Away, ask="9.99")

    assert sum(sale.quantity for sale in maker.buy(300, "10.00", protection=protection).of(Trade)) == filled


@pytest.mark.parametrize("terms", [{"bypass": True}, {"dark": True}])
def test_bypass_and_dark_orders_never_meet_the_market_maker(maker, terms):
    maker.send(Participate, participation="both")

    assert maker.buy(500, "10.00", **terms).fills == [fill("ask", 100, "10.00", Rule.TIME)]


def test_there_is_no_guarantee_without_a_quote(maker):
    assert maker.sell(100).fills == []


def test_only_the_member_who_is_market_maker_chooses_its_sides(maker):
    maker.send(Assign, role="maker", member="A")
    sent = [maker.send(Participate, participation="ask", member=member) for member in "BA"]

    assert [outcome.refusal for outcome in sent] == [Reason.BAD_SETTING, None]
    assert [sale.sell.owner for sale in maker.buy(300, "10.00").of(Trade)] == ["MAKER@A", "ask", "MAKER@A"]
