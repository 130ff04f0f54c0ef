import pytest

from exchange_sim.engine import commands as c
from tests.teaching.test_secrets import all_that_a_student_can_learn, order


@pytest.mark.parametrize("quantity", [250, 450], ids=["filled by the book", "made up in two trades"])
@pytest.mark.parametrize("stop", [False, True])
def test_the_odd_part_of_a_mixed_lot_never_shows_its_limit_while_the_dealer_is_about_to_fill_it(quantity, stop):
    def learnt(limit):
        commands = [
            order(1_000, "x/s", "sell", 300, "10.00"),
            order(1_200, "y/s", "sell", 900, "10.00", "C"),
            order(1_500, "y/odd", "buy", 30, "10.40", "C"),
            order(2_000, "me/1", "buy", 500, "9.90", "B"),
            order(3_000, "z/b", "buy", quantity, limit, "D"),
            *[order(3_500, "w/stop", "buy", 100, None, stop="10.00")] * stop,
            c.Open(at=4_000),
        ]
        return all_that_a_student_can_learn(commands, "pre_open")

    seen = learnt("10.05")

    assert seen == learnt("10.30")
    assert [line.print.quantity for line in seen["moments"][-1].lines if line.print][-2:] == [30, 50]
