"""What erasing a student, moving a market in and a second instructor do to a gradebook."""

import pytest
from django.contrib.auth.models import User
from django.test import Client

from exchange_sim.cases import CASES
from exchange_sim.classroom.commands import EndRound, Enrol
from exchange_sim.files.lessons import shipped_lessons
from tests.courses import as_instructor
from tests.web.gradebook.terms import apply, ask, days_ago, new_market, next_round, order, play, seat, term
from tests.web.gradebook.test_pages import words
from webui.cases import storage
from webui.courses import matching
from webui.courses.erasing import erase_student
from webui.gradebook.exports import grade_file
from webui.gradebook.grades import gradebook_of
from webui.gradebook.models import Grading, RoundRecord
from webui.history.state import as_it_stands
from webui.homework.assignments import create_assignment
from webui.markets.rounds import start_round
from webui.models import Member, Round, Student
from webui.results.standings import standings
from webui.teaching.lessons import store_lesson


def marks_of(*students):
    grades = gradebook_of(students[0].course).grades
    return [{key: mark.fraction for key, mark in grades[one.pk].marks.items()} for one in students]


@pytest.mark.parametrize("by_team", [False, True])
@pytest.mark.parametrize("deleted", [False, True])
def test_erasing_students_changes_no_classmates_mark(by_team, deleted):
    course, kerr, okri, idle, late, cy = term("Kerr", "Okri", "Idle", "Late", "Cy")
    for team, students in (("Team Kerr", (kerr, late)), ("Team Okri", (okri,)), ("Owls", (cy, idle))):
        Student.objects.filter(pk__in=[one.pk for one in students]).update(team=team)
    Grading.objects.create(course=course, marking="rank", by_team=by_team)
    market = new_market(course)
    play(market, {kerr: 9, okri: 3, late: 2, cy: 4}, idle=[idle])
    first = market.round_id
    next_round(market)
    play(market, {kerr: 1})
    before = marks_of(late, cy)
    Round.objects.filter(pk=first).update(deleted=deleted)

    for student in (kerr, okri, idle):
        erase_student(student, course.instructors.get())
    RoundRecord.objects.update(version="outdated")

    assert marks_of(late, cy) == before
    kept = str([*RoundRecord.objects.values(), *Member.objects.values(), *Student.objects.values("team")])
    assert "Kerr" not in kept
    assert "Okri" not in kept


def test_sitting_out_an_experiment_earns_no_gain_and_no_first_place():
    course, *students = term(*"ABCDEFGH")
    market = new_market(course)
    start_round(market, list(CASES["double-auction"].setup()))
    apply(market, *(Enrol(account=seat(market, one).account, member=seat(market, one).member.code) for one in students))
    with as_it_stands(market.round_id) as live:
        units = live.classroom.arrangements.experiment.units
        quoter = max(students, key=lambda one: units.luck_of(seat(market, one).account))
        side = units.of(seat(market, quoter).account).side
    apply(market, order(seat(market, quoter), side, 5 if side == "buy" else 395, 1), EndRound())

    first, *others = standings(market.round)

    assert (first.trader.course_student, first.rank, first.adjusted < 0) == (quoter, 1, True)
    assert (max(one.adjusted for one in others), min(one.rank for one in others)) == (0, 2)
    page = as_instructor(course).get(f"/courses/{course.pk}/grades/students/{quoter.pk}/round-{market.round_id}/")
    assert "Profit $0.00 Luck of the role, evened out -$" in words(page)


@pytest.mark.parametrize(("past", "grade"), [("counts", 0), ("left_out", None)])
def test_the_instructor_chooses_whether_a_moved_markets_past_counts(past, grade):
    course, ada, ben = term("Ada", "Ben")
    market = new_market(course)
    ask(market, {ada: 1})
    play(market, {ada: 1})
    seat(market, ben).delete()
    matching.move_out(course, market)
    owner, path = as_instructor(course), f"/courses/{course.pk}/markets/{market.code}/"

    assert "Students with no seat so far (1): Ben" in words(owner.get(path))
    owner.post(path, {"past": past})

    book = gradebook_of(course)
    assert (len(book.items), book.grades[ben.pk].fraction) == (3, grade)


def test_homework_that_has_not_opened_is_shown_on_request():
    course, _ada = term("Ada")
    create_assignment(course, "Week 9", days_ago(-1), days_ago(-2), exercises={"cme": 1}, published=True)
    owner, path = as_instructor(course), f"/courses/{course.pk}/grades/"

    assert ["Week 9" in words(owner.get(path + query)) for query in ("", "?all")] == [False, True]


def test_a_dropped_students_row_says_so():
    course, _ada, ben = term("Ada", "Ben")
    Student.objects.filter(pk=ben.pk).update(removed=True)
    rows = f"Student,ID,SIS User ID,Section\nBen,1,{ben.student_id},A\nZoe,2,77,A\n"

    unmatched = grade_file(course, rows.encode(), "grades.csv", "Sim", None).filled.unmatched

    assert [row.why for row in unmatched] == [
        "This student was dropped from the course.",
        "No student of the course has this id or name.",
    ]


def test_a_private_lesson_opens_for_colleagues_once_their_course_uses_it():
    course, _ada = term("Ada")
    text = shipped_lessons()["broker-priority"].text
    lesson = store_lesson(course.instructors.get(), text.encode(), "mine.yaml", shared=False)
    colleague, outsider = Client(), Client()
    colleague.force_login(course.instructors.create(username="colleague"))
    outsider.force_login(User.objects.create(username="outsider"))
    page = f"/lessons/{lesson.slug}/"
    assert colleague.get(page).status_code == 404

    assignment = create_assignment(course, "Mine", days_ago(1), days_ago(-1), lessons=[lesson.slug], published=True)

    assert [one.get(page).status_code for one in (colleague, outsider)] == [200, 404]
    _edit_and_preview(colleague, assignment, lessons=lesson.slug)


def test_a_colleague_edits_and_previews_homework_on_anothers_own_case():
    course, _ada = term("Ada")
    case = storage.add(course.instructors.get(), CASES["market-making"]).case
    assignment = create_assignment(course, "Mine", days_ago(1), days_ago(-1), case=case, published=True)
    colleague = Client()
    colleague.force_login(course.instructors.create(username="colleague"))

    _edit_and_preview(colleague, assignment, case=case.key, marking="participation")


def _edit_and_preview(client, assignment, **content):
    form = {"opens": "2030-01-01T09:00", "due": "2030-01-02T09:00", "attempts_allowed": 1, "counts": "best"}
    path = f"/courses/{assignment.course_id}/homework/"
    assert client.post(f"{path}{assignment.pk}/edit/", form | content).status_code == 302
    assert client.post(f"{path}preview/{assignment.pk}/", {"attempt": 1}).status_code == 302
    assert assignment.attempts.get().previewer.username == "colleague"
