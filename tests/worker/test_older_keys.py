import pytest
from msgspec.structs import replace

from exchange_sim.views.statements import Viewer
from tests.runners import Bench
from webui.access.seats import Seat
from webui.live.gateway import prepare


@pytest.mark.django_db
def test_an_amendment_that_the_first_release_stored_with_its_sockets_name_acts_once():
    bench, seat = Bench(), Seat(1, "Ann", Viewer("ann", "A"), 1, "T", 1, ("A",), archived=False)
    bench.turn(bench.order("ann", "buy", 500, "9.90", name="o1"))
    amendment = prepare(seat, {"action": "amend", "id": "o1", "quantity": 400}, "r1", "tab")
    first = bench.turn(replace(amendment, key=amendment.older_key, older_key=None))
    bench.turn(bench.order("bob", "sell", 300, "9.90"))

    assert bench.turn(amendment) == first
    assert bench.market.orders["ann/o1"].open == 100
