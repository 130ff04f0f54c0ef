from exchange_sim.engine.queues import LONG_QUEUE
from exchange_sim.engine.vocabulary import MAKER, Rule
from tests.trading import Desk, fill, rules_of


def test_an_anonymous_incoming_order_gets_no_broker_priority(tsx):
    older = tsx.buy(100, "9.90", member="A")
    tsx.buy(100, "9.90", member="C")

    assert tsx.sell(100, "9.90", member="C", anonymous=True).fills == [fill(older, 100, "9.90", Rule.TIME)]


def test_all_the_steps_at_one_price_come_in_order():
    tsx = Desk(mgf=999, participation="ask")
    dark = tsx.sell(100, "10.00", dark=True)
    iceberg = tsx.sell(300, "10.00", display=100)
    own = tsx.sell(100, "10.00", member="C")

    assert tsx.buy(900, "10.00", member="C", specialty="vwap").fills == [
        fill(own, 100, "10.00", Rule.BROKER_PRIORITY),
        fill(MAKER, 300, "10.00", Rule.PARTICIPATION),
        fill(iceberg, 100, "10.00", Rule.TIME),
        fill(iceberg, 200, "10.00", Rule.RESERVE),
        fill(dark, 100, "10.00", Rule.DARK),
        fill(MAKER, 100, "10.00", Rule.MGF),
    ]


def test_pro_rata_shares_whole_lots_and_the_oldest_get_the_rest_as_far_as_they_have_room():
    desk = Desk(rules_of("pro-rata", odd_lots=True))
    a, b, _, d = (desk.buy(quantity, "9.90") for quantity in (100, 100, 100, 500))

    assert desk.sell(400, "9.90").fills == [
        fill(a, 100, "9.90", Rule.PRO_RATA),
        fill(b, 100, "9.90", Rule.PRO_RATA),
        fill(d, 200, "9.90", Rule.PRO_RATA),
    ]


def test_a_queue_keeps_its_order_as_it_grows_long():
    desk = Desk("price-time")
    bids = [desk.buy(1, "9.90") for _ in range(LONG_QUEUE + 10)]
    desk.cancel(bids.pop(3))

    assert desk.sell(len(bids), "9.90").fills == [fill(bid, 1, "9.90", Rule.TIME) for bid in bids]
