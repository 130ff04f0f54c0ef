import pytest

ORDER = {"id": "o1", "symbol": "XYZ", "side": "buy", "quantity": 100, "price": "9.00"}


def test_the_smallest_session(stack):
    ada = stack.join("DEMO").http

    placed, again = ada.post("/api/orders", json=ORDER), ada.post("/api/orders", json=ORDER)

    assert (placed.status_code, placed.json()) == (again.status_code, again.json()) == (200, placed.json())
    [order] = ada.get("/api/orders").json()["orders"]
    assert (order["id"], order["status"], order["quantity"], order["filled"]) == ("o1", "open", 100, 0)
    assert ada.delete("/api/orders/o1").status_code == 200
    assert ada.get("/api/orders/o1").json()["status"] == "cancelled"


def test_ids_belong_to_the_trader_and_nobody_reaches_anothers_order(market):
    ada, ben = market.join("Ada"), market.join("Ben")
    ada.http.post("/api/orders", json=ORDER)

    for other in (ben, market.instructor):
        assert other.get("/orders")["orders"] == []
        assert other.http.get("/api/orders/o1").status_code == 404
        assert other.http.delete("/api/orders/o1").status_code == 404
        assert other.http.patch("/api/orders/o1", json={"quantity": 1}).status_code == 404
        assert other.send("cancel", id=f"{ada.account}/o1").status_code == 400
        assert other.send("cancel", id="o1", trader=ada.account).status_code == 404
    assert ben.http.post("/api/orders", json=ORDER).status_code == 200
    assert ada.get("/orders/o1")["open"] == 100


def test_a_guessed_self_trade_key_cancels_nothing_of_a_classmate(market):
    ada = market.join("Ada")
    ada.sell(100, "10.00", self_trade_key="k")

    hit = market.instructor.buy(100, "10.00", member=ada.member, self_trade_key="k", self_trade="cancel_oldest")

    assert hit["status"] == "filled"


def test_a_refusal_has_its_reason_its_field_and_why(market):
    ada = market.join()
    ada.http.post("/api/orders", json=ORDER)

    off_tick = ada.http.post("/api/orders", json=ORDER | {"id": "o2", "price": 9.001})
    reused = ada.http.post("/api/orders", json=ORDER | {"quantity": 200})

    assert (off_tick.status_code, off_tick.json()["reason"], off_tick.json()["field"]) == (422, "off_tick", "price")
    assert "$9.001 is between two ticks" in off_tick.json()["why"]
    assert (reused.status_code, reused.json()["reason"]) == (409, "duplicate_id")


def test_bad_input_gets_a_clear_error_and_makes_no_order(market):
    ada = market.join()
    changes = [{"quantity": "lots"}, {"quantity": 10**30}, {"side": "up"}, {"prize": 1}, {"id": "a b"}, {"price": [1]}]
    bodies = [b"", b"[]", b"{", b"\xff", b'{"id": "\\ud800"}', b'{"quantity": 1e999999}', b"[" * 9_000, b" " * 20_000]

    answers = [ada.http.post("/api/orders", json=ORDER | change) for change in changes]
    answers += [ada.http.post("/api/orders", content=body) for body in bodies]

    assert [answer.json()["field"] for answer in answers[: len(changes)]] == [next(iter(change)) for change in changes]
    assert {(answer.status_code, bool(answer.json()["why"])) for answer in answers} == {(400, True), (413, True)}
    assert ada.get("/orders")["orders"] == []


def test_orders_are_paged_newest_first_and_cancelled_all_at_once(market):
    ada = market.join()
    for number in range(5):
        ada.buy(100, "9.00", id=f"o{number}")

    first = ada.get("/orders", limit=3)
    second = ada.get("/orders", limit=3, before=first["next"])

    assert [order["id"] for order in first["orders"] + second["orders"]] == ["o4", "o3", "o2", "o1", "o0"]
    assert second["next"] is None
    assert len(ada.http.delete("/api/orders").json()["cancelled"]) == 5
    assert ada.book()["bids"] == []


@pytest.mark.parametrize("terms", [{"member": "FIR"}, {"specialty": "vwap"}])
def test_some_terms_are_for_instructors(market, terms):
    assert market.join().http.post("/api/orders", json=ORDER | terms).status_code == 403
    assert market.instructor.http.post("/api/orders", json=ORDER | terms).status_code == 200


def test_a_trade_is_cancelled_by_consent_and_only_between_its_parties(market):
    ada, ben, eve = (market.join(name) for name in ("Ada", "Ben", "Eve"))
    ada.sell(100, "10.00")
    ben.buy(100)

    assert eve.send("bust", trade=1).json()["reason"] == "unknown_trade"
    ben.do("bust", trade=1)
    assert eve.send("consent", trade=1, allow=True, trader=ada.account).status_code == 404
    assert ben.shares() == 100
    ada.do("consent", trade=1, allow=True)

    assert (ada.shares(), ben.shares(), ada.book()["volume"]) == (0, 0, 0)
    assert [(one["quantity"], one["corrected"]["quantity"]) for one in eve.get("/trades")["trades"]] == [(100, 0)]


def test_markets_are_sealed_from_each_other(stack, market):
    other = stack.new_market()
    market.join().sell(100, "10.00")
    market.instructor.do("news", headline="Here only")

    assert other.join().buy(100)["status"] == "cancelled"
    assert other.join().get("/market")["statement"]["bulletin"]["news"] == []


def test_health_names_each_part(stack):
    assert stack.visitor().get("/healthz").json() == {"web": True, "database": True, "redis": True, "worker": True}
