"""The clearing house's routes, on the real stack."""

import csv
import io
import re

import pytest

FORMULA = "=SUM(A1)"


@pytest.fixture(scope="module")
def school(stack):
    """Bo sold Ada 300 shares that he does not have, and she has exercised a call. Cy has done nothing."""
    market = stack.new_market()
    ada, bo, cy = market.join("Ada"), market.join(FORMULA), market.join("Cy")
    teacher = market.instructor
    teacher.do("clearing", lending=False)
    teacher.do("deposit", account=bo.account, member=bo.member)
    bo.sell(300, "10.00")
    ada.buy(300, "10.00")
    teacher.do("next_day")
    teacher.do("open")
    bo.sell(100, "10.10")
    ada.buy(100, "10.10")
    teacher.do("series", series="C9", strike="9.00")
    teacher.do("grant", series="C9", long=ada.account, short=bo.account, contracts=2)
    ada.do("exercise", series="C9", contracts=1)
    return market, ada, bo, cy


def test_a_trader_sees_traded_and_settled_balances(school):
    _, ada, _, _ = school

    (balances,) = ada.get("/clearing")["balances"]
    assert balances["shares"] == [{"symbol": "XYZ", "traded": 500, "settled": 300}]


def test_each_trade_has_a_confirmation_that_names_no_other_side(school):
    _, ada, _, _ = school

    first = ada.get("/confirmations", limit=1)
    lines = first["trades"] + ada.get("/confirmations", before=first["next"])["trades"]
    assert [(one["value"], one["status"], one["buyer"], one["seller"]) for one in lines] == [
        ("1010.00", "traded", "Ada", None),
        ("3000.00", "settled", "Ada", None),
    ]
    assert all(one["settles"] > one["date"] for one in lines)


def test_the_report_marks_off_exchange_trades_and_those_of_the_day(school):
    report = school[0].instructor.get("/unsettled")

    marks = [
        (one["kind"], one["off_exchange"], one["entered_today"]) for one in report["off_exchange"] + report["trades"]
    ]
    assert marks == [("exercise", True, True), ("trade", False, True)]


@pytest.mark.parametrize("path", ["/clearing", "/confirmations", "/unsettled", "/corporate-actions"])
def test_nobody_learns_of_anothers_account(stack, school, path):
    market, ada, bo, cy = school
    traces = (f'"{bo.account}"', f" {bo.account}", FORMULA, "failed")

    for onlooker in (ada, cy, stack.new_market().instructor):
        told = onlooker.http.get(f"/api{path}")
        assert told.status_code == 200
        assert not [trace for trace in traces if trace in told.text]
    assert stack.visitor().get(f"/api{path}", headers={"X-Market": market.code}).status_code == 401


def test_a_fail_is_known_to_its_account_and_the_instructor(school):
    market, _, bo, _ = school

    for viewer in (bo, market.instructor):
        assert [fail["quantity"] for fail in viewer.get("/clearing")["fails"]] == [300]


def test_a_student_exercises_only_their_own_contracts_and_announces_nothing(school):
    _, ada, _, cy = school

    assert cy.send("exercise", series="C9", contracts=1, trader=ada.account).json()["reason"] == "bad_clearing"
    assert [ada.send(action, **fields).status_code for action, fields in (("split", {"new": 2}), ("clearing", {}))] == [
        403,
        403,
    ]


def test_the_instructors_pages_are_closed_to_others(stack, school):
    code = school[0].code
    assert (
        stack.admin.submit(
            "/admin/auth/user/add/",
            username="other",
            password1="a long phrase 1",
            password2="a long phrase 1",
            usable_password="true",
        ).status_code
        == 302
    )
    other, student = stack.signed_in("other", "a long phrase 1"), stack.visitor()
    student.submit("/", code=code, name="Di")

    for page in ("clearing/", "clearing/unsettled.csv"):
        visitors = (stack.admin, other, student, stack.visitor())
        assert [one.get(f"/m/{code}/teach/{page}").status_code for one in visitors] == [200, 403, 302, 302]
        assert [one.get(f"/m/{code}/{page}").status_code for one in visitors] == [302, 302, 200, 302]
    assert "Ada" not in student.get(f"/m/{code}/clearing/unsettled.csv").text
    assert stack.admin.get("/m/NOPE/teach/clearing/").status_code == 404


def test_a_name_stays_text_in_the_file(stack, school):
    file = stack.admin.get(f"/m/{school[0].code}/teach/clearing/unsettled.csv").content.decode("utf-8-sig")

    assert [row["seller"] for row in csv.DictReader(io.StringIO(file))] == [f"'{FORMULA}"] * 2


def test_only_trades_from_before_an_action_are_marked_as_adjusted(market):
    teacher = market.instructor
    teacher.do("cross", quantity=100, price="10.00")
    teacher.do("split", new=2)
    teacher.do("cross", quantity=100, price="5.00")

    assert [line["adjusted"] for line in teacher.get("/unsettled")["trades"]] == [False, True]


def test_the_calculator_shows_what_rounding_moved(stack):
    asked = {"strike": "40", "close": "45", "contracts": 100, "action": "split", "new": 3, "old": 2}
    methods = stack.visitor().get("/api/adjustments", params=asked).json()["methods"]

    assert {name: (one["terms"]["strike"], one["rounding"], one["change"]) for name, one in methods.items()} == {
        "cdcc-2007": ("40.00", "0.00", "0.00"),
        "cdcc-before-2007": ("26.625", "625.00", "625.00"),
    }


@pytest.mark.parametrize(
    ("fault", "status"),
    [
        ({"strike": "abc"}, 400),
        ({"close": "0"}, 422),
        ({"action": "halt"}, 400),
        ({"new": "0"}, 422),
        ({"hue": "1"}, 400),
    ],
)
def test_the_calculator_names_the_field_at_fault(stack, fault, status):
    answer = stack.visitor().get(
        "/api/adjustments", params={"strike": 4, "close": 4, "action": "split", "new": 2, **fault}
    )

    assert (answer.status_code, [answer.json()["field"]]) == (status, list(fault))


def test_the_admin_reports_an_issuer_code_that_is_running_out(stack):
    teacher, report = stack.new_market().instructor, "/admin/clearing/issuercode/"
    assert teacher.send("list", settings={"symbol": "ABX", "isin": "CA0679011085"}).json()["field"] == "isin"
    assert stack.admin.submit(f"{report}add/", code="067901", unlisted=924).status_code == 302
    assert "Running out" not in stack.admin.get(report).text

    teacher.do("list", settings={"symbol": "ABX", "isin": "CA0679011084"})
    assert re.search(r"067901.*925.*80%.*Running out", stack.admin.get(report).text, re.DOTALL)
    assert stack.visitor().get(report).status_code == 302
