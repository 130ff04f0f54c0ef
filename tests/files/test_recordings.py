"""Uploading and playing real order flow, on the real stack."""

import pytest

from tests.files.saving import SAMPLES, order_flow
from tests.stack import eventually

NAME = "AAPL_2012-06-21_message_10.csv"


def upload(trader, data=None):
    return trader.http.post("/api/recordings", params={"name": NAME}, content=data or order_flow(20))


@pytest.fixture
def number(market):
    return upload(market.instructor).json()["recording"]


def test_a_played_recording_can_be_rewound_and_compared(market, number):
    instructor = market.instructor
    (listed,) = instructor.get("/recordings")["recordings"]
    assert (listed["symbol"], listed["moves"], listed["first_price"]) == ("AAPL", 80, "50.00")

    instructor.do("play_recording", recording=number, symbol="AAPL", speed=1_000)
    eventually(lambda: instructor.get("/market")["xray"]["console"]["recordings"][0]["progress"]["played"] == 80)

    heatmap = market.join().get("/history", symbol="AAPL")["heatmap"]
    assert sum(bubble["shares"] for bubble in heatmap["trades"]) == 2_000
    scenario = instructor.get("/history/stretch", symbol="AAPL")["scenario"]
    compared = instructor.http.post("/api/scenarios/compare", json={"scenario": scenario, "rules": ["tsx", "pro-rata"]})
    assert [one["bought"] for one in compared.json()["standings"][0]["takings"]] == [2_000, 2_000]


def test_lobsters_own_archive_is_uploaded_and_played(market):
    instructor = market.instructor
    number = upload(instructor, (SAMPLES / "lobster.zip").read_bytes()).json()["recording"]

    instructor.do("play_recording", recording=number, symbol="AAPL", speed=1_000)

    eventually(lambda: instructor.get("/market")["xray"]["console"]["recordings"][0]["progress"]["played"] == 2)
    assert sum(bubble["shares"] for bubble in instructor.get("/history", symbol="AAPL")["heatmap"]["trades"]) == 100


def test_a_bad_file_is_refused_with_its_row(market):
    answer = upload(market.instructor, order_flow(1) + b"34300,9,1,1,1,1\n")

    assert (answer.status_code, answer.json()["why"]) == (400, f"{NAME}, row 5: type: must be from 1 to 7")
    assert market.instructor.get("/recordings") == {"recordings": []}


def test_recordings_are_for_their_markets_instructors(stack, market, number):
    student, other, stranger = market.join(), stack.new_market().instructor, stack.visitor()
    path, page = f"/api/recordings/{number}", f"/m/{market.code}/recordings/{number}/"

    for http, status in ((student.http, 403), (stranger, 401)):
        answers = (http.get("/api/recordings"), http.post("/api/recordings", content=order_flow(1)), http.delete(path))
        assert [answer.status_code for answer in answers] == [status] * 3
        assert "/login/" in http.get(page).headers["Location"]
    assert student.send("play_recording", recording=number, symbol="AAPL").status_code == 403
    assert (other.get("/recordings")["recordings"], other.http.delete(path).status_code) == ([], 404)
    assert stack.new_instructor().get(page).status_code == 403
    assert stack.admin.get(f"/m/{other.code}/recordings/{number}/").status_code == 404

    assert "2,000" in stack.admin.get(page).text
    assert stack.admin.get(page, params={"rules": "none"}).status_code == 404
    assert market.instructor.http.delete(path).json() == {"recordings": []}


def test_nobody_sends_the_exchanges_own_commands(market):
    assert market.instructor.send("recording_played", account="bot:LOBSTER:1", progress={}).status_code == 400
    assert market.instructor.send("list_all", symbols=[{"symbol": "ABC"}]).status_code == 400
