from exchange_sim.clearing.positions import Ledger, Position
from exchange_sim.engine.commands import Correct, Cross
from exchange_sim.engine.prices import dollars
from tests.trading import Desk


def test_a_sale_realises_against_the_average_cost():
    position = Position()
    for shares, price in ((100, "10"), (100, "12"), (-50, "13")):
        position.trade(shares, dollars(price))

    assert (position.shares, position.realised, position.unrealised(dollars(12))) == (150, dollars(100), dollars(150))


def test_a_sale_through_zero_opens_a_short_at_its_own_price():
    position = Position()
    position.trade(100, dollars(10))
    position.trade(-300, dollars(11))

    assert (position.shares, position.realised, position.unrealised(dollars(10))) == (-200, dollars(100), dollars(200))


def test_rounding_the_average_loses_nothing_in_the_end():
    position = Position()
    for shares, price in ((1, 100), (2, 101), (-1, 105), (-2, 105)):
        position.trade(shares, price)

    assert position == Position(shares=0, cash=13, cost=0)


def ledger_of(*outcomes):
    ledger = Ledger()
    for event in (event for outcome in outcomes for event in outcome.events):
        ledger.record(event)
    return ledger


def test_positions_and_cash_follow_a_correction():
    desk = Desk()
    ledger = ledger_of(desk.print_at("10.00", 300), desk.send(Correct, trade=1, quantity=200, price="9.00"))

    assert ledger.accounts == {
        "bob": {"XYZ": Position(200, -dollars(1_800), dollars(1_800))},
        "sue": {"XYZ": Position(-200, dollars(1_800), -dollars(1_800))},
    }


def test_a_trade_with_oneself_moves_nothing():
    assert ledger_of(Desk().send(Cross, member="A", quantity=100, price="10.00")).accounts == {}
