import base64
import csv
import html
import io
import json
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from tests.courses import as_instructor, as_student, make_course
from tests.web.gradebook.terms import ask, assign, days_ago, new_market, play, term
from webui.gradebook import urls
from webui.gradebook.grades import gradebook_of
from webui.gradebook.mistakes import class_mistakes
from webui.gradebook.models import RoundRecord
from webui.homework.assignments import create_assignment
from webui.homework.content import lesson_of
from webui.routing import course_parts

CANVAS = (
    "\ufeffStudent,ID,SIS User ID,SIS Login ID,Section\r\n    Points Possible,,,,\r\n"
    '"Lovelace, Ada",1,001001,ada,A\r\n"Côté, Zoé",2,77,zoe,A\r\n"Student, Test",3,,9f2c,A\r\n'
)
RULES = {"marking": "participation", "last_place_percent": "50", "threshold": "0"}


@pytest.fixture
def taught():
    course, ada, ben = term("Ada", "=Ben <b>")
    market = new_market(course, "Bids; =1 <i>")
    assign(course, {ada: 2, ben: 1})
    ask(market, {ada: 1, ben: 0})
    play(market, {ada: 3, ben: -7})
    return course, ada, ben


def words(response):
    assert response.status_code == 200
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", response.text)).split())


def grade_of(student):
    return float(100 * gradebook_of(student.course).grades[student.pk].fraction)


def test_every_route_as_owner_student_another_instructor_and_stranger(taught):
    course, ada, ben = taught
    key = next(iter(gradebook_of(course).items))
    values = {"course_id": course.pk, "student_id": ada.pk, "key": key}
    included, *others = urls.urlpatterns
    routes = [f"{included.pattern}{one.pattern}" for one in included.url_patterns] + [
        str(one.pattern) for one in others
    ]
    paths = ["/" + re.sub(r"<\w+:(\w+)>", lambda found: str(values[found[1]]), route) for route in routes]
    outsider = make_course("Eve")
    others = as_student(ben), as_instructor(outsider), as_student(outsider.students.get()), Client()
    owner = as_instructor(course)

    for path in paths:
        expected = [302, 200, 302, 302, 302] if path.startswith("/c/") else [200, 302, 404, 302, 302]
        assert [client.get(path).status_code for client in (owner, *others)] == expected, path
        posted = {"percent": "1", "note": "x", "left_out": "on", "weight": "1"}
        assert [client.post(path, posted).status_code for client in others] == expected[1:], path
    assert grade_of(ada) == pytest.approx(250 / 3)
    api = f"/api/courses/{course.pk}/grades"
    for method, path in (("GET", api), ("POST", api), ("POST", f"{api}/check")):
        statuses = [client.generic(method, path, CANVAS).status_code for client in (owner, *others)]
        assert statuses == [200, 401, 404, 401, 401], path
    assert owner.get(f"/courses/{course.pk}/grades/students/{outsider.students.get().pk}/").status_code == 404
    assert owner.get(f"/courses/{course.pk}/grades/items/round-0/").status_code == 404


def test_every_mark_links_to_what_earned_it_and_names_stay_text(taught):
    course, _ada, ben = taught
    owner, base = as_instructor(course), f"/courses/{course.pk}/grades/"
    grid = owner.get(base)
    links = re.findall(rf'href="(students/{ben.pk}/[^"]+)"', grid.text)
    pages = [owner.get(base + link) for link in links]

    assert "=Ben <b> 1002 56.67 33.33 100 0 100 33.33 100 0 100" in words(grid)
    assert "Sum 56.67" in words(owner.get(f"{base}students/{ben.pk}/"))
    earned = ("Attempt 1", "Adjusted profit -$7.00", "Who trades? Answered: A1 Right answer: B1", "<i> Present")
    for page, text in zip(pages, earned, strict=True):
        assert text in words(page)
    assert not any("Ben <b>" in page.text or "1 <i>" in page.text for page in (grid, *pages))


def test_a_student_sees_only_their_own_marks_and_no_hidden_rank(taught):
    course, ada, _ben = taught
    future = create_assignment(course, "Secret", days_ago(-1), days_ago(-2), exercises={"cme": 1}, published=True)
    weights = {
        f"{name}_{key}": 1 for name in ("weight", "drop") for key in ("assignments", "cases", "polls", "attendance")
    }
    as_instructor(course).post(f"/courses/{course.pk}/grades/weights/", weights | RULES | {"marking": "rank"})
    student, base = as_student(ada), f"/c/{course.pk}/marks/"
    listed = student.get(base)
    pages = [words(student.get(base + key)) for key in re.findall(r'href="(\w+-[\d-]+/)"', listed.text)]

    assert "Course grade so far 91.67%" in words(student.get(f"/c/{course.pk}/"))
    assert len(pages) == 4
    assert "1 / 2" in pages[1]
    assert not any("Ben" in page or "Secret" in page for page in (words(listed), *pages))
    assert student.get(f"{base}assignment-{future.pk}/").status_code == 404
    RoundRecord.objects.update(leaderboard="hidden")
    assert "1 / 2" not in words(student.get(f"{base}round-{RoundRecord.objects.get().pk}/"))


def test_an_override_needs_a_note_is_kept_on_record_and_can_be_undone(taught):
    course, ada, _ben = taught
    owner, key = as_instructor(course), next(iter(gradebook_of(course).items))
    path = f"/courses/{course.pk}/grades/students/{ada.pk}/{key}/"

    for bad in (
        {"percent": "50"},
        {"note": "x"},
        {"percent": "101", "note": "x"},
        {"percent": "5", "excuse": "on", "note": "x"},
    ):
        assert owner.post(path, bad).status_code == 400
    for _double_click in range(2):
        owner.post(path, {"percent": "50,5", "note": "On paper"})
    owner.post(path, {"excuse": "on", "note": "Ill"})
    assert (ada.overrides.count(), grade_of(ada)) == (2, 100)
    assert "Ill" in words(as_student(ada).get(f"/c/{course.pk}/marks/{key}/"))

    owner.post(path, {"undo": ada.overrides.last().pk})
    assert grade_of(ada) == 75.25
    assert f"Undone by instructor{course.pk}" in words(owner.get(path))
    owner.post(path.removesuffix(f"{key}/"), {"percent": "0", "note": "Misconduct"})
    assert grade_of(ada) == 0


def test_a_round_can_have_its_own_rule_or_be_left_out(taught):
    course, _ada, ben = taught
    owner = as_instructor(course)
    path = f"/courses/{course.pk}/grades/items/round-{course.markets.get().round_id}/"
    own = RULES | {"weight": "1", "threshold": "-6,99"}

    assert owner.post(path, own | {"marking": ""}).status_code == 400
    owner.post(path, own | {"marking": "threshold"})
    assert grade_of(ben) == pytest.approx(80 / 3)
    assert 'value="-6.99"' in owner.get(path).text
    owner.post(path, own | {"marking": "threshold", "left_out": "on"})
    assert grade_of(ben) == pytest.approx(80 / 3 / 0.7)


def test_the_route_gives_the_file_itself_and_names_the_unmatched_apart(taught):
    course = taught[0]
    owner, path = as_instructor(course), f"/api/courses/{course.pk}/grades"

    def send(suffix, body=CANVAS):
        return owner.post(path + suffix, body.encode(), "text/csv")

    filled = send("?name=export.csv&column=Trading")
    assert filled.content.decode().split("\r\n")[:4] == [
        "\ufeffStudent,ID,SIS User ID,SIS Login ID,Section,Trading",
        "    Points Possible,,,,,100.00",
        '"Lovelace, Ada",1,001001,ada,A,83.33',
        '"Côté, Zoé",2,77,zoe,A,',
    ]
    assert filled["Content-Disposition"] == 'attachment; filename="export.csv"'
    assert json.loads(filled["X-Unmatched-Rows"]) == {"count": 1, "names": ["Côté, Zoé"]}
    assert json.loads(filled["X-Unmatched-Students"]) == {"count": 1, "names": ["=Ben <b>"]}
    check = send("/check?points=20").json()
    assert (check["points"], check["grades_written"], check["unmatched_rows"][0]["row"]) == ("20", 1, 4)
    refusals = [send("?column=Final+Score"), send("?column="), send("?points=0"), send("", "Name\nAda")]
    assert [(one.status_code, one.json()["field"]) for one in refusals] == [
        (400, field) for field in ("column", "column", "points", "file")
    ]
    assert [one["grade"] for one in owner.get(path).json()["students"]] == ["56.67", "83.33"]


def test_the_page_lists_the_unmatched_before_the_download(taught):
    course = taught[0]

    def upload(column):
        fields = {"file": SimpleUploadedFile("export.csv", CANVAS.encode()), "column": column}
        return as_instructor(course).post(f"/courses/{course.pk}/grades/file/", fields)

    page = upload("Trading")

    assert re.search("1 grade is ready for Canvas.*Côté, Zoé .row 4.*=Ben <b> 1002.*Download", words(page))
    assert b"ada,A,83.33\r\n" in base64.b64decode(re.search('base64,([^"]+)', page.text)[1])
    assert "Canvas ignores" in upload("Final Grade").text


def test_the_export_has_the_whole_gradebook_with_no_formula(taught):
    course, ada, _ben = taught
    ada.overrides.create(key="course", percent=90, note="=Appeal")
    files = dict(course_parts.exported_files(course))
    header, ben_row, ada_row = csv.reader(io.StringIO(files["gradebook.csv"].decode("utf-8-sig")))

    assert header[10:13] == ["Assignments: Priority", "Cases: Bids, =1 <i>", "Polls: Bids, =1 <i>"]
    assert (ben_row[0], ben_row[10:], ada_row[4:6]) == (
        "'=Ben <b>",
        ["33.33", "100.00", "0.00", "100.00"],
        ["90.00", "83.33"],
    )
    assert b"Course grade,90.00,'=Appeal" in files["gradebook-overrides.csv"]
    assert as_instructor(course).get(f"/courses/{course.pk}/grades/gradebook.csv").content == files["gradebook.csv"]


def test_mistakes_are_counted_by_rule_from_exercises_lessons_and_polls(taught):
    course, ada, ben = taught
    lesson = create_assignment(course, "L", days_ago(2), days_ago(-1), lessons=["broker-priority"], published=True)
    for student, finished in ((ada, days_ago(1)), (ben, None)):
        attempt = lesson.attempts.create(student=student, number=1, finished=finished)
        step = min(lesson_of(lesson, "broker-priority").answers)
        attempt.answers.create(number=1, lesson="broker-priority", step=step, given=0)
        attempt.answers.create(number=2, topic="cme")

    rule, others = class_mistakes(course)

    assert (rule.key, rule.wrong, rule.answers, others.title) == ("broker-priority", 4, 7, "Other questions")
    assert rule.mistakes[0] == ("That is what price and time alone would give.", "", 3, ["=Ben <b>", "Ada"])
    assert rule.mistakes[1].students == ["Ada"]
    assert others.mistakes == [("Chose “A1”", "Who trades?", 1, ["=Ben <b>"])]
    assert 'href="/lessons/broker-priority/"' in as_instructor(course).get(f"/courses/{course.pk}/mistakes/").text
