from exchange_sim.engine.commands import Cancel, Close, Discard, NewOrder, SetRules, Wait
from exchange_sim.engine.events import Rejected
from exchange_sim.engine.matching_engine import MatchingEngine
from exchange_sim.engine.prices import dollars
from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.engine.symbols import Symbol
from exchange_sim.engine.vocabulary import Reason
from tests.trading import rules_of


def bumped(least, most, seed=0):
    return MatchingEngine({"ALPHA": rules_of("alpha", delay_ms=(least, most))}, [Symbol("XYZ")], seed=seed)


def bid(name, at=0, **terms):
    return NewOrder(id=name, side="buy", quantity=500, price=dollars("9.90"), at=at, **terms)


def test_delays_cover_their_whole_range_and_follow_the_seed():
    def delays(seed):
        market = bumped(1, 3, seed)
        return [market.apply(bid(f"o{at}", at))[-1].until - at for at in range(0, 400, 10)]

    assert set(delays(1)) == {1, 2, 3}
    assert delays(1) == delays(1) != delays(2)


def test_no_message_overtakes_another_but_a_post_only_one():
    market, names = bumped(1, 1_000), list("abcdefgh")
    for name in names:
        market.apply(bid(name))
    market.apply(bid("post", post_only=True))
    market.apply(Wait(at=1_000))

    assert list(market.orders) == ["post", *names]


def test_messages_keep_their_order_when_the_bump_is_switched_off():
    market = bumped(50, 50)
    for command in (bid("a"), SetRules(rules=RULE_SETS["tsx"]), bid("b"), Wait(at=50)):
        market.apply(command)

    assert list(market.orders) == ["a", "b"]


def test_a_cancel_follows_its_order_through_the_bump():
    market = bumped(5, 5)
    market.apply(bid("a"))
    market.apply(Cancel(id="a", at=1))

    assert [type(event).__name__ for event in market.apply(Wait(at=6))] == ["Accepted", "Booked", "Cancelled"]


def test_an_order_meets_the_phase_that_it_finds_on_leaving_the_bump():
    market = bumped(5, 5)
    market.apply(bid("a"))
    market.apply(Close(at=1))

    assert [event.reason for event in market.apply(Wait(at=5))] == [Reason.WRONG_PHASE]


def test_discard_refuses_the_next_message_and_no_other():
    market = bumped(5, 5)
    assert market.apply(Discard()) == []
    market.apply(bid("a"))
    market.apply(bid("b"))

    assert market.apply(Discard()) == [Rejected("order", "a", Reason.ENGINE_ERROR, "", "", {})]
    market.apply(Wait(at=5))
    assert list(market.orders) == ["b"]
