"""Whatever a student writes, a command names only what is their own."""

import pytest

from exchange_sim.views.statements import Viewer
from webui.access.seats import Seat
from webui.live.gateway import prepare

ADA = Seat(1, "Ada", Viewer("t1", "ALDR"), 1, "T", 1, ("ALDR",), archived=False)


def test_ids_self_trade_keys_and_connections_go_under_the_senders_account():
    values = {"id": "o", "side": "buy", "quantity": 100, "self_trade_key": "k", "connection": "c"}

    order = prepare(ADA, values).command

    assert (order.id, order.self_trade_key, order.connection) == ("t1/o", "t1/k", "t1/c")
    assert prepare(ADA, {"action": "disconnect", "connection": "c"}).command.connection == "t1/c"


@pytest.mark.parametrize("trader", ["t2", None])
@pytest.mark.parametrize(
    "values",
    [
        {"side": "buy", "quantity": 100},
        {"action": "bust", "trade": 1},
        {"action": "answer_tender", "tender": 1, "accept": True},
    ],
)
def test_a_student_acts_neither_for_another_trader_nor_as_the_instructor(values, trader):
    assert prepare(ADA, values | {"trader": trader}).command.trader == "t1"
