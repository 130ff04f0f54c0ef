import csv
import io

import pytest
from django.contrib.auth.models import User
from django.utils.html import escape

from exchange_sim.cases import CASES
from tests.courses import as_instructor, as_student, make_course
from webui.markets import lifecycle
from webui.models import Course, Student

pytestmark = pytest.mark.django_db

WEEK_1 = "Name,Student ID,Team\nAda Byron,1,Bulls\nBen Okri,2,Bulls\nChloé Côté,3,Bears\n"
WEEK_3 = "Name,Student ID,Team\nAda Lovelace,1,Bulls\nChloe Cote,3,Bulls\nDev Patel,4,Bears\n"


@pytest.fixture
def course():
    return make_course()


@pytest.fixture
def owner(course):
    return as_instructor(course)


def send(owner, course, text, query=""):
    return owner.post(f"/api/courses/{course.pk}/roster?name=list.csv{query}", text.encode(), content_type="text/csv")


def new_market(course):
    return lifecycle.create(course.instructors.first(), "Week 1", CASES["quiet"], course)


def codes(course):
    return dict(course.students.values_list("student_id", "personal_code"))


def seats(market):
    return {seat.name: seat.member.name for seat in market.traders.filter(instructor=False, removed=False)}


def test_a_list_in_week_three_adds_renames_moves_and_drops_and_keeps_codes_and_seats(course, owner):
    send(owner, course, WEEK_1)
    market, old, before = new_market(course), new_market(course), codes(course)
    lifecycle.set_archived(old, True)
    accounts = set(market.traders.values_list("pk", flat=True))

    answer = send(owner, course, WEEK_3, "&drop_missing=true").json()

    assert [one["name"] for one in answer["students"]] == ["Ada Lovelace", "Chloé Côté", "Dev Patel"]
    assert [one["name"] for one in answer["missing"]] == ["Ben Okri"]
    assert before.items() < codes(course).items()
    assert accounts < set(market.traders.values_list("pk", flat=True))
    assert seats(market) == {"Ada Lovelace": "Bulls", "Chloé Côté": "Bulls", "Dev Patel": "Bears"}
    assert seats(old) == {"Ada Lovelace": "Bulls", "Chloé Côté": "Bears"}


def test_a_dropped_student_is_shut_out_and_comes_back_to_the_same_seat(course, owner):
    send(owner, course, WEEK_1)
    market, ben = new_market(course), course.students.get(student_id="2")
    phone, seat = as_student(ben), ben.seats.get()

    send(owner, course, WEEK_3, "&drop_missing=true")
    assert phone.get(f"/m/{market.code}/").status_code == 302
    assert "Ben" not in phone.get(f"/c/{course.pk}/").text

    send(owner, course, WEEK_1)
    assert phone.get(f"/m/{market.code}/").status_code == 200
    assert ben.seats.get(removed=False) == seat


def test_the_page_previews_and_drops_only_when_asked(course, owner):
    send(owner, course, WEEK_1)
    upload = io.BytesIO(WEEK_3.encode())
    upload.name = "list.csv"
    preview = owner.post(f"/courses/{course.pk}/students/", {"file": upload})
    assert "Was Ada Byron" in preview.text
    assert course.students.count() == 3

    for fields, left in (({}, 4), ({"drop": "on"}, 3)):
        owner.post(f"/courses/{course.pk}/students/import/", {"signed": preview.context["signed"], **fields})
        assert course.roster().count() == left


@pytest.mark.parametrize(("text", "query"), [(WEEK_3, "&preview=true"), (f"{WEEK_3},5,Bears\n", "&drop_missing=true")])
def test_a_preview_or_a_faulty_list_changes_nothing(course, owner, text, query):
    send(owner, course, WEEK_1)
    before = list(course.students.values())

    assert send(owner, course, text, query).status_code == (200 if "preview" in query else 400)
    assert list(course.students.values()) == before


def test_students_with_no_team_are_spread_over_the_firms():
    market = new_market(make_course(*"ABCDEFGHIJKLM"))

    sizes = [member.traders.count() for member in market.members.all()]
    assert (sum(sizes), max(sizes) - min(sizes)) == (13, 1)


def test_one_student_is_added_and_changed_and_never_twice(course, owner):
    market, new = new_market(course), f"/courses/{course.pk}/students/new/"
    assert owner.post(new, {"name": "Ada", "student_id": "007"}).status_code == 302
    assert "Ada has 7 already" in owner.post(new, {"name": "Ben", "student_id": "7"}).text
    assert "a student of this name" in owner.post(new, {"name": "ada"}).text

    ada = course.students.get()
    owner.post(f"/courses/{course.pk}/students/{ada.pk}/", {"name": "Ada L", "student_id": "8", "team": "Owls"})

    assert seats(market) == {"Ada L": "Owls"}
    assert (ada.seats.get().student_id, course.students.get().personal_code) == ("8", ada.personal_code)


def test_names_stay_text_on_slips_and_in_the_file_of_codes():
    names = ["<script>alert(1)</script>", '=HYPERLINK("x")']
    course = make_course(*names, name='A "B"\N{SNOWMAN}/')
    owner = as_instructor(course)

    for page in ("students/", "students/codes/"):
        text = owner.get(f"/courses/{course.pk}/{page}").text
        assert all(escape(one.name) in text and one.spelt_code in text for one in course.roster())
        assert names[0] not in text
    sheet = owner.get(f"/courses/{course.pk}/students/codes/?csv")
    assert sheet["Content-Disposition"] == 'attachment; filename="a-b-codes.csv"'
    assert [row[0] for row in csv.reader(io.StringIO(sheet.text))][1:] == [names[0], f"'{names[1]}"]


def test_a_double_click_makes_one_course_and_a_wrong_zone_none(owner):
    for _click in range(2):
        assert owner.post("/courses/", {"name": "Twice", "time_zone": "Europe/Paris"}).status_code == 302
    for body in ({"name": "Mars", "time_zone": "Mars/Olympus"}, {"name": " "}, {"name": "x" * 81}):
        assert owner.post("/api/courses", body, content_type="application/json").status_code == 400

    assert [one["name"] for one in owner.get("/api/courses").json()["courses"]] == ["Twice", "FIN 301"]


def test_a_new_course_is_offered_the_zone_of_the_last_or_else_the_servers(course, owner, client):
    client.force_login(User.objects.create_user("new"))
    Course.objects.update(time_zone="Asia/Tokyo")

    assert 'value="Asia/Tokyo" selected' in owner.get("/courses/").text
    assert 'value="America/Toronto" selected' in client.get("/courses/").text


def test_a_copy_has_the_markets_and_no_students():
    course = make_course("Ada")
    market, fields = new_market(course), {"name": "Next term", "time_zone": "Asia/Tokyo", "with_markets": "on"}

    as_instructor(course).post(f"/courses/{course.pk}/settings/copy/", fields)

    copy = Course.objects.get(name="Next term")
    assert (copy.time_zone, copy.students.count(), Student.objects.count()) == ("Asia/Tokyo", 0, 1)
    assert [(one.name, one.case, seats(one)) for one in copy.markets.all()] == [(market.name, "quiet", {})]


def test_a_colleague_has_the_courses_markets_for_as_long_as_they_teach_it(course, owner, client):
    colleague, address = User.objects.create_user("Grace"), f"/courses/{course.pk}/settings/instructors/"
    market, first = new_market(course), course.instructors.get()
    client.force_login(colleague)

    def sees():
        pages = (f"/courses/{course.pk}/", f"/m/{market.code}/console/")
        return [*(client.get(page).status_code for page in pages), market.code in client.get("/markets/").text]

    assert sees() == [404, 403, False]
    owner.post(address, {"username": " grace "})
    assert sees() == [200, 200, True]
    market.instructors.add(colleague)
    owner.post(address, {"remove": colleague.pk})
    assert sees() == [404, 403, False]
    owner.post(address, {"remove": first.pk})
    assert course.instructors.get() == first
