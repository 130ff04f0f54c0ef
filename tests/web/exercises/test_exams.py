import re

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.utils.html import strip_tags

from tests.courses import as_instructor, make_course
from webui.exercises import exams
from webui.exercises.exams import create_exam, paper_of
from webui.exercises.models import Exam

pytestmark = pytest.mark.django_db

FORM = {"title": "Midterm", "names": "Ada\n\n  <b>Ben</b> \n", "unnamed": "1", "icebergs": "1", "batch": "1"}


def instructor(name):
    client = Client()
    client.force_login(User.objects.create_user(name))
    return client


@pytest.fixture
def owner():
    return instructor("owner")


@pytest.fixture
def exam(owner):
    assert owner.post("/exams/", FORM).status_code == 302
    return Exam.objects.get()


def sheets(client, path):
    return re.findall(r"<article.*?</article>", client.get(path).text, re.DOTALL)


def words(html):
    return " ".join(strip_tags(html).split())


def test_each_student_has_their_own_paper_and_it_prints_again_the_same(owner, exam):
    papers = sheets(owner, f"/exams/{exam.pk}/")

    assert [words(paper).partition(" In each box")[0] for paper in papers] == [
        "Midterm Paper 1 Ada",
        "Midterm Paper 2 &lt;b&gt;Ben&lt;/b&gt;",
        "Midterm Paper 3 Name",
    ]
    assert len({table for paper in papers for table in re.findall(r"<table.*?</table>", paper, re.DOTALL)}) == 6
    assert sheets(owner, f"/exams/{exam.pk}/") == papers


def test_the_key_answers_the_printed_books_and_neither_shows_a_seed(owner, exam):
    paper, [key] = sheets(owner, f"/exams/{exam.pk}/")[1], sheets(owner, f"/exams/{exam.pk}/key/")

    for exercise in paper_of(exam, 2).exercises:
        *resting, incoming = exercise.scenario["steps"]
        for arrival, order in enumerate(resting, 1):
            row = rf"{arrival} {order['id']} {order['side']}s [^$]*{order['quantity']:,} \${order['price']}"
            assert re.search(row, words(paper))
        fills = " ".join(f"{name} {shares:,}" for name, shares in exercise.answer.items() if name != incoming["id"])
        assert fills in words(key).partition("Paper 2")[2].partition("Paper 3")[0]
        assert not any(secret in paper + key for secret in (str(exercise.seed), exam.secret))


def test_two_exams_with_the_same_settings_have_different_books(exam):
    twin = create_exam(exam.owner, exam.title, {"icebergs": 1, "batch": 1}, exam.names)

    assert paper_of(twin, 1).exercises[0].scenario != paper_of(exam, 1).exercises[0].scenario


def test_an_exams_seeds_never_change():
    exam = Exam(secret="stored", topics=["cme"], names=["Ada"])

    assert paper_of(exam, 1).exercises[0].seed == 7193258981370024625


def test_a_large_exam_is_printed_in_parts(owner, exam, monkeypatch):
    whole = sheets(owner, f"/exams/{exam.pk}/")
    monkeypatch.setattr(exams, "QUESTIONS_IN_A_PART", 4)

    assert [sheets(owner, f"/exams/{exam.pk}/{part}/") for part in (1, 2)] == [whole[:2], whole[2:]]
    assert f'href="/exams/{exam.pk}/key/2/">3–3<' in owner.get(f"/exams/{exam.pk}/key/").text
    assert {owner.get(f"/exams/{exam.pk}/{part}/").status_code for part in (0, 3)} == {404}


def test_only_its_owner_sees_or_deletes_an_exam(owner, exam):
    colleague, stranger = instructor("colleague"), Client()

    for method, page in [("GET", ""), ("GET", "1/"), ("GET", "key/"), ("GET", "key/1/"), ("POST", "delete/")]:
        path = f"/exams/{exam.pk}/{page}"
        assert colleague.generic(method, path).status_code == 404
        assert stranger.generic(method, path).url.startswith("/login/")
    assert stranger.post("/exams/", FORM).url.startswith("/login/")
    assert ["Midterm" in one.get("/exams/").text for one in (owner, colleague)] == [True, False]

    owner.post(f"/exams/{exam.pk}/delete/")

    assert not Exam.objects.exists()


@pytest.mark.parametrize(
    ("change", "error"),
    [
        ({"icebergs": "", "batch": "0"}, "Choose from 1 to 30 questions"),
        ({"icebergs": "30"}, "Choose from 1 to 30 questions"),
        ({"icebergs": "-1"}, "greater than or equal to 0"),
        ({"names": " ", "unnamed": ""}, "Give names or a number of papers"),
        ({"unnamed": "999"}, "Give names or a number of papers"),
        ({"names": "Ada, " * 30}, "Put one name on each line"),
    ],
)
def test_a_bad_form_is_explained_and_keeps_what_was_typed(owner, change, error):
    refused = owner.post("/exams/", FORM | change)

    assert (refused.status_code, error in refused.text, 'value="Midterm"' in refused.text) == (400, True, True)
    assert not Exam.objects.exists()


def test_an_exam_takes_the_roster_of_its_owners_course_and_no_other():
    course, other = make_course("Zoe", "Ada", "Ada", "Gone"), make_course("Eve")
    course.students.filter(name="Gone").update(removed=True)
    client, form = as_instructor(course), {"title": "Final", "names": "Guest", "batch": "1"}

    assert client.post("/exams/", form | {"course": other.pk}).status_code == 400
    client.post("/exams/", form | {"course": course.pk})

    assert Exam.objects.get().names == ["Ada (1002)", "Ada (1003)", "Zoe", "Guest"]
