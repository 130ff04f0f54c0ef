"""Every page and route of a course, as its instructor, its student, another course's instructor and a stranger."""

import pytest
from django.contrib.auth.models import User
from django.test import Client

from exchange_sim.cases import CASES
from tests.courses import as_instructor, as_student, make_course
from webui.courses.urls import of_a_course
from webui.markets import lifecycle
from webui.models import Course, Market, Student, Trader

pytestmark = pytest.mark.django_db


@pytest.fixture
def course():
    course = make_course("Ada", "Ben")
    lifecycle.create(course.instructors.get(), "Week 1", CASES["quiet"], course)
    return course


@pytest.fixture
def others(course):
    return as_student(course.roster()[0]), as_instructor(make_course()), Client(headers={"X-As": "instructor"})


def stored():
    return [list(model.objects.values()) for model in (Course, Course.instructors.through, Student, Market, Trader)]


def pages(number, student, market):
    for pattern in of_a_course:
        page = str(pattern.pattern).replace("<int:number>", str(student.pk)).replace("<slug:code>", market.code)
        yield f"/courses/{number}/{page}"


def test_the_instructors_pages(course, others):
    owner, before = as_instructor(course), stored()
    fields = {"typed": course.name, "name": "Mine", "time_zone": "UTC", "username": "instructor2"}
    for page in pages(course.pk, course.roster()[0], course.markets.get()):
        assert owner.get(page, follow=True).status_code == 200, page
        assert [one.get(page).status_code for one in others] == [302, 404, 302], page
        assert [one.post(page, fields).status_code for one in others] == [302, 404, 302], page
    assert stored() == before


def test_ones_own_course_leads_to_no_student_or_market_of_another(course):
    theirs = make_course()
    outsider, before = as_instructor(theirs), stored()
    ours = set(pages(theirs.pk, course.roster()[0], course.markets.get()))
    for page in ours - set(pages(theirs.pk, Student(pk=0), Market(code="X"))):
        assert outsider.get(page).status_code == outsider.post(page, {"typed": "Ada"}).status_code == 404, page
    made = outsider.post(
        "/markets/new/quiet/", {"name": "M", "rules": "tsx", "cash": 0, "shares": 0, "course": course.pk}
    )
    assert "course" in made.context["form"].errors
    assert stored() == before


def test_the_routes(course, others):
    path, everyone = f"/api/courses/{course.pk}/roster", (as_instructor(course), *others)

    assert [one.get(path).status_code for one in everyone] == [200, 401, 404, 401]
    assert [one.post(path, "Name\nEve", "text/csv").status_code for one in everyone] == [200, 401, 404, 401]
    assert [one.post("/api/courses", {"name": "A"}, "application/json").status_code for one in everyone] == [
        200,
        401,
    ] * 2
    assert course.pk not in [one["id"] for one in others[1].get("/api/courses").json()["courses"]]


def test_a_students_page_shows_nothing_of_anyone_else(course, others):
    ada, ben = course.roster()
    page = f"/c/{course.pk}/"

    own = others[0].get(page).text
    assert (ada.spelt_code in own, ben.spelt_code in own, "Week 1" in own) == (True, False, True)
    for visitor in (*others[1:], as_student(make_course("Eve").students.get())):
        assert not any(word in visitor.get(page).text for word in ("Ada", course.name, "Week 1"))


def test_only_a_student_of_the_course_is_told_what_is_live(course, others):
    everyone = (*others, as_instructor(course), as_student(make_course("Eve").students.get()))

    assert [one.get(f"/c/{course.pk}/live/").status_code for one in everyone] == [200, 302, 302, 302, 302]


def test_the_admin_finds_students_and_leaves_erasure_to_the_course(course, client):
    client.force_login(User.objects.create_superuser("admin"))
    ada = course.roster()[0]

    found = client.get("/admin/exchange/student/?q=1001").text
    assert (f"/courses/{course.pk}/students/{ada.pk}/" in found, "Ben" in found) == (True, False)
    assert "settings/erase/" in client.get(f"/admin/exchange/course/{course.pk}/change/").text
    assert client.post("/admin/exchange/course/add/", {"name": "New", "time_zone": "UTC"}).status_code == 302
    for page in (f"course/{course.pk}", f"student/{ada.pk}"):
        assert client.post(f"/admin/exchange/{page}/delete/", {"post": "yes"}).status_code == 403
