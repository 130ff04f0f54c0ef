import json
import re

import pytest

from tests.stack import hear

PLACES = {"sheet": "orders", "kind": "csv", "case": "news"}
ORDER = {"side": "buy", "quantity": 100, "price": "10.00"}


def filled_in(path, **known):
    return re.sub(r"\{(\w+)\}", lambda place: str((PLACES | known).get(place[1], "1")), path)


def test_every_route_says_what_it_does_and_what_it_answers(contract):
    names = [operation["operationId"] for _method, _path, operation in contract.operations()]
    vague = [
        f"{method} {path}"
        for method, path, operation in contract.operations()
        if not operation.get("description") or '"additionalProperties": {}' in json.dumps(operation["responses"])
    ]

    assert vague == [], "give the route a docstring, and a struct as its return annotation"
    assert len(names) == len(set(names))


def test_a_stranger_gets_401_and_a_student_403_wherever_the_file_says_so(stack, market, contract):
    stranger, ada, checked = stack.visitor(Authorization="Bearer made-up"), market.join(), 0

    for method, path, operation in contract.operations():
        status = stranger.request(method, filled_in(path)).status_code
        assert (status == 401) == bool(operation["security"]), path
        if operation["description"].startswith("For instructors"):
            assert ada.http.request(method, filled_in(path), json={}).status_code == 403, path
            checked += 1

    assert checked > 15


def test_the_answers_of_a_busy_market_are_as_described(market, contract):
    teacher, ada, ben = market.instructor, market.join("Ada"), market.join("Ben")
    teacher.do("series", series="C10", strike="10.00")
    teacher.do("grant", series="C10", contracts=1, long=ada.account, short=ben.account)
    teacher.do("tender", symbol="XYZ", side="buy", quantity=500)
    teacher.do("news", headline="Results", symbol="XYZ", move_percent="2.5")
    teacher.do("dividend", amount="0.10", ex_date="2099-01-05")
    ben.sell(1_000, "10.00", display=200, self_trade_key="k")
    ben.sell(500, "10.05", dark=True)
    contract.call(ada, "POST", "/orders", json=ORDER | {"quantity": 150, "duration": "gtc"})
    contract.call(ada, "POST", "/orders", json=ORDER | {"id": "1", "price": "9.00"})
    contract.call(ada, "PATCH", "/orders/{order_id}", "/orders/1", json={"quantity": 200})
    contract.call(ada, "POST", "/commands", json={"action": "bust", "trade": 1})
    contract.call(ada, "POST", "/preview", json=ORDER)
    slug = teacher.get("/lessons")["lessons"][1]["slug"]
    lesson = contract.call(ada, "GET", "/lessons/{slug}", f"/lessons/{slug}")
    step = next(number for number, one in enumerate(lesson["scenario"]["steps"]) if "question" in one)
    contract.call(ada, "GET", "/lessons/{slug}/steps/{step}", f"/lessons/{slug}/steps/{step}")
    poll = contract.call(teacher, "POST", "/poll", json={"lesson": slug, "step": step})["poll"]
    contract.call(ada, "POST", "/poll/answer", json={"poll": poll["id"], "choice": 0})
    contract.call(teacher, "POST", "/poll/reveal")
    contract.call(teacher, "POST", "/projector/held", json=ORDER)
    contract.call(teacher, "POST", "/projector/held/release")
    for verb in ("play", "compare", "write"):
        contract.call(ada, "POST", f"/scenarios/{verb}", json={"scenario": lesson["scenario"]})
    contract.call(teacher, "POST", "/own-cases", json=teacher.get("/cases/quiet")["document"])
    contract.call(ada, "GET", "/adjustments", params={"strike": "50", "close": "60", "action": "split", "new": 2})
    course = contract.call(teacher, "POST", "/courses", json={"name": "FIN 301"})["id"]
    contract.call(teacher, "POST", "/courses/{course_id}/roster", f"/courses/{course}/roster", content=b"Name\nAda")

    for method, path, operation in contract.operations():
        if method == "GET" and not re.search("exports|/file|lessons/|adjustments", path):
            reader = teacher if operation["description"].startswith("For instructors") else ada
            contract.call(
                reader, "GET", path.removeprefix("/api"), filled_in(path, course_id=course).removeprefix("/api")
            )
    for path in ("/market", "/clearing", "/results", "/leaderboard", "/unsettled", "/poll"):
        contract.call(teacher, "GET", path)
    contract.call(ben, "GET", "/orders")
    assert contract.call(ben, "DELETE", "/orders")["cancelled"]


def test_a_sockets_messages_are_as_described(market, contract):
    with market.instructor.socket() as socket:
        overview = hear(socket, "overview")
        market.join().sell(100, "10.00")
        socket.send(json.dumps(ORDER | {"quantity": 200, "duration": "ioc"}))
        statement = hear(socket, "statement", lambda message: message["fills"])
        frame, xray = hear(socket, "frame", lambda message: message["prints"]), hear(socket, "xray")

    for message in (overview, statement):
        name = message.pop("type").title()
        contract.check_named(message, name)
    contract.check_named(frame, "AbridgedFrame")
    contract.check_named(xray, "Xray")
    assert statement["changes"][0]["cause"] == "ioc"


@pytest.mark.parametrize(
    ("method", "path", "status", "reason"),
    [
        ("GET", "/api/nowhere", 404, "not_found"),
        ("POST", "/api/orders/a/b/c", 404, "not_found"),
        ("PUT", "/api/orders", 405, "method_not_allowed"),
        ("GET", "/api/orders?limit=0", 400, "bad_request"),
        ("GET", "/api/orders?status=lost", 400, "bad_request"),
        ("GET", "/api/orders?" + "a=1&" * 2_000, 400, "bad_request"),
    ],
    ids=range(6),
)
def test_every_failure_has_one_shape(outsider, contract, method, path, status, reason):
    response = outsider.http.request(method, path)

    assert (response.status_code, response.json()["reason"]) == (status, reason)
    contract.check_named(response.json(), "Problem")


def test_a_body_far_too_large_is_refused_in_json(outsider):
    assert outsider.http.post("/api/orders", content=b" " * 3_000_000).json()["reason"] == "too_large"
