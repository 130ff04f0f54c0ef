from exchange_sim.engine.commands import Assign, Away, Halt, Open
from exchange_sim.engine.trades import Trade
from exchange_sim.engine.vocabulary import DEALER, Cause, Rule
from tests.trading import fill, trade


def test_waiting_odd_lots_fill_buys_first_then_by_price_and_time(tsx):
    tsx.send(Halt)
    sell, low, high = tsx.sell(10, "9.90"), tsx.buy(20, "10.05"), tsx.buy(30, "10.06")
    tsx.quote("9.98", "10.02")

    assert tsx.send(Open).trades == [
        trade(high, DEALER, 30, "10.02", Rule.ODD_LOT_DEALER),
        trade(low, DEALER, 20, "10.02", Rule.ODD_LOT_DEALER),
        trade(DEALER, sell, 10, "9.98", Rule.ODD_LOT_DEALER),
    ]


def test_an_away_quote_wakes_a_waiting_odd_lot(tsx):
    order = tsx.buy(60, "10.01")

    assert tsx.send(Away, ask="10.00").trades == [trade(order, DEALER, 60, "10.00", Rule.ODD_LOT_DEALER)]


def test_a_market_odd_lot_never_meets_the_odd_lot_book(tsx):
    tsx.sell(50, "10.00")
    order = tsx.buy(50)

    assert (order.fills, order.cancels) == ([], [(order.id, 50, Cause.NO_DEALER)])


def test_an_immediate_odd_lot_takes_what_there_is_and_does_not_wait(tsx):
    ask = tsx.sell(20, "10.00")
    order = tsx.buy(50, "10.01", duration="ioc")

    assert (order.fills, tsx.open) == ([fill(ask, 20, "10.00", Rule.ODD_LOT_BOOK)], [])


def test_a_member_who_is_dealer_deals_in_an_account_of_its_own(tsx):
    tsx.send(Assign, role="dealer", member="A")
    tsx.sell(100, "10.00")

    assert [sale.sell.owner for sale in tsx.buy(50).of(Trade)] == ["DEALER@A"]
