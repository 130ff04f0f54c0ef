import pytest

from tests.stack import ROOT, Trader

CLASS_LIST = "Name,ID,Team\nAda,1,Team 12\nBen,2,FIR\n"


def test_an_instructors_key_makes_a_market_from_a_case_and_lists_their_own(stack, market, contract, outsider):
    asked = {"case": "block-order", "name": "Section 2", "rules": "alpha", "cash": "500.00", "bots": False}

    made = contract.call(outsider, "POST", "/markets", json=asked)

    teacher = Trader(stack, made["code"], made["token"])
    teacher.do("resume")
    seen = teacher.get("/market")
    assert [venue["base"] for venue in seen["frame"]["header"]["venues"]] == ["alpha"]
    assert (seen["xray"]["console"]["bots"], seen["frame"]["header"]["round"]["length"]) == ([], 600_000)
    assert stack.join(made["code"]).get("/positions")["cash"] == "500.00"
    listed = contract.call(outsider, "GET", "/markets")["markets"]
    assert listed[0] == {name: value for name, value in made.items() if name != "token"}
    assert market.code not in [one["code"] for one in listed]


def test_every_case_makes_a_market_with_nothing_else_given(contract, outsider):
    cases = contract.call(outsider, "GET", "/cases")["cases"]

    made = [contract.call(outsider, "POST", "/markets", json={"case": case["case"]}) for case in cases]

    assert [one["name"] for one in made] == [case["title"] for case in cases] != []


def test_a_bad_new_market_is_refused_by_field(outsider):
    changes = [{"case": "none"}, {"rules": "lse"}, {"cash": "-1"}, {"minutes": 0}, {"name": "a\tb"}, {"nmae": "x"}]
    before = outsider.get("/markets")

    answers = [outsider.http.post("/api/markets", json={"case": "quiet"} | change) for change in changes]

    assert [answer.json()["field"] for answer in answers] == [next(iter(change)) for change in changes]
    assert outsider.http.post("/api/markets", json={"case": "two-venues", "rules": "tsx"}).status_code == 400
    assert outsider.get("/markets") == before


def test_a_roster_is_previewed_and_imported_all_or_nothing(stack, market, contract):
    teacher = market.instructor

    preview = contract.call(teacher, "POST", "/roster", content=CLASS_LIST + ",3,\n", params={"preview": True})
    faulty = teacher.http.post("/api/roster?name=class.csv", content=CLASS_LIST + ",3,\n")
    assert [row["fault"] for row in preview["rows"]] == ["", "", "The name is missing."]
    assert (faulty.status_code, faulty.json()["why"]) == (400, "class.csv, row 4: The name is missing.")
    assert teacher.get("/roster")["students"] == []

    students = contract.call(teacher, "POST", "/roster", content=CLASS_LIST.encode("utf-16"))["students"]

    assert [(one["name"], one["member"]) for one in students] == [("Ada", "TEAM12"), ("Ben", "FIR")]
    assert stack.join(students[1]["personal_code"]).member == "FIR"


def test_an_instructor_moves_recodes_and_removes_a_seat(stack, market, contract):
    teacher, ada = market.instructor, market.join("Ada")
    seat = f"/roster/{ada.account}"

    contract.call(teacher, "POST", "/members", json={"code": "OAK", "name": "Oak & Co"})
    contract.call(teacher, "PATCH", "/roster/{account}", seat, json={"member": "OAK"})
    assert ada.buy(100, "9.00")["member"] == "OAK"
    assert teacher.http.patch(f"/api{seat}", json={"member": "NONE"}).json()["reason"] == "unknown_member"
    assert teacher.http.post("/api/members", json={"code": "MAKER", "name": "x"}).json()["field"] == "code"

    code = contract.call(teacher, "POST", "/roster/{account}/code", f"{seat}/code")["personal_code"]
    assert ada.http.get("/api/orders").status_code == 401
    again = stack.join(code)
    assert len(again.get("/orders")["orders"]) == 1

    contract.call(teacher, "DELETE", "/roster/{account}", seat)
    assert again.http.get("/api/orders").status_code == 401
    assert teacher.get("/roster")["students"] == []


def test_a_seat_is_out_of_reach_of_its_student_a_classmate_and_another_markets_instructor(market, outsider):
    ada, ben = market.join("Ada"), market.join("Ben")
    seat, before = f"/api/roster/{ada.account}", market.instructor.get("/roster")

    for method, path in (("PATCH", seat), ("POST", f"{seat}/code"), ("DELETE", seat)):
        tries = [who.http.request(method, path, json={"member": "FIR"}) for who in (ada, ben, outsider)]
        assert [answer.status_code for answer in tries] == [403, 403, 404]

    assert market.instructor.get("/roster") == before


def test_an_uploaded_lesson_is_listed_and_deleted_only_by_its_owner(market, contract, outsider):
    text = (ROOT / "exchange_sim" / "lessons" / "01-price-time.yaml").read_bytes()

    lesson = contract.call(outsider, "POST", "/own-lessons", content=text)

    address = f"/own-lessons/{lesson['slug']}"
    assert lesson in contract.call(outsider, "GET", "/own-lessons")["lessons"]
    assert lesson not in market.instructor.get("/own-lessons")["lessons"]
    assert market.instructor.http.delete(f"/api{address}").status_code == 404
    assert outsider.get(f"/lessons/{lesson['slug']}")["title"] == lesson["title"]
    contract.call(outsider, "DELETE", "/own-lessons/{slug}", address)
    assert outsider.http.get(f"/api/lessons/{lesson['slug']}").status_code == 404


@pytest.mark.parametrize("content", [b"steps: []", b"steps: [", b"#" * 3_000_000], ids=["empty", "broken", "large"])
def test_a_bad_lesson_is_refused(outsider, content):
    assert outsider.http.post("/api/own-lessons", content=content).json()["reason"] == "bad_file"


def test_a_freeze_limit_too_wide_to_store_is_refused_and_the_market_goes_on(market):
    teacher = market.instructor

    refused = [
        teacher.send("tune", freeze_percent="10000"),
        teacher.send("list", settings={"symbol": "XYZ", "freeze_percent": 1e30}),
    ]

    assert [(answer.status_code, answer.json()["field"]) for answer in refused] == [(400, "freeze_percent")] * 2
    for percent in ("9999", "5"):
        teacher.do("tune", freeze_percent=percent)
    assert teacher.get("/books")["symbols"][0]["freeze_percent"] == "5"
