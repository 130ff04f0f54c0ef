from exchange_sim.engine.vocabulary import Cause, Rule
from tests.trading import fill


def test_a_requeued_slice_has_broker_priority_again(alpha):
    alpha.sell(100, "10.00", member="A")
    iceberg = alpha.sell(300, "10.00", display=100, member="C")

    assert alpha.buy(200, "10.00", member="C").fills == [fill(iceberg, 100, "10.00", Rule.BROKER_PRIORITY)] * 2


def test_a_partly_filled_slice_keeps_its_place(tsx):
    iceberg, other = tsx.sell(900, "10.00", display=300), tsx.sell(100, "10.00")
    tsx.buy(100, "10.00")

    assert tsx.queue("sell") == [(iceberg.id, 200), (other.id, 100)]


def test_slices_replaced_together_keep_their_order_whichever_traded_first(tsx):
    older = tsx.sell(500, "10.00", display=100, member="A")
    own = tsx.sell(500, "10.00", display=100, member="C")
    tsx.buy(200, "10.00", member="C")

    assert tsx.queue("sell") == [(older.id, 100), (own.id, 100)]


def test_an_incoming_iceberg_trades_its_whole_quantity(tsx):
    ask = tsx.sell(700, "10.00")
    iceberg = tsx.buy(1_000, "10.00", display=200)

    assert (iceberg.fills, tsx.queue("buy")) == ([fill(ask, 700, "10.00", Rule.TIME)], [(iceberg.id, 200)])


def test_a_bypass_order_meets_no_slice_that_came_after_it(alpha):
    iceberg, next_price = alpha.sell(500, "10.00", display=100), alpha.sell(100, "10.01")
    bypass = alpha.buy(300, "10.01", bypass=True)

    assert bypass.fills == [fill(iceberg, 100, "10.00", Rule.TIME), fill(next_price, 100, "10.01", Rule.TIME)]
    assert (bypass.cancels, alpha.queue("sell")) == ([(bypass.id, 100, Cause.IOC)], [(iceberg.id, 100)])
