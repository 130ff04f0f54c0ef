"""A person can delete old rounds, after being told what goes. A course's grades stay as they were."""

import pytest
from django.contrib.auth.models import User
from django.test import Client

from tests.courses import as_instructor
from tests.web.gradebook import terms
from tests.web.history.rounds import Class
from webui.gradebook.grades import gradebook_of
from webui.history import deleting
from webui.markets import lifecycle
from webui.markets.chores import Housekeeper
from webui.models import Market


@pytest.fixture
def room():
    """In its third round."""
    room = Class()
    room.trade(5)
    lifecycle.reset(room.room)
    lifecycle.reset(room.room)
    return room


def delete(room, account, path):
    return Client().delete(f"/api/rounds/{path}", headers={"Authorization": f"Bearer {room.keys[account]}"})


def numbers(room):
    return [one["number"] for one in room.get(room.boss, "/api/rounds").json()["rounds"]]


def test_a_round_is_deleted_by_api_only_once_that_is_confirmed(room):
    listed = room.get(room.boss, "/api/rounds").json()["rounds"]
    assert [(one["number"], one["deletable"]) for one in listed] == [(3, False), (2, True), (1, True)]
    assert listed[2]["bytes"] > listed[1]["bytes"] > 0
    asked = delete(room, room.boss, "1")
    assert (asked.status_code, "orders, trades, results" in asked.json()["why"]) == (409, True)
    assert delete(room, room.ada, "1?confirm=true").status_code == 403
    assert delete(room, room.boss, "3?confirm=true").json()["reason"] == "round_in_use"
    assert delete(room, room.boss, f"{10**30}?confirm=true").status_code == 404
    assert numbers(room) == [3, 2, 1]

    assert delete(room, room.boss, "1?confirm=true").status_code == 200

    assert numbers(room) == [3, 2]
    assert delete(room, room.boss, "1?confirm=true").status_code == 404
    assert room.get(room.ada, "/api/results?round=1").json()["reason"] == "unknown_round"
    Housekeeper().tidy()
    assert (deleting.bytes_of(room.round.pk), deleting.waiting()) == (0, [])
    lifecycle.reset(room.room)
    results = room.get(room.ada, "/api/results?round=2").json()
    assert (results["rounds"], results["kept_rounds"]) == (4, [2, 3, 4])


def test_the_page_asks_first_and_is_for_the_markets_instructors_and_admins(room):
    page, browser = "/m/CLASS/rounds/", Client()
    assert browser.post(page, {"round": 1, "confirm": ""}).url.startswith("/login/")
    browser.force_login(User.objects.create_user("other"))
    assert browser.post(page, {"round": 1, "confirm": ""}).status_code == 403
    browser.force_login(User.objects.create_superuser("admin"))

    assert page in browser.get("/admin/exchange/market/").text
    assert "Delete 2 rounds of A class?" in browser.post(page, {"round": [1, 2]}).text
    assert "This is the present round." in browser.post(page, {"round": [1, 3], "confirm": ""}, follow=True).text
    assert "Tick the rounds" in browser.post(page, {"round": "x", "confirm": ""}, follow=True).text
    assert numbers(room) == [3, 2, 1]
    assert "Rounds deleted: 2." in browser.post(page, {"round": [1, 2], "confirm": ""}, follow=True).text
    assert numbers(room) == [3]


def test_an_archived_market_can_lose_its_last_round(room):
    lifecycle.set_archived(room.room, True)

    assert "new and empty round" in delete(room, room.boss, "3").json()["why"]
    assert delete(room, room.boss, "3?confirm=true").status_code == 200
    assert (numbers(room), Market.objects.get(code="CLASS").archived) == ([4, 2, 1], True)


def test_a_market_can_lose_its_only_round_once_that_has_ended():
    course, ada = terms.term("Ada")
    market, browser = terms.new_market(course), as_instructor(course)
    terms.play(market, {ada: 1})

    assert (
        "Rounds deleted: 1." in browser.post(f"/m/{market.code}/rounds/", {"round": 1, "confirm": ""}, follow=True).text
    )
    market.refresh_from_db()
    assert ([one.number for one in market.rounds.all()], market.archived) == ([2], False)
    assert gradebook_of(course).grades[ada.pk].fraction == 1


@pytest.mark.parametrize("read_before", [True, False])
def test_a_courses_grades_stay_as_they_were(read_before):
    course, ada, ben, cy = terms.term("Ada", "Ben", "Cy")
    market = terms.new_market(course)
    terms.play(market, {ada: 5, ben: -5})
    terms.ask(market, {ada: 0, ben: 1})
    terms.next_round(market)

    def marks():
        grades = gradebook_of(course).grades
        return [
            {key.partition("-")[0]: mark.fraction for key, mark in grades[one.pk].marks.items()}
            for one in (ada, ben, cy)
        ]

    expected = [
        {"round": 1, "polls": 0, "day": 1},
        {"round": 1, "polls": 1, "day": 1},
        dict.fromkeys(["round", "polls", "day"], 0),
    ]
    if read_before:
        assert marks() == expected
    as_instructor(course).post(f"/m/{market.code}/rounds/", {"round": 1, "confirm": ""})
    Housekeeper().tidy()

    assert [played.number for played in market.rounds.all()] == [2]
    assert marks() == expected
