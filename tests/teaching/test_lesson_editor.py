import pytest
from django.contrib.auth.models import User
from django.test import Client

from webui.projector.lesson_books import has_book
from webui.teaching.models import UploadedLesson

pytestmark = pytest.mark.django_db

BID = {"id": "A1", "member": "A", "side": "buy", "quantity": 500, "price": "9.90"}
SELL = {"id": "B1", "member": "B", "side": "sell", "quantity": 200, "note": "null: # <b>\n'é'", "question": {}}
DRAFT = {"title": "Mine", "steps": [BID, SELL]}


def instructor(name):
    client = Client(headers={"X-As": "instructor"})
    client.force_login(User.objects.create_user(name))
    return client


@pytest.fixture
def owner():
    return instructor("owner")


def send(client, path, scenario=DRAFT, **body):
    return client.post(f"/api/lesson-drafts{path}", {"scenario": scenario, **body}, "application/json")


def test_a_saved_lesson_is_the_one_that_was_previewed(owner):
    previewed = send(owner, "/preview", step=1).json()["slide"]
    assert not UploadedLesson.objects.exists()

    slug = send(owner, "/save").json()["slug"]

    assert owner.get(f"/api/lessons/{slug}/steps/1").json() == previewed
    assert (previewed["note"], previewed["question"]["choices"]) == (SELL["note"], ["Order A1", "Nobody"])
    assert owner.get(f"/lessons/{slug}/file/").text == send(owner, "/file").json()["text"]


def test_a_lesson_opens_only_for_its_owner_until_it_is_shared(owner):
    slug, other = send(owner, "/save").json()["slug"], instructor("other")
    reading = [f"/lessons/{slug}/{page}" for page in ("", "present/", "file/")]
    reading += [f"/api/lessons/{slug}", f"/api/lessons/{slug}/steps/1"]

    def statuses(paths):
        return [{client.get(path).status_code for path in paths} for client in (owner, other, Client())]

    assert statuses(reading) == [{200}, {404}, {404}]
    assert statuses([f"/lessons/{slug}/copy/"]) == [{200}, {404}, {302}]
    send(owner, "/save", slug=slug, shared=True)
    assert statuses(reading) == [{200}, {200}, {200}]
    assert statuses([f"/lessons/{slug}/edit/"]) == [{200}, {404}, {302}]
    assert send(other, "/save", slug=slug, version=2).status_code == 404
    assert other.delete(f"/api/own-lessons/{slug}").status_code == 404


def test_a_second_window_cannot_overwrite_a_save_unseen(owner):
    slug = send(owner, "/save").json()["slug"]
    assert has_book(slug, 1)

    first = send(owner, "/save", DRAFT | {"title": "First", "steps": [SELL]}, slug=slug, version=1)
    second = send(owner, "/save", DRAFT | {"title": "Second"}, slug=slug, version=1)

    assert (first.json()["version"], second.status_code) == (2, 409)
    assert UploadedLesson.objects.get().title == "First"
    assert not has_book(slug, 2)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"title": " "}, "title"),
        ({"steps": []}, "steps"),
        ({"steps": "none"}, "steps"),
        ({"steps": [BID | {"quantity": "x"}]}, "steps.0.quantity"),
        ({"steps": [BID, SELL | {"question": {"choices": ["B1", "none"]}}]}, "steps.1.question"),
        ({"steps": [BID, *[SELL] * 31]}, "steps"),
    ],
)
def test_a_lesson_that_cannot_be_played_is_not_saved(owner, changes, field):
    refused = send(owner, "/save", DRAFT | changes)

    assert (refused.status_code, refused.json()["field"]) == (400, field)
    assert not UploadedLesson.objects.exists()


def test_a_copy_of_a_shipped_lesson_is_in_its_authors_language(owner):
    copy = owner.get("/lessons/broker-priority/copy/", headers={"Accept-Language": "fr"}).context["page"]["scenario"]

    assert copy["title"].endswith("(copie)")
    assert copy["steps"][4]["question"]["text"] == "Quel ordre d’achat passe en premier?"
