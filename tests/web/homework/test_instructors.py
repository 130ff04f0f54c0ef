"""Setting, previewing, changing and deleting homework, and who may open which page."""

import datetime as dt
import json

import pytest
from django.utils.text import slugify

from exchange_sim.cases import CASES
from exchange_sim.files.lessons import shipped_lessons
from tests.web.homework.conftest import HOUR, Browser, Class
from webui.homework import urls
from webui.homework.marks import marks_for
from webui.homework.models import Answer, Assignment, Attempt, SoloMarket
from webui.models import Course
from webui.routing import course_parts


def test_a_draft_can_be_previewed_but_no_student_sees_it_and_a_double_click_makes_one(taught):
    ada, form = taught.student(), taught.form(lessons=["icebergs"], **{"pro-rata": 2})
    for _ in range(2):
        taught.instructor.post(f"{taught.path}new/", form)
    draft, home = Assignment.objects.get(), f"/c/{taught.course.pk}/"

    question = taught.instructor.post(f"{taught.path}preview/{draft.pk}/")["Location"]

    assert taught.instructor.answer(question, 0).status_code == 204
    assert marks_for(draft)[ada.student.pk].attempts == []
    assert ada.post(f"{home}homework/{draft.pk}/").status_code == 404
    assert draft.title not in ada.get(home).text
    taught.instructor.post(f"{taught.path}{draft.pk}/", {"publish": ""})
    assert draft.title == "Icebergs + Pro-rata"
    assert draft.title in ada.get(home).text


def test_nothing_of_an_assignment_shows_or_starts_before_it_opens(taught):
    assignment = taught.assign(opens=HOUR / 2, case=CASES["news"], instructions="Buy early")

    refused = taught.student().post(f"/c/{taught.course.pk}/homework/{assignment.pk}/")

    assert refused.status_code == 409
    assert "This assignment opens on" in refused.text
    assert "Buy early" not in refused.text
    assert str(CASES["news"].title) not in refused.text


@pytest.mark.parametrize(
    ("page", "fields", "told"),
    [
        ("new/", {}, "Choose a lesson, or give"),
        ("new/", {"cme": 30, "batch": 30}, "no more exercises than 50"),
        ("new/", {"lessons": ["nothing"]}, "valid choice"),
        ("new/", {"cme": 1, "due": "2099-03-08T02:30"}, "clocks go forward"),
        ("new/", {"cme": 1, "due": "9999-12-31T23:59"}, "Give a date and a time."),
        ("new/", {"cme": 1, "due": "2001-01-01T10:00"}, "due after it opens"),
        ("new/", {"cme": 1, "opens": "2001-01-01T09:00", "due": "2001-01-01T10:00"}, "would miss it"),
        ("new/case/", {"case": "quiet", "marking": "participation"}, "valid choice"),
        ("new/case/", {"case": "news", "marking": "threshold"}, "Give the score"),
        ("new/case/", {"case": "news", "marking": "scale", "zero_at": 5, "full_at": 5}, "must be above"),
        ("new/case/", {"case": "liquidity", "marking": "participation", "minutes": "4.4"}, "at least 4.5 min"),
    ],
)
def test_a_form_that_will_not_do_says_why(taught, page, fields, told):
    response = taught.instructor.post(taught.path + page, taught.form(publish="", **fields))

    assert response.status_code == 400
    assert told in response.text
    assert not Assignment.objects.exists()


def test_times_are_typed_in_the_courses_zone_and_a_repeated_hour_favours_the_student(taught):
    Course.objects.update(time_zone="Europe/Paris")
    taught.instructor.post(f"{taught.path}new/", taught.form(cme=1, opens="2099-10-25T02:30", due="2099-10-25T02:30"))

    made = Assignment.objects.get()

    assert (made.opens, made.due) == tuple(dt.datetime(2099, 10, 25, hour, 30, tzinfo=dt.UTC) for hour in (0, 1))
    assert "25 Oct 2099, 02:30 CET" in taught.instructor.get(f"{taught.path}{made.pk}/").text


def test_once_a_student_has_started_only_the_terms_change_until_the_attempts_are_deleted(taught):
    own = taught.user.lessons.create(title="Mine", text=shipped_lessons()["icebergs"].text)
    assignment, ada = taught.assign(lessons=[own.slug]), taught.student()
    page, question = f"{taught.path}{assignment.pk}/", ada.start(assignment)
    own.delete()
    change = taught.form(title="Later", attempts_allowed=2, cme=3)

    stale = taught.instructor.post(f"{page}edit/", change | {"unstarted": 1})
    taught.instructor.post(f"{page}edit/", change)

    assignment.refresh_from_db()
    assert "A student has just started" in stale.text
    assert (assignment.title, assignment.attempts_allowed, assignment.topics, assignment.published) == (
        "Later",
        2,
        [],
        True,
    )
    assert ada.answer(question, 0).status_code == 204
    taught.instructor.post(page, {"clear": ""})
    taught.instructor.post(f"{page}edit/", change)
    assignment.refresh_from_db()
    assert (assignment.topics, assignment.lessons, Attempt.objects.count()) == (["cme"] * 3, [], 0)
    taught.instructor.post(page, {"delete": ""})
    assert not Assignment.objects.exists()


def test_an_extra_attempt_is_for_one_student_and_can_be_taken_away(taught):
    assignment, ada, ben = taught.assign(exercises={"cme": 1}), *map(taught.student, ["<b>Ada", "Ben"])
    page = f"{taught.path}{assignment.pk}/students/{ada.student.pk}/"

    def allowed():
        return [marks_for(assignment)[one.student.pk].terms.attempts for one in (ada, ben)]

    assert "after the class" in taught.instructor.post(page, {"due": taught.typed(-HOUR)}).text
    assert "&lt;b&gt;Ada" in taught.instructor.post(page, {"extra_attempts": 2}, follow=True).text
    assert allowed() == [3, 1]
    taught.instructor.post(page, {})
    assert allowed() == [1, 1]


def test_homework_is_exported_copied_as_drafts_and_erased_with_its_student(taught):
    assignment, ada = taught.assign(lessons=["icebergs"]), taught.student()
    ada.answer(ada.start(assignment), 1)
    copy = Course.objects.create(name="Next term")

    files = dict(course_parts.exported_files(taught.course))
    exported = json.loads(files[f"homework/{assignment.pk}-{slugify(assignment.title)}.json"])
    course_parts.copied.send(Course, original=taught.course, course=copy, user=taught.user)
    ada.student.delete()

    assert [(one["name"], one["answers"][0]["given"]) for one in exported["attempts"]] == [("Ada", 1)]
    assert list(copy.assignments.values_list("lessons", "published")) == [(assignment.lessons, False)]
    assert not Answer.objects.exists()


def test_every_page_is_for_its_owner_alone(taught):
    questions, case = taught.assign(exercises={"cme": 1}), taught.assign(case=CASES["news"])
    ada, ben, other, stranger = taught.student(), taught.student("Ben"), Class("other"), Browser()
    question, market = ada.start(questions), ada.start(case)
    previews = [taught.instructor.post(f"{taught.path}preview/{one.pk}/")["Location"] for one in (questions, case)]
    number, home = Attempt.objects.get(student=ada.student, assignment=questions).pk, f"/c/{taught.course.pk}/"
    for_the_class = [f"{home}homework/{questions.pk}/", f"{home}practice/"]
    for_ada = [question, question[:-2], market, f"{market}place/"]
    own = ("", "new/", "new/case/", f"attempts/{number}/", f"attempts/{number}/1/", f"preview/{questions.pk}/")
    for_the_instructor = [
        *(taught.path + path for path in own),
        *(f"{taught.path}{questions.pk}/{path}" for path in ("", "edit/", f"students/{ada.student.pk}/")),
        *(previews[0], previews[0][:-2], previews[1], f"{previews[1]}place/"),
    ]
    everyone = [ada, ben, taught.instructor, other.instructor, other.student(), stranger]
    assert len(for_the_class + for_ada + for_the_instructor) == 2 * len(urls._taking) + len(urls._teaching)

    for paths, allowed in ((for_the_class, [ada, ben]), (for_ada, [ada]), (for_the_instructor, [taught.instructor])):
        for path in paths:
            assert [one for one in everyone if one.get(path).status_code == 200] == allowed, path
            # Nor does one's own course lead to another's homework.
            moved = path.replace(f"/{taught.course.pk}/", f"/{other.course.pk}/", 1)
            if any(character.isdigit() for character in path.partition("homework")[2]):
                assert {other.instructor.get(moved).status_code, everyone[4].get(moved).status_code} == {302, 404}, path
            for one in (one for one in everyone if one not in allowed):
                assert one.post(path, {"delete": "", "end": "", "extra_attempts": 1}).status_code in (302, 404), path

    assert Attempt.objects.filter(finished=None).count() == 4
    assert not SoloMarket.objects.filter(stopping=True)
    assert not questions.extensions.all()
