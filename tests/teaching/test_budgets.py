"""What one scenario may cost a shared server."""

import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile

from exchange_sim.classroom.classroom import Classroom
from exchange_sim.files import lessons
from exchange_sim.files.lessons import MOST_EVENTS, parse_lesson
from exchange_sim.files.scenarios import parse_scenarios
from exchange_sim.files.yaml_documents import read_documents
from exchange_sim.teaching.results import play
from tests.files.saving import SAMPLES
from webui.teaching import locks

pytestmark = pytest.mark.django_db

FAST_CLOCK = (SAMPLES / "fast-clock.yaml").read_text()
DAYS = (SAMPLES / "days.yaml").read_text()
SMALL = "steps: [{id: a, side: buy, quantity: 100, price: 9}]"


def send(client, route, text):
    if route == "upload":
        client.force_login(User.objects.get_or_create(username="owner")[0])
        return client.post("/lessons/", {"file": SimpleUploadedFile("mine.yaml", text.encode())})
    body = text if route == "read" else {"scenario": read_documents(text, "file")[0].value}
    return client.post(f"/api/scenarios/{route}", body, content_type="application/json")


@pytest.fixture
def made(monkeypatch):
    """How many events each command made."""
    counts, apply = [], Classroom.apply

    def counted(classroom, command):
        counts.append(len(events := apply(classroom, command)))
        return events

    lessons.shipped_lessons()
    monkeypatch.setattr(Classroom, "apply", counted)
    return counts


@pytest.mark.parametrize("route", ["play", "compare", "read", "upload"])
def test_one_long_wait_is_stopped_at_the_limit_on_events(client, made, route):
    assert "more than 30,000 events" in send(client, route, FAST_CLOCK).text
    assert MOST_EVENTS < sum(made) < MOST_EVENTS + 200


@pytest.mark.parametrize("route", ["play", "compare", "read", "upload"])
def test_slow_steps_are_stopped_when_their_time_is_up(client, made, monkeypatch, route):
    monkeypatch.setattr(lessons, "MOST_SECONDS", -1)

    assert "seconds to play" in send(client, route, FAST_CLOCK).text
    assert len(made) == 1


@pytest.mark.parametrize("rules", ["tsx", "alpha", "{base: alpha, delay_ms: [900, 4000]}"])
def test_passing_time_bell_by_bell_changes_no_event(rules):
    (scenario,) = parse_scenarios(f"rules: {rules}\n{DAYS}", "days")

    events = scenario.run().events

    assert events == play(scenario.classroom(), [step.command for step in scenario.steps])
    assert sum(type(event).__name__ == "DayStarted" for event in events) > 3


def test_a_lesson_is_played_once_however_many_questions_it_has(made):
    step = "{{id: o{}, side: buy, quantity: 100, price: 9, question: {{text: Left?, ask: open, choices: [0, 100]}}}}"

    lesson = parse_lesson(f"steps: [{', '.join(map(step.format, range(30)))}]", "file")

    assert (len(made), lesson.answers) == (30, dict.fromkeys(range(30), 1))


@pytest.mark.parametrize(
    ("route", "lock"),
    [*((route, locks.SANDBOX) for route in ("play", "compare", "write", "read")), ("upload", locks.LESSONS)],
)
def test_every_route_waits_its_turn(client, monkeypatch, route, lock):
    monkeypatch.setattr(locks, "LONGEST_WAIT_SECONDS", 0)

    with lock:
        assert "Many scenarios are waiting" in send(client, route, SMALL).text
    assert send(client, route, SMALL).status_code in (200, 302)


def test_a_busy_sandbox_does_not_hold_up_a_lesson(client):
    with locks.SANDBOX:
        assert client.get("/api/lessons/atx/steps/0").status_code == 200


@pytest.mark.parametrize("key", ["steps", "symbols", "options", "compare"])
def test_a_list_is_counted_before_it_is_read(client, key):
    answer = send(client, "read", f"{key}: [{'unreadable, ' * 2_001}]")

    assert f"{key}: may number at most" in answer.json()["why"]


def test_a_stored_lesson_opens_though_an_upload_of_it_would_be_refused(client, monkeypatch):
    text = f"title: Lesson #1\n{SMALL}"
    stored = User.objects.create_user("earlier").lessons.create(title="Lesson", text=text)
    assert send(client, "upload", text).status_code == 400
    lessons.shipped_lessons()
    monkeypatch.setattr(lessons, "MOST_SECONDS", -1)

    assert client.get(f"/api/lessons/{stored.slug}").json()["title"] == "Lesson"
