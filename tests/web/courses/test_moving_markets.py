import pytest
from django.contrib.auth.models import User

from exchange_sim.cases import CASES
from exchange_sim.files.identities import STUDENT_ID, Identifier
from tests.courses import as_instructor, as_student, make_course
from webui.access import seats
from webui.markets import lifecycle
from webui.models import Trader

pytestmark = pytest.mark.django_db


@pytest.fixture
def course():
    return make_course("Ada Byron", "Ben Okri", "Chloé Côté", "Dev Patel")


@pytest.fixture
def owner(course):
    return as_instructor(course)


@pytest.fixture
def old(course):
    """A market from before the course: one seat from a class list, and three guests."""
    market = lifecycle.create(course.instructors.get(), "Week 1", CASES["quiet"])
    for name, number in (("A. Byron", "01001"), ("okri, ben", ""), ("Coco", ""), ("Visitor", "")):
        seat = Trader(market=market, name=name, member=market.members.last(), rostered=bool(number))
        seat.identify([Identifier(STUDENT_ID, number)] if number else [])
        seat.save()
    return market


def address(course, market, page=""):
    return f"/courses/{course.pk}/markets/{market.code}/{page}"


def move(owner, course, market, **changes):
    """Sends the form as it is filled in, but for the changes, by the seat's name."""
    typed = owner.get(address(course, market)).context["typed"]
    fields = {seat.account: changes.pop(seat.name, text) for seat, text in typed.items()}
    return owner.post(address(course, market), fields | changes)


def seat_of(course, market, name):
    market.refresh_from_db()
    return seats.held_in(as_student(course.students.get(name=name)).session, market)


def test_seats_are_matched_by_id_by_name_and_by_hand(course, owner, old):
    before = {seat.name: seat for seat in old.traders.all()}
    shown = owner.get(address(course, old)).context
    assert {seat.name: text for seat, text in shown["typed"].items()} == {
        "okri, ben": "Ben Okri (1002)",
        "Coco": "",
        "Visitor": "",
    }
    assert move(owner, course, old, Coco="Nobody").status_code == 400
    assert not course.markets.exists()

    move(owner, course, old, Coco="Chloé Côté (1003)")

    for name, earlier in (("Ada Byron", "A. Byron"), ("Ben Okri", "okri, ben"), ("Chloé Côté", "Coco")):
        seat = seat_of(course, old, name)
        assert (seat, seat.name, seat.member) == (before[earlier], name, before[earlier].member)
    assert seat_of(course, old, "Dev Patel") not in before.values()
    assert "earn no marks: 1" in owner.get(f"/courses/{course.pk}/").text


def test_a_guest_who_is_matched_later_merges_with_the_students_seat(course, owner, old):
    coco = old.traders.get(name="Coco")
    move(owner, course, old)

    move(owner, course, old, Coco="Chloé Côté (1003)")

    seat = seat_of(course, old, "Chloé Côté")
    assert coco in (seat, *seat.merged.all())
    assert (seat.name, seat.member, seat.student_id) == ("Chloé Côté", coco.member, "1003")


def test_a_wrong_match_is_undone(course, owner, old):
    visitor = old.traders.get(name="Visitor")
    move(owner, course, old, Visitor="Dev Patel (1004)")

    owner.post(address(course, old, "unmatch/"), {"account": visitor.account})

    assert seat_of(course, old, "Dev Patel") != visitor
    assert old.traders.filter(pk=visitor.pk, course_student=None, student_id="", removed=False).exists()


def test_unmatched_seats_become_students_with_the_codes_that_they_have(course, owner, old):
    coco = old.traders.get(name="Coco")

    move(owner, course, old, add="on")

    assert course.students.get(name="Coco").personal_code == coco.personal_code
    assert seat_of(course, old, "Coco") == coco
    owner.post(address(course, old, "out/"))
    assert old.traders.get(pk=coco.pk).personal_code != coco.personal_code


def test_a_class_list_that_comes_after_the_market_finds_its_seats(old):
    course = make_course(instructor=old.instructors.get())
    owner, ada = as_instructor(course), old.traders.get(name="A. Byron")
    move(owner, course, old)

    owner.post(f"/api/courses/{course.pk}/roster", b"Name,Student ID\nAda,1001\nCoco,9", content_type="text/csv")

    assert seat_of(course, old, "Ada") == ada
    assert old.traders.filter(name="Coco", course_student=None).exists()


def test_a_market_moves_out_with_its_seats_and_back_in(course, owner, old):
    course.instructors.add(colleague := User.objects.create_user("grace"))
    move(owner, course, old)
    ben, seated = seat_of(course, old, "Ben Okri"), list(old.traders.values_list("pk", "name", "removed"))

    owner.post(address(course, old, "out/"))
    assert seat_of(course, old, "Ben Okri") is None
    assert seats.instructs(colleague, old)

    move(owner, course, old)
    assert seat_of(course, old, "Ben Okri") == ben
    assert list(old.traders.values_list("pk", "name", "removed")) == seated


def test_the_markets_own_roster_leaves_students_to_the_course_and_keeps_their_codes(course, owner, old, client):
    move(owner, course, old)
    ada, ben = seat_of(course, old, "Ada Byron"), seat_of(course, old, "Ben Okri")
    headers, code = {"X-Market": old.code, "X-As": "instructor"}, ada.course_student.spelt_code
    for method, path, body in (
        ("post", "", "Name\nEve"),
        ("patch", f"/{ada.account}", {"name": "Eve"}),
        ("post", f"/{ada.account}/merge", {"into": ben.account}),
        ("post", f"/{ada.account}/code", {}),
        ("post", f"/{ada.account}/erase", {}),
        ("delete", f"/{ada.account}", {}),
    ):
        answer = getattr(owner, method)(f"/api/roster{path}", body, "application/json", headers=headers)
        assert answer.json()["reason"] == "in_course", path

    old.instructors.add(assistant := User.objects.create_user("assistant"))
    client.force_login(assistant)
    for page in ("/api/roster", f"/m/{old.code}/roster/", f"/m/{old.code}/roster/codes/?csv"):
        assert [code in one.get(page, headers=headers, follow=True).text for one in (owner, client)] == [True, False]
