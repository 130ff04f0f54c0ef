import datetime as dt
from decimal import Decimal
from fractions import Fraction

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from exchange_sim.cases import CASES
from exchange_sim.classroom.commands import EndRound, Enrol
from tests.courses import as_instructor
from tests.web.gradebook.terms import apply, ask, assign, days_ago, new_market, next_round, order, play, seat, term
from webui.access.courses import seat_class
from webui.core.problems import ProblemError
from webui.gradebook import chores, records
from webui.gradebook.grades import gradebook_of
from webui.gradebook.items import Status
from webui.gradebook.models import Grading, ItemSetting, RoundRecord
from webui.homework.assignments import create_assignment
from webui.homework.marks import marks_for
from webui.models import Round, Student
from webui.surveillance.models import Ruling, ScoreAdjustment

HALF, THIRD = Fraction(1, 2), Fraction(1, 3)


def marks(course, key):
    """Each student's mark for the one item whose key starts so, or the reason why they have none."""
    book = gradebook_of(course)
    [key] = (one for one in book.items if one.startswith(key))
    found = [grade.marks[key] for grade in book.grades.values()]
    return [mark.fraction if mark.status is Status.EARNED else mark.status for mark in found]


def grades(course):
    return [grade.fraction for grade in gradebook_of(course).grades.values()]


def test_a_course_with_no_work_has_no_grades_and_a_rehearsal_is_no_item():
    course, _ada = term("Ada")
    market = new_market(course)
    play(market, {})
    ask(market, {})

    assert (gradebook_of(course).items, grades(course)) == ({}, [None])


def test_the_grade_weighs_the_categories_that_have_marks():
    course, ada, ben, _cy = term("Ada", "Ben", "Cy")
    assign(course, {ada: 2, ben: 3})
    assign(course, {}, due_days_ago=-1)
    assert grades(course) == [2 * THIRD, 1, 0]

    market = new_market(course)
    play(market, {ada: 1}, idle=[ben])
    ask(market, {ada: 1, ben: 1})
    ask(market, {ben: 0})

    assert grades(course) == [(50 * 2 * THIRD + 30 + 10 * HALF + 10) / 100, (50 + 0 + 10 * HALF + 10) / 100, 0]
    assert gradebook_of(course, [ben.pk]).grades[ben.pk].fraction == Fraction(65, 100)


@pytest.mark.parametrize(("counts", "adas"), [("best", 1), ("last", 0)])
def test_an_assignments_marks_are_those_of_the_homework(counts, adas):
    course, ada, ben, cy, _di = term("Ada", "Ben", "Cy", "Di")
    assignment = assign(course, {ada: 3})
    assignment.counts = counts
    assignment.save()
    assignment.attempts.create(student=ada, number=2, finished=days_ago(2)).answers.create(number=1)
    assignment.attempts.create(student=ben, number=1).answers.create(number=1, right=True)
    assignment.extensions.create(student=cy, due=days_ago(-1))

    assert marks(course, "assignment") == [adas, 1, Status.PENDING, Status.MISSED]
    assert grades(course) == [mark.fraction for _student, mark in sorted(marks_for(assignment).items())]


def test_a_case_that_is_traded_alone_is_an_assignment():
    course, ada, _ben = term("Ada", "Ben")
    scale = {"marking": "scale", "full_at": 400, "published": True}
    alone = create_assignment(course, "Alone", days_ago(1), days_ago(-1), case=CASES["market-making"], **scale)
    alone.attempts.create(student=ada, number=1, finished=days_ago(0), score=100, traded=True)

    assert marks(course, "assignment") == [Fraction(1, 4), Status.PENDING]


def test_weights_drops_and_items_left_out():
    course, ada = term("Ada")
    _none, one, _two, three = (assign(course, {ada: right}) for right in range(4))
    grading = Grading.objects.create(course=course, drops={"assignments": 1})
    assert grades(course) == [2 * THIRD]

    ItemSetting.objects.create(course=course, key=f"assignment-{one.pk}", weight=4)
    ItemSetting.objects.create(course=course, key=f"assignment-{three.pk}", left_out=True)
    assert grades(course) == [(4 * THIRD + 2 * THIRD) / 5]

    grading.drops = {"assignments": 9}
    grading.save()
    assert grades(course) == [2 * THIRD]


def test_overrides_and_excusals():
    course, ada, ben, cy = term("Ada", "Ben", "Cy")
    key = f"assignment-{assign(course, {}).pk}"
    assign(course, {ada: 3, ben: 3, cy: 3})
    ada.overrides.create(key=key, percent=None, note="Ill")
    ben.overrides.create(key=key, percent=Decimal("50.5"), note="On paper")
    ben.overrides.create(key=key, percent=Decimal(1), note="A slip", undone=days_ago(0))
    cy.overrides.create(key="course", percent=Decimal(0), note="Misconduct")

    assert grades(course) == [1, Fraction(7525, 10_000), 0]


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ({}, [1, 1, 1, 1, 0]),
        ({"marking": "threshold", "threshold": 20_000}, [1, 1, 1, 0, 0]),
        ({"marking": "rank", "last_place_percent": 40}, [1, Fraction(4, 5), Fraction(4, 5), Fraction(2, 5), 0]),
        # The teams' averages are 2.5 for Ada and Eve, 2 for Ben, and 0.5 for Cy and Di.
        ({"marking": "rank", "by_team": True}, [1, Fraction(3, 4), HALF, HALF, 1]),
        ({"marking": "threshold", "threshold": 20_001, "by_team": True}, [1, 0, 0, 0, 1]),
    ],
)
def test_a_case_is_marked_by_participation_threshold_or_rank(rule, expected):
    course, ada, ben, cy, di, eve, _absent = term("Ada", "Ben", "Cy", "Di", "Eve", "Flo")
    for team, students in (("Bulls", (ada, eve)), ("Bears", (ben,)), ("Owls", (cy, di))):
        Student.objects.filter(pk__in=[one.pk for one in students]).update(team=team)
    play(new_market(course), {ada: 5, ben: 2, cy: 2, di: -1}, idle=[eve])
    Grading.objects.create(course=course, **rule)

    assert marks(course, "round") == [*expected, Status.MISSED]


def test_a_round_counts_once_it_is_over_and_follows_adjustments_and_merges():
    course, ada, ben, cy = term("Ada", "Ben", "Cy")
    market = new_market(course)
    ItemSetting.objects.create(course=course, key=f"round-{market.round_id}", marking="rank", last_place_percent=0)
    guest = market.traders.create(name="cy", member=market.members.first())
    apply(market, Enrol(account=guest.account, member=guest.member.code), order(guest, "buy", 900))
    play(market, {ada: 2, ben: 1}, end=False)
    assert marks(course, "round") == [Status.PENDING] * 3
    assert marks(course, "day") == [1, 1, Status.PENDING]

    apply(market, EndRound())
    assert (marks(course, "round"), marks(course, "day")) == ([1, 0, Status.MISSED], [1, 1, Status.MISSED])

    ScoreAdjustment.objects.create(round=market.round, trader=seat(market, ada), amount=-15_000, reason="Spoofing")
    assert marks(course, "round") == [0, 1, Status.MISSED]

    market.traders.filter(pk=guest.pk).update(merged_into=seat(market, cy), removed=True)
    assert (marks(course, "round"), marks(course, "day")) == ([HALF, 1, 0], [1, 1, 1])


def test_an_open_alert_is_shown_until_it_is_dismissed():
    course, ada, ben = term("Ada", "Ben")
    market = new_market(course)
    washer = seat(market, ada)
    play(market, {ben: 0}, idle=[ada], end=False)
    apply(market, order(washer, "sell", 1_000, 1_000), order(washer, "buy", 1_000, 1_000), EndRound())

    def alerts():
        return [gradebook_of(course).items[f"round-{market.round_id}"].open_alerts(one) for one in (ada, ben)]

    assert alerts() == [1, 0]
    Ruling.objects.create(round=market.round, action="dismiss", kind="wash_trade", accounts=[washer.account], up_to=999)
    assert alerts() == [0, 0]


def test_a_skipped_question_counts_as_wrong_and_each_round_has_its_own_polls():
    course, ada, ben, _cy = term("Ada", "Ben", "Cy")
    market = new_market(course)
    first = market.round_id
    ask(market, {ada: 1, ben: 0})
    ask(market, {ada: 0}, right=None)
    ask(market, {ada: 0}, scored=False)
    ask(market, {ada: 0}, revealed=False)
    next_round(market)
    ask(market, {ben: 1})

    assert marks(course, f"polls-{first}") == [1, 0, Status.MISSED]
    assert marks(course, f"polls-{market.round_id}") == [Status.PENDING, 1, Status.PENDING]
    Grading.objects.create(course=course, any_answer_counts=True)
    assert marks(course, f"polls-{first}") == [1, HALF, Status.MISSED]


def test_past_questions_ticks_just_those_that_are_marked():
    course, ada, ben = term("Ada", "Ben")
    market = new_market(course)
    guest = market.traders.create(name="Guest", member=market.members.first())
    there = [seat(market, ada).pk, seat(market, ben).pk]
    ask(market, {ada: 1}, present=there)
    ask(market, {}, present=there)
    ask(market, {}, present=[guest.pk])

    page = as_instructor(course).get(f"/m/{market.code}/polls/").text
    assert (marks(course, "polls"), page.count(" checked>"), page.count("gives no marks")) == (
        [HALF, Status.MISSED],
        2,
        1,
    )


@pytest.mark.parametrize("ending", ["round", "day"])
def test_the_absent_get_their_zeros_for_polls_and_attendance_together(ending):
    course, ada, _ben = term("Ada", "Ben")
    market = new_market(course)
    ask(market, {ada: 1})
    assert (marks(course, "polls"), marks(course, "day")) == ([1, Status.PENDING],) * 2
    assert grades(course) == [1, None]

    if ending == "round":
        apply(market, EndRound())
    else:
        market.polls.update(asked=days_ago(1))
    assert (marks(course, "polls"), marks(course, "day")) == ([1, Status.MISSED],) * 2


def test_work_from_before_a_student_joined_does_not_count_against_them():
    course, ada = term("Ada")
    market = new_market(course)
    assign(course, {ada: 3})
    play(market, {ada: 1})
    ask(market, {ada: 1})
    late = course.students.create(name="Late")
    seat_class(market)
    assert [marks(course, key)[1] for key in ("assignment", "round", "polls", "day")] == [Status.JOINED_LATER] * 4

    ask(market, {ada: 1, late: 1})
    assert grades(course) == [1, 1]


def test_a_roster_that_came_after_the_work_excuses_only_what_nobody_did():
    course, ada, _ben = term("Ada", "Ben")
    play(new_market(course), {ada: 1})
    assign(course, {})
    course.students.update(joined=days_ago(0))

    assert (marks(course, "round"), marks(course, "assignment")) == ([1, Status.MISSED], [Status.JOINED_LATER] * 2)


def test_attendance_is_by_the_day_on_which_a_round_was_played_in_the_courses_zone():
    course, ada, ben = term("Ada", "Ben")
    course.time_zone = "America/Vancouver"
    prepared, old = new_market(course), new_market(course)
    Round.objects.update(started=dt.datetime(2026, 9, 9, 3, tzinfo=dt.UTC))
    play(old, {ada: 1})
    chores.update_open_markets()
    play(prepared, {ada: 1})
    next_round(prepared)
    play(prepared, {ben: 1})

    today = days_ago(0).astimezone(course.zone).date()
    assert (marks(course, "day-2026-09-08"), marks(course, f"day-{today}")) == ([1, Status.MISSED], [1, 1])


def test_rounds_are_read_once_and_queries_do_not_grow_with_the_class(monkeypatch):
    course, ada, ben = term("Ada", "Ben")
    market = new_market(course)
    for _week in range(2):
        assign(course, {ada: 1})
        ask(market, {ada: 1})
        play(market, {ada: 1, ben: 2})
        next_round(market)

    def queries():
        with CaptureQueriesContext(connection) as made:
            gradebook_of(course)
        return len(made)

    gradebook_of(course)
    monkeypatch.setattr(records, "outcome_of", lambda played: pytest.fail("A round was read again."))
    few = queries()
    Student.objects.bulk_create(Student(course=course, name=str(n), personal_code=str(n)) for n in range(30))
    seat_class(market)

    assert queries() == few <= 30
    assert [len(record.scores) for record in RoundRecord.objects.order_by("pk")] == [2, 2, 0]


def test_a_round_that_cannot_be_read_keeps_its_marks_and_is_reported(monkeypatch):
    course, ada = term("Ada")
    market = new_market(course)
    play(market, {ada: 1})
    gradebook_of(course)
    ScoreAdjustment.objects.create(round=market.round, trader=seat(market, ada), amount=1, reason="A slip")

    def damaged(played):
        raise ProblemError("market_unavailable", "Damaged", status=503)

    monkeypatch.setattr(records, "outcome_of", damaged)

    assert "Market making cannot be read" in as_instructor(course).get(f"/courses/{course.pk}/grades/").text
    assert grades(course) == [1]
