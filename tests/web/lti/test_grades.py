"""The outbox: what is sent to a learning system's gradebook, and what happens when that fails."""

import datetime as dt
import json
import threading

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.utils import timezone

from tests.learning_system import second_of
from webui.courses.erasing import erase_course, erase_student
from webui.gradebook import overrides
from webui.gradebook.assignments import assignment_key
from webui.gradebook.models import COURSE_GRADE, Override
from webui.homework.marks import announce
from webui.lti import client as lti_client
from webui.lti.models import Column, CourseLink, Learner, Platform, Score
from webui.models import Course
from webui.routing.course_parts import exported_files

GRADES = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"


@pytest.fixture
def week(campus, course):
    """An assignment that has a link and a column, the third in the system's list. Ada and Ben are on the roster."""
    for name in ("Ada", "Ben"):
        campus.enrol(name.lower(), name=name)
        campus.add_column({"label": f"An essay for {name}"})
    campus.pick((assignment := campus.assign(course)).pk)
    campus.work()
    return assignment


def hand_in(assignment, sub, *answers):
    student = Learner.objects.get(sub=sub).student
    attempt = assignment.attempts.create(student=student, number=assignment.attempts.count(), finished=timezone.now())
    for number, right in enumerate(answers):
        attempt.answers.create(topic="cme", number=number, right=right)
    return attempt


def status_page(campus, course):
    return campus.instructor.get(f"/courses/{course.pk}/lti/").text


def test_a_mark_and_the_course_grade_are_sent_once_and_never_by_a_request(
    campus, course, week, django_capture_on_commit_callbacks
):
    campus.calls.clear()
    with django_capture_on_commit_callbacks(execute=True):
        attempt = hand_in(week, "ada", True, True, False)
        announce(week, [attempt.student_id])
    campus.instructor.get(f"/courses/{course.pk}/lti/")
    assert campus.calls == []

    campus.work()
    campus.work_later()

    (score,) = campus.scores["Week 1", "ada"]
    assert dt.datetime.fromisoformat(score.pop("timestamp")) >= attempt.finished - dt.timedelta(seconds=1)
    assert score == {
        "userId": "ada",
        "scoreGiven": 66.67,
        "scoreMaximum": 100,
        "activityProgress": "Completed",
        "gradingProgress": "FullyGraded",
        "submission": {"submittedAt": attempt.finished.isoformat(timespec="milliseconds")},
    }
    assert campus.grades("Week 1") == campus.grades(f"{course.name} (Exchange Sim)") == {"ada": 66.67}
    assert len(campus.columns) == 4


def test_overrides_excusals_and_missed_work_follow_with_rising_timestamps(
    campus, course, week, django_capture_on_commit_callbacks
):
    ada = hand_in(week, "ada", True, False).student
    campus.work_later()

    for key, percent in [(assignment_key(week.pk), 80), (assignment_key(week.pk), None), (COURSE_GRADE, 91)]:
        with django_capture_on_commit_callbacks(execute=True):
            Override.objects.create(student=ada, key=key, percent=percent, note="Ill")
        campus.work()
    course.assignments.update(due=timezone.now())
    campus.work_later()

    sent = campus.scores["Week 1", "ada"]
    assert [score.get("scoreGiven") for score in sent] == [50, 80, None]
    assert second_of(sent[0]) < second_of(sent[1]) < second_of(sent[2])
    assert campus.grades("Week 1") == {"ada": None, "ben": 0}
    assert campus.grades(f"{course.name} (Exchange Sim)") == {"ada": 91, "ben": 0}


def test_a_refused_grade_waits_longer_each_time_and_the_latest_is_sent_in_the_end(campus, course, week):
    campus.answers["/scores"] = lambda _request: (503, "<h1>Down</h1>")
    hand_in(week, "ada", False)
    pauses = []
    for _ in range(3):
        campus.work_later()
        pauses.append(Score.objects.get(column__assignment=week).next_try - timezone.now())
    calls = len(campus.calls)
    campus.work()

    assert len(campus.calls) == calls
    assert pauses[0] < pauses[1] < pauses[2]
    assert "busy or out of service. (HTTP 503)" in status_page(campus, course)
    assert "2 grades are waiting" in campus.instructor.get(f"/courses/{course.pk}/").text
    hand_in(week, "ada", True)
    campus.answers.clear()
    campus.instructor.post(f"/courses/{course.pk}/lti/", {"action": "send"})
    campus.work()
    assert [score["scoreGiven"] for score in campus.scores["Week 1", "ada"]] == [100]
    assert "No grade is waiting" in status_page(campus, course)


def test_a_grade_whose_answer_is_lost_is_sent_again_with_a_later_timestamp(campus, week):
    campus.answers["/scores"] = lambda request: campus.usual_answer(request) and (500, "")
    hand_in(week, "ada", True)
    campus.work_later()
    campus.answers.clear()
    campus.work_later()

    first, second = campus.scores["Week 1", "ada"]
    assert second_of(first) < second_of(second)
    assert not Score.objects.exclude(next_try=None).exists()


def test_one_students_refusal_holds_up_nobody_and_ends_when_they_are_dropped(campus, course, week):
    hand_in(week, "ada", True)
    hand_in(week, "ben", True)
    del campus.members["ada"]
    CourseLink.objects.update(grades_due=timezone.now())
    campus.work()

    assert campus.grades("Week 1") == {"ben": 100}
    assert "The learning system refused. (HTTP 403)" in status_page(campus, course)
    campus.work_later()
    assert "No grade is waiting" in status_page(campus, course)


def test_a_grade_stays_in_the_outbox_whatever_goes_wrong(campus, course, week, elsewhere, monkeypatch):
    hand_in(week, "ada", True)
    for path, answer, words in [
        ("/token", (401, {"error": "invalid_client"}), "did not give the exchange access"),
        ("/token", (200, []), "did not give the exchange access"),
        ("/scores", (302, "", {"Location": "/key_set"}), "refused. (HTTP 302)"),
        ("/scores", (307, "", {"Location": elsewhere.url}), "refused. (HTTP 307)"),
        ("/scores", (200, "<p>Sign in</p>"), "could not be understood"),
    ]:
        campus.answers = {path: lambda _request, answer=answer: answer}
        campus.work_later()
        assert words in status_page(campus, course), answer

    given_up = threading.Event()
    campus.answers = {"/scores": lambda _request: given_up.wait(60) and (503, "")}
    monkeypatch.setattr(lti_client, "TIME_LIMIT_SECONDS", 0.2)
    campus.work_later()
    given_up.set()
    assert "did not answer in time" in status_page(campus, course)
    assert Score.objects.exclude(next_try=None).count() == 2


def test_an_address_in_a_launch_is_called_only_if_it_is_registered(campus, course, week, elsewhere):
    endpoint = {"lineitem": f"{elsewhere.url}/column", "lineitems": f"{elsewhere.url}/columns"}
    campus.open("ada", 0, claims={GRADES: endpoint})
    hand_in(week, "ada", True)

    campus.work_later()

    assert status_page(campus, course).count(f"An admin can add it. ({elsewhere.url})") == 2


def test_a_link_that_was_never_saved_gets_no_column_until_it_is_opened(campus, course, week):
    del campus.columns[2], campus.links[0]["column"]
    hand_in(week, "ada", True)
    campus.work_later()
    assert "has no column for this yet" in status_page(campus, course)

    campus.open("prof", 0)
    campus.work()
    assert campus.grades("Week 1") == {"ada": 100}


def test_an_instructor_stops_a_column_and_an_admin_a_system(campus, course, week):
    column = Column.objects.get(assignment=None)
    campus.instructor.post(f"/courses/{course.pk}/lti/", {"action": "stop", "column": column.pk})
    hand_in(week, "ada", True)
    Platform.objects.update(enabled=False)
    campus.work_later()
    assert campus.scores == {}

    Platform.objects.update(enabled=True)
    campus.work()
    assert list(campus.scores) == [("Week 1", "ada")]


def test_a_course_that_is_connected_again_finds_its_students(campus, course, week):
    students = list(course.roster())
    campus.instructor.post(f"/courses/{course.pk}/lti/", {"action": "disconnect"})
    assert "has not set up this course" in campus.open("ada").text

    campus.connect(course=course.pk)
    campus.work()
    assert list(course.roster()) == students


@pytest.mark.django_db(transaction=True)
def test_export_and_erasure_reach_these_tables(campus, course, week):
    ada = hand_in(week, "ada", True).student
    campus.work_later()

    exported = json.loads(dict(exported_files(course))["learning-system.json"])
    assert {(one["sub"], one["name"]) for one in exported["people"]} == {("ada", "Ada"), ("ben", "Ben")}
    assert {(one["student"], one["percent"], one["accepted"]) for one in exported["grades"]} == {
        (ada.pk, "100.00", True)
    }
    Learner.objects.create(course=course, issuer=campus.url, sub="ada's other account", name="Ada")
    erase_student(ada, course.instructors.get())
    assert (Learner.objects.get().sub, Score.objects.count()) == ("ben", 0)
    erase_course(course, course.instructors.get())
    assert not any(table.objects.exists() for table in (Learner, CourseLink, Column))


def test_the_pages_are_for_the_courses_instructors_alone(campus, course, week):
    other = Client()
    Course.objects.create(name="Other").instructors.add(user := User.objects.create_user("other"))
    other.force_login(user)
    visitors = {other: 404, campus.open("ada").client: 302, Client(): 302}

    for path in (f"/courses/{course.pk}/lti/", f"/courses/{course.pk}/lti/people/"):
        assert campus.instructor.get(path).status_code == 200
        for visitor, status in visitors.items():
            assert visitor.get(path).status_code == status
            assert (
                visitor.post(path, {"action": "disconnect", "undo": Learner.objects.first().pk}).status_code == status
            )
    assert CourseLink.objects.get().learners().exclude(student=None).count() == 2


def test_a_graded_link_to_the_course_is_the_column_for_the_course_grade(campus, course, week):
    campus.open("prof", claims={GRADES: {"lineitem": campus.add_column({"label": "Trading"})["id"]}})
    hand_in(week, "ada", True)

    campus.work_later()

    assert campus.scores.keys() == {("Week 1", "ada"), ("Trading", "ada")}


def test_the_admin_and_the_log_are_told_of_a_refusal(campus, week, admin_client, caplog):
    hand_in(week, "ada", True)
    campus.answers["/token"] = lambda _request: (401, {"error": "Ada is unknown"})
    Platform.objects.update(last_success=None)
    campus.work_later()

    page = admin_client.get("/admin/lti/platform/").text
    assert "check the registration. (HTTP 401" in page
    assert '"field-waiting">2<' in page
    assert caplog.text.count("token (HTTP 401)") == 2
    assert "Ada" not in caplog.text
    assert Platform.objects.get().last_success is None
    campus.answers = {"/members": lambda _request: (503, "")}
    campus.work_later()
    assert Platform.objects.get().last_success
    assert "HTTP 401" not in admin_client.get(f"/admin/lti/platform/{campus.platform.pk}/change/").text


def test_the_best_attempts_time_is_sent_without_loading_its_answers(campus, week, django_assert_max_num_queries):
    best, _worse = hand_in(week, "ada", True), hand_in(week, "ada", False)

    with django_assert_max_num_queries(200) as run:
        campus.work_later()

    assert Score.objects.get(column__assignment=week).submitted == best.finished
    assert not any('FROM "homework_answer"' in query["sql"] for query in run.captured_queries)


def test_undoing_an_override_is_sent_at_once(campus, course, week, django_capture_on_commit_callbacks):
    ada, prof = hand_in(week, "ada", True).student, course.instructors.get()
    overrides.override(ada, assignment_key(week.pk), 80, "Ill", prof)
    campus.work_later()

    with django_capture_on_commit_callbacks(execute=True):
        overrides.undo(ada, Override.objects.get().pk, prof)
    campus.work()

    assert [score["scoreGiven"] for score in campus.scores["Week 1", "ada"]] == [80, 100]
