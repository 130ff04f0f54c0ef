import random
from collections import Counter

import pytest

from exchange_sim.engine.allocation import parity
from exchange_sim.engine.queues import participant_of
from tests.trading import Desk, restored, rules_of

NO_SETTER = rules_of("nyse", top_order=False)


def deal_one_by_one(level, wanted):
    """The rule as it is written. Returns the shares by order, as first dealt to, and the line afterwards."""
    line = [[[order.id, order.displayed] for order in queue.values()] for queue in level.line.values()]
    names, dealt = list(level.line), Counter()
    while wanted and line:
        queue, name = line.pop(0), names.pop(0)
        turn = min(100, wanted)
        while turn and queue:
            shares = min(turn, queue[0][1])
            dealt[queue[0][0]] += shares
            turn, wanted, queue[0][1] = turn - shares, wanted - shares, queue[0][1] - shares
            if not queue[0][1]:
                queue.pop(0)
        if queue:
            line.append(queue)
            names.append(name)
    return list(dealt.items()), names


@pytest.mark.parametrize("seed", range(10))
def test_counting_whole_rounds_gives_what_dealing_one_by_one_does(seed):
    dice, desk = random.Random(seed), Desk(NO_SETTER)
    for _ in range(60):
        for _ in range(dice.randint(1, 4)):
            participant = dice.choice(["book", "dmm", "floor", "floor"])
            desk.sell(
                dice.choice([30, 100, 200, 250, 900]), "10.00", member=dice.choice("ABC"), participant=participant
            )
        wanted = dice.choice([1, 100, 130, 200, 300, 400, 950, 2_000])
        dealt, line = deal_one_by_one(desk.book.asks.levels[100_000], wanted)

        assert [fill[:2] for fill in desk.buy(wanted, "10.00", duration="ioc").fills] == dealt
        assert [name for level in desk.book.asks for name in level.line] == line


def test_a_hundred_million_shares_are_not_dealt_a_hundred_at_a_time(monkeypatch):
    desk, sums = Desk(NO_SETTER), []
    for participant in ("book", "dmm", "floor"):
        desk.sell(100_000_000, "10.00", participant=participant)
    monkeypatch.setattr(parity, "min", lambda *values: sums.append(0) or min(*values), raising=False)

    assert [fill[1] for fill in desk.buy(100_000_000, "10.00").fills] == [33_333_400, 33_333_300, 33_333_300]
    assert 0 < len(sums) < 200


def test_a_participant_keeps_its_place_while_it_has_any_order_and_through_a_snapshot():
    desk = Desk(NO_SETTER)
    first = desk.sell(100, "10.00")
    desk.sell(100, "10.00", participant="dmm")
    desk.sell(100, "10.00")
    desk.cancel(first)

    [level] = restored(desk.market).book().asks
    assert list(level.line) == ["book", "dmm"]
    assert [participant_of(order) for order in level.queue.values()] == ["dmm", "book"]
