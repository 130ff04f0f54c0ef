from exchange_sim.engine.commands import Distribution
from exchange_sim.engine.events import Triggered
from exchange_sim.engine.vocabulary import Reason, Rule
from tests.trading import Desk, fill


def test_a_stop_that_the_last_sale_has_passed_enters_at_once(plain):
    plain.print_at("10.10")
    ask = plain.sell(100, "10.05")

    assert plain.buy(100, stop="10.05").fills == [fill(ask, 100, "10.05", Rule.TIME)]


def test_stops_triggered_by_one_trade_enter_oldest_first_behind_the_order_that_set_them_off(plain):
    older, newer = plain.buy(100, "10.00", stop="10.00"), plain.buy(100, "10.00", stop="9.90")
    plain.sell(100, "10.00")
    order = plain.buy(200, "10.00")

    assert plain.queue("buy") == [(order.id, 100), (older.id, 100), (newer.id, 100)]


def test_a_stop_stays_triggered_when_the_price_moves_back(plain):
    stop = plain.sell(100, "11.00", stop="10.00")
    plain.sell(100, "10.00")
    plain.sell(100, "10.10")
    plain.buy(200, "10.10")

    assert plain.queue("sell") == [(stop.id, 100)]


def test_a_sale_on_another_venue_triggers_nothing():
    desk = Desk({"ONE": "tsx", "TWO": "tsx"})
    desk.buy(100, stop="10.00")

    assert desk.print_at("10.00", venue="TWO").of(Triggered) == []


def test_the_stops_of_all_venues_share_one_queue():
    desk = Desk({"ONE": "tsx-2007", "TWO": "tsx-2007"})
    for venue, bid in (("ONE", "50.01"), ("TWO", "50.02")):
        desk.buy(100, bid, venue=venue)
        desk.sell(100, stop="50.00", venue=venue, id=venue)
    events = desk.send(Distribution, quantity=500_000, price="50.00", accounts=25, largest=1).events

    assert [event.id for event in events[-2:]] == ["TWO", "ONE"]


def test_an_amended_stop_stays_a_stop_and_its_limit_follows_its_trigger(tsx):
    stop = tsx.buy(100, stop="10.05")

    assert tsx.amend(stop, price="10.10").refusal == Reason.BAD_STOP
    tsx.amend(stop, stop="10.10", quantity=200)
    assert (tsx.open, tsx.queue("buy")) == ([(stop.id, 200, "10.10")], [])
