"""The routes that need no seat, and instructors' own lessons."""

import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from exchange_sim.files.lessons import shipped_lessons

pytestmark = pytest.mark.django_db

STEPS = [
    {"id": "a", "side": "buy", "quantity": 500, "price": 9.9},
    {"id": "s", "side": "sell", "quantity": 200, "price": "9.90"},
]
LESSON = b"title: <b>Mine {0}</b>\nsteps: [{id: a, side: buy, quantity: 100, price: 9, note: '{braces}'}]"


def post(client, route, **body):
    return client.post(f"/api/scenarios/{route}", body, content_type="application/json")


def instructor(name):
    client = Client()
    client.force_login(User.objects.create_user(name))
    return client


def upload(client, data=LESSON):
    return client.post("/lessons/", {"file": SimpleUploadedFile("mine.yaml", data)})


@pytest.mark.parametrize("name", shipped_lessons())
def test_every_shipped_lesson_can_be_stepped_through_and_compared(client, name):
    lesson = client.get(f"/api/lessons/{name}").json()

    slides = [client.get(f"/api/lessons/{name}/steps/{step}").json() for step in lesson["stops"]]

    assert sum(bool(slide["question"]) for slide in slides) == len(shipped_lessons()[name].answers)
    assert len(post(client, "compare", scenario=lesson["scenario"]).json()["sides"]) == 2


def test_a_sandbox_is_played_saved_and_read_again(client):
    played = post(client, "play", scenario={"steps": STEPS}).json()
    text = post(client, "write", scenario={"steps": STEPS}).json()["text"]
    read = client.post("/api/scenarios/read", text, content_type="text/plain").json()

    assert (played["open"], played["act"]["lines"][0]["print"]["quantity"]) == (["a"], 200)
    assert post(client, "play", **read).json() == played


@pytest.mark.parametrize(
    ("route", "body", "status", "field"),
    [
        ("play", {}, 400, ""),
        ("play", {"scenario": []}, 400, ""),
        ("play", {"scenario": {"steps": STEPS}, "step": 2}, 400, "step"),
        ("play", {"scenario": {"steps": [STEPS[0] | {"price": "cheap"}]}}, 400, "price"),
        ("play", {"scenario": {"steps": [], "title": "x" * 700_000}}, 413, ""),
        ("write", {"scenario": {"steps": [], "colour": "red"}}, 400, "colour"),
        ("compare", {"scenario": {"steps": []}}, 400, "steps"),
        ("compare", {"scenario": {"steps": STEPS}, "rules": ["tsx"]}, 400, "rules"),
        ("compare", {"scenario": {"steps": STEPS}, "rules": ["tsx"] * 5}, 400, "rules"),
        ("compare", {"scenario": {"steps": STEPS}, "rules": ["tsx", {"delay_ms": [5, 1]}]}, 400, "delay_ms"),
        ("read", {"no": "steps"}, 400, "file"),
    ],
)
def test_a_bad_scenario_gets_a_clear_answer(client, route, body, status, field):
    response = post(client, route, **body)

    assert (response.status_code, response.json()["field"]) == (status, field)


@pytest.mark.parametrize("path", ["/lessons/nope/", "/lessons/nope/file/", "/api/lessons/atx/steps/-1"])
def test_what_does_not_exist_is_not_found(client, path):
    assert client.get(path).status_code == 404


def test_rewind_sends_a_stranger_to_join_without_saying_whether_the_market_exists(client):
    response = client.get("/m/NOPE/rewind/")

    assert (response.status_code, response.url) == (302, "/join/NOPE/")


def test_an_uploaded_lesson_is_listed_for_its_owner_and_played_by_anyone_with_its_address(client):
    owner, colleague = instructor("owner"), instructor("colleague")

    address = upload(owner)["Location"]

    assert "&lt;b&gt;Mine {0}" in owner.get("/lessons/").text
    assert all("Mine" not in other.get("/lessons/").text for other in (colleague, client))
    assert "<b>Mine" not in client.get(address).text
    assert client.get(f"/api{address}steps/0").json()["note"] == "{braces}"
    assert client.get(f"{address}file/").content == LESSON
    assert [other.post(f"{address}delete/").status_code for other in (colleague, client)] == [404, 302]
    assert client.get(address).status_code == 200
    owner.post(f"{address}delete/")
    assert client.get(address).status_code == 404


def test_a_stranger_cannot_upload(client):
    assert upload(client).status_code == 403


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"steps:\n  - {id: a, side: up}", "mine.yaml, line 2: side"),
        (b"steps: []", "has no steps"),
        (b"\x00\x01\x02", "is not text in an encoding that can be read"),
        (b"#" * 700_000, "is larger than the limit"),
    ],
    ids=["field", "empty", "binary", "large"],
)
def test_a_bad_upload_is_refused_with_its_cause(data, message):
    response = upload(instructor("owner"), data)

    assert response.status_code == 400
    assert message in response.text
