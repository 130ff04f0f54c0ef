import datetime as dt
from importlib import import_module

import pytest
from django.apps import apps
from django.contrib.auth.models import User
from django.utils import timezone

from webui.models import Course, Market, Round
from webui.teaching.models import Poll
from webui.teaching.poll_results import course_polls, market_polls
from webui.teaching.scores import lesson_scores

pytestmark = pytest.mark.django_db

QUESTION = {"text": "Who?", "choices": ["A1", "B1"], "note": "", "members": [], "act": None}


@pytest.fixture
def hall():
    market = Market.objects.create(code="HALL", name="Hall")
    market.members.create(code="A", name="A")
    market.round = market.rounds.create(number=1)
    return market


def seat(market, name, **fields):
    return market.traders.create(name=name, member=market.members.first(), **fields)


def asked(market, answers, **fields):
    fields = {"round": market.round, "right": 1, "revealed": True, "present": [one.pk for one in answers]} | fields
    poll = market.polls.create(step=0, question=QUESTION, explanation=[], **fields)
    for trader, choice in answers.items():
        if choice is not None:
            poll.predictions.create(trader=trader, choice=choice)
    return poll


def test_results_tell_a_wrong_answer_from_a_skipped_question_and_from_an_absence(hall):
    ada, ben, cy, absent = (seat(hall, name) for name in ("Ada", "Ben", "Cy", "Di"))
    asked(hall, {ada: 1, ben: 0, cy: None})
    asked(hall, {ada: 1}, revealed=False)

    [result] = market_polls(hall)

    assert result.answers == {ada.pk: 1, ben.pk: 0, cy.pk: None}
    assert [result.is_right(one.pk) for one in (ada, ben, cy, absent)] == [True, False, False, False]
    assert [result.answer_of(one.pk) for one in (ben, cy)] == ["A1", None]


def test_any_answer_to_an_opinion_is_right(hall):
    ada, ben = seat(hall, "Ada"), seat(hall, "Ben")
    asked(hall, {ada: 0, ben: None}, right=None)

    assert [market_polls(hall)[0].is_right(one.pk) for one in (ada, ben)] == [True, False]
    assert lesson_scores(hall) == {ada.pk: (1, 1)}


def test_merged_seats_count_once_and_erased_ones_not_at_all(hall):
    kept, erased = seat(hall, "Ada"), seat(hall, "Ben", erased=True)
    spare = seat(hall, "Ada", merged_into=kept, removed=True)
    asked(hall, {kept: 1, spare: 0, erased: None})
    asked(hall, {spare: None})

    assert [result.answers for result in market_polls(hall)] == [{kept.pk: 1}, {kept.pk: None}]


def test_a_course_has_the_polls_of_its_markets_by_student(hall):
    course, other = (Course.objects.create(name=name) for name in ("FIN 301", "FIN 302"))
    ada, ben = (course.students.create(name=name) for name in ("Ada", "Ben"))
    seats = [seat(hall, one.name, course_student=one) for one in (ada, ben)]
    spare = seat(hall, "Ben", merged_into=seats[1], removed=True)
    asked(hall, {seats[0]: None, spare: 1, seat(hall, "Guest"): 0})
    assert course_polls(course) == []

    course.markets.add(hall)
    hall.save()

    assert [result.answers for result in course_polls(course)] == [{ada.pk: None, ben.pk: 1}]
    assert course_polls(other) == []


def test_a_poll_has_the_topic_of_its_lesson_or_its_rule(hall):
    own = User.objects.create_user("owner").lessons.create(title="Mine", text="")
    for fields in ({"lesson": "batch-auctions"}, {"rule": "broker_priority"}, {"lesson": "crosses"}, {}):
        asked(hall, {}, **fields)
    asked(hall, {}, lesson=own.slug)

    results = market_polls(hall)

    assert [result.topic for result in results] == ["batch", "broker-priority", "crosses", "", own.slug]
    assert (results[1].topic_name, results[4].topic_name) == ("Broker priority", "Mine")


def test_a_poll_of_the_release_goes_to_the_round_in_which_it_was_asked(hall):
    ada, ben, first, second = seat(hall, "Ada"), seat(hall, "Ben"), hall.round, hall.rounds.create(number=2)
    polls = [asked(hall, answers, present=[]) for answers in ({ada: 1}, {ben: 0}, {ben: 1})]
    later = timezone.now() + dt.timedelta(days=1)
    Round.objects.filter(pk=second.pk).update(started=later)
    Poll.objects.filter(pk=polls[2].pk).update(asked=later + dt.timedelta(minutes=1))

    import_module("webui.teaching.migrations.0006_earlier_polls").place_polls(apps, None)

    assert [(result.round, result.answers) for result in market_polls(hall)] == [
        (first, {ada.pk: 1}),
        (first, {ada.pk: None, ben.pk: 0}),
        (second, {ben.pk: 1}),
    ]
    assert lesson_scores(second) == {ben.pk: (1, 1)}
