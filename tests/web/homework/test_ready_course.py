import datetime as dt
from itertools import islice
from zoneinfo import ZoneInfo

import pytest
from django.utils import timezone

from exchange_sim.cases import CASES
from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.exercises import TOPICS
from exchange_sim.files.lessons import shipped_lessons
from tests.web.homework.conftest import Browser, Class
from webui.courses import lifecycle
from webui.homework.content import has_bots, repeats_secrets
from webui.homework.ready_course.dates import Term
from webui.homework.ready_course.plans import week_plans
from webui.homework.ready_course.scheduling import weeks_of

TORONTO = ZoneInfo("America/Toronto")
FORM = {"first_day": "2104-01-09", "due_weekday": 6, "due_time": "23:59", "time_zone": "Europe/Paris", "publish": "on"}


def path(taught, rest=""):
    return f"/courses/{taught.course.pk}/weeks/{rest}"


def copy(taught, **changes):
    return taught.instructor.post(path(taught), FORM | changes, follow=True)


def weeks_from_today(weeks):
    return {"first_day": timezone.now().date() + dt.timedelta(weeks=weeks, days=-1), "time_zone": "UTC"}


def due_times(term, count):
    return [f"{term.due(day).astimezone(term.zone):%m-%d %H:%M %Z}" for day in islice(term.class_days(), count)]


def test_homework_is_due_at_one_local_hour_across_a_change_of_the_clocks_and_never_in_a_break():
    term = Term(dt.date(2027, 2, 24), 0, dt.time(9), (dt.date(2027, 3, 8),), TORONTO)

    assert [f"{day:%m-%d}" for day in islice(term.class_days(), 3)] == ["02-24", "03-03", "03-17"]
    assert due_times(term, 3) == ["03-01 09:00 EST", "03-15 09:00 EDT", "03-22 09:00 EDT"]


@pytest.mark.parametrize(
    ("first_day", "time", "due"),
    [
        (dt.date(2027, 3, 7), dt.time(2, 30), "03-14 03:30 EDT"),
        (dt.date(2027, 11, 1), dt.time(1, 30), "11-07 01:30 EST"),
    ],
)
def test_a_due_time_that_the_clocks_skip_or_repeat_is_the_later_one(first_day, time, due):
    assert due_times(Term(first_day, 6, time, (), TORONTO), 1) == [due]


def test_every_rule_is_taught_before_it_is_practised_and_no_answer_is_shown_before_its_homework():
    seen = []
    for plan in week_plans().values():
        seen += [*plan.lessons, *plan.homework.lessons]
        assert {TOPICS[topic].lesson for topic in plan.homework.exercises} <= set(seen), plan.key
        assert all(text.en and text.fr for text in (plan.title, plan.aim)), plan.key
        if solo := plan.homework.solo:
            assert has_bots(CASES[solo])
            assert not repeats_secrets(CASES[solo]), solo

    assert len(seen) == len(set(seen))
    assert all(shipped_lessons()[slug].answers for slug in seen)
    assert {topic for plan in week_plans().values() for topic in plan.homework.exercises} == TOPICS.keys()


def test_all_that_it_names_opens(taught):
    ada = taught.student()
    assert taught.instructor.get(path(taught), headers={"Accept-Language": "fr"}).text.count("Semaine ") >= 10
    copy(taught)
    taught.course.assignments.update(opens=timezone.now())

    for week in weeks_of(taught.course):
        start = path(taught, f"{week.number}/start/")
        pages = [taught.instructor.post(start, {"lesson": slug}, follow=True) for slug in (*week.plan.lessons, "")]
        pages += [ada.get(ada.start(one), follow=True) for one in week.assignments.all()]
        assert {page.status_code for page in pages} == {200}, week.key
        week.refresh_from_db()
        presenter = f"/lessons/{week.plan.lessons[0]}/present/?rehearse={week.market.code}&"
        assert pages[0].redirect_chain[0][0].startswith(presenter)

    assert [market.case for market in taught.course.class_markets().reverse()] == [
        plan.case for plan in week_plans().values()
    ]
    assert list(week_plans()["allocation"].live_case.venues.values()) == [RULE_SETS["pro-rata"]]
    assert ada.student.attempts.count() == taught.course.assignments.count() == 15


def test_a_second_click_makes_no_second_copy(taught):
    copy(taught)
    page = copy(taught, break_2="2104-01-14")

    assert taught.course.assignments.filter(published=True).count() == 15
    assert [str(week.day) for week in weeks_of(taught.course)[:2]] == ["2104-01-09", "2104-01-23"]
    assert "Due Sun 13 Jan 2104, 23:59 CET" in page.text
    assert "Due Sun 23 Mar 2104, 23:59 CET" in page.text


def test_new_dates_and_removal_spare_what_a_student_has_started(taught):
    assert "2 assignments are past due" in copy(taught, **weeks_from_today(-2), due_weekday=yesterday()).text
    ada = taught.student()
    assert "Week 3: Making a market" in ada.get(f"/c/{taught.course.pk}/").text
    started = taught.course.assignments.filter(published=True).first()
    ada.start(started)

    assert "1 assignment keeps its dates" in copy(taught).text
    assert list(taught.course.assignments.filter(due__year__lt=2104)) == [started]
    taught.instructor.post(path(taught, "remove/"))
    assert (list(taught.course.assignments.all()), weeks_of(taught.course).count()) == ([started], 0)


def yesterday():
    return (timezone.now().weekday() - 1) % 7


def test_a_copy_of_the_course_is_dated_for_another_term_at_once(taught):
    copy(taught)
    original = taught.course
    taught.course = lifecycle.copy(taught.user, original, "Next year", "UTC", with_markets=False)

    copy(taught, first_day="2105-01-07")

    for course, year in ((original, 2104), (taught.course, 2105)):
        assert [one.due.year for one in course.assignments.filter(published=True)] == [year] * 15
    assert {one.title[:7] for one in weeks_of(taught.course).get(number=3).assignments.all()} == {"Week 3:", "Week 3,"}


@pytest.mark.parametrize(
    "wrong",
    [
        {"first_day": ""},
        {"first_day": "9999-12-30"},
        {"due_weekday": 7},
        {"due_time": "25:00"},
        {"time_zone": "../UTC"},
        {"break_1": "2104-01-07"},
        {"break_3": "2105-02-16"},
    ],
)
def test_bad_dates_are_refused_and_copy_nothing(taught, wrong):
    page = copy(taught, **wrong)

    assert (page.status_code, list(page.context["form"].errors)) == (400, list(wrong))
    assert not taught.course.assignments.exists()


def test_only_its_own_instructor_dates_starts_or_removes_it(taught):
    copy(taught)
    others = {"classmate": taught.student(), "other instructor": Class("other").instructor, "stranger": Browser()}

    for rest in ("", "1/start/", "remove/"):
        statuses = [
            one.post(path(taught, rest), FORM | {"first_day": "2105-01-07"}).status_code for one in others.values()
        ]
        assert statuses == [302, 404, 302], rest
    assert taught.instructor.post(path(taught, "1/start/"), {"lesson": "parity"}).status_code == 404
    assert taught.instructor.get(path(taught, "remove/")).status_code == 405
    assert (taught.course.assignments.filter(due__year=2104).count(), taught.course.markets.count()) == (15, 0)
