"""What each student answered in each poll, and who was there and did not answer."""

import datetime as dt
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from exchange_sim.exercises import TOPICS
from exchange_sim.files.lessons import shipped_lessons
from exchange_sim.language import translate
from exchange_sim.teaching.rule_wording import RULES

from ..models import Course, Market, Round, Trader
from . import poll_wording
from .models import Poll, Prediction, UploadedLesson


@dataclass
class PollResult:
    """A revealed poll, in the reader's language. An opinion has no `right`, and any answer to it is right.

    `topic` is an exercise's topic where one fits, or else a lesson's slug or a rule. A typed question has none.
    `answers` has everyone who was there, with None for one who skipped the question.
    """

    id: int
    round: Round
    asked: dt.datetime
    text: str
    choices: list[str]
    right: int | None
    scored: bool
    topic: str
    topic_name: str
    answers: dict[int, int | None] = field(default_factory=dict)

    def is_right(self, who: int) -> bool:
        """False too for one who skipped the question or was absent."""
        choice = self.answers.get(who)
        return choice is not None and self.right in (None, choice)

    def answer_of(self, who: int) -> str | None:
        choice = self.answers.get(who)
        return None if choice is None else self.choices[choice]


def market_polls(market: Market) -> list[PollResult]:
    """Oldest first, with `answers` by the id of the seat. Those that are not `scored` are among them."""
    seats = market.traders.filter(instructor=False, erased=False).values_list("pk", "merged_into")
    return _results(market.polls.all(), {seat: kept or seat for seat, kept in seats})


def course_polls(course: Course) -> list[PollResult]:
    """The same for all the markets of a course's class, with `answers` by the id of the student."""
    return _results(Poll.objects.filter(market__in=course.class_markets()), students_by_seat(course))


def students_by_seat(course: Course) -> dict[int, int]:
    """Guests have no student. A merged seat belongs to the student of the seat that it joined."""
    seats = Trader.objects.filter(market__course=course, market__solo_student=None)
    seats = seats.filter(Q(course_student__isnull=False) | Q(merged_into__course_student__isnull=False))
    rows = seats.values_list("pk", "course_student", "merged_into__course_student")
    return {seat: merged or own for seat, own, merged in rows}


class Turnout(NamedTuple):
    """`present` has the ids of the seats that had come by the reveal."""

    present: list[int]
    answered: bool


def turnouts(polls: QuerySet[Poll], students_seats: Collection[int]) -> dict[int, Turnout]:
    """The revealed polls that a course's student answered or was there for. The rest were rehearsals, with no marks."""
    by_students = Q(trader__course_student__isnull=False) | Q(trader__merged_into__course_student__isnull=False)
    votes = Prediction.objects.filter(by_students, poll=OuterRef("pk"))
    rows = polls.filter(revealed=True).annotate(answered=Exists(votes)).values_list("pk", "present", "answered")
    found = {pk: Turnout([one for one in seats if one in students_seats], answered) for pk, seats, answered in rows}
    return {pk: turnout for pk, turnout in found.items() if turnout.present or turnout.answered}


def _results(polls: QuerySet[Poll], person_of: Mapping[int, int]) -> list[PollResult]:
    """`person_of` says whom each seat counts for."""
    revealed = polls.filter(revealed=True)
    titles = dict(UploadedLesson.objects.filter(slug__in=revealed.values("lesson")).values_list("slug", "title"))
    results = {}
    for poll in revealed.select_related("round__market").order_by("asked", "pk"):
        question, (topic, topic_name) = poll_wording.read(poll).question, _topic(poll, titles)
        results[poll.pk] = PollResult(
            id=poll.pk,
            round=poll.round,
            asked=poll.asked,
            text=question.text,
            choices=question.choices,
            right=poll.right,
            scored=poll.scored,
            topic=topic,
            topic_name=topic_name,
            answers={person_of[seat]: None for seat in poll.present if seat in person_of},
        )
    # Of two merged seats that both answered, the one that was kept comes last, and so counts.
    predictions = Prediction.objects.filter(poll__in=list(results)).order_by("-trader__removed", "pk")
    for poll_id, seat, choice in predictions.values_list("poll", "trader", "choice"):
        if seat in person_of:
            results[poll_id].answers[person_of[seat]] = choice
    return list(results.values())


def _topic(poll: Poll, own_titles: Mapping[str, str]) -> tuple[str, str]:
    for key, topic in TOPICS.items():
        if poll.lesson == topic.lesson or poll.rule in topic.trades_by:
            return key, translate(topic.title)
    if lesson := shipped_lessons().get(poll.lesson):
        return poll.lesson, translate(lesson.scenario.title)
    if poll.lesson:
        return poll.lesson, own_titles.get(poll.lesson, _("A deleted lesson"))
    return (poll.rule, translate(RULES[poll.rule].badge)) if poll.rule in RULES else ("", "")
