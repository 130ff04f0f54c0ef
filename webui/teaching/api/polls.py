"""Putting a question to a class, and counting the answers."""

from collections.abc import Callable
from contextlib import suppress
from typing import Annotated

from django.db import transaction
from django.db.models import Count, QuerySet
from django.utils.translation import gettext as _
from msgspec import Raw, Struct
from msgspec.structs import replace
from ninja import Field
from redis import RedisError

from exchange_sim.views.plain import Inline, encoded
from exchange_sim.worker.messages import EVERYONE, feed_channel

from ...access.seats import Seat, require_running
from ...core import redis_client
from ...core.problems import ProblemError
from ...history.attendance import present_now
from ...live import class_time
from ...live.socket_messages import PollMessage
from ...models import Market, Trader
from ...routing.routes import Nothing, Router, SeatedRequest, teacher
from .. import models, poll_wording
from ..lessons import Slide, readable_lesson, slide
from ..poll_wording import PollQuestion, Wording
from ..scores import lesson_scores, questions_skipped

router = Router("teaching")


class Asking(Struct):
    lesson: str
    step: int


class Answering(Struct):
    poll: int
    choice: int


class Poll(Struct, omit_defaults=True):
    """`choice` is the caller's own answer. Before the reveal, only an instructor gets `counts`, for a lesson."""

    question: Inline[PollQuestion]
    id: int
    revealed: bool
    choice: int | None
    lesson: str | None = None
    step: int | None = None
    students: int | None = None
    answered: int | None = None
    counts: list[int] | None = None
    right: int | None = None
    explanation: list[str] | None = None
    score: tuple[int, int] | None = None
    # The scored questions that the caller was there for, and did not answer.
    skipped: int = 0
    # For instructors: whether it counts, and whether it was asked with no right answer.
    scored: bool | None = None
    opinion: bool = False


class Scoring(Struct):
    scored: bool


class CurrentPoll(Struct):
    poll: Poll | None


class Score(Struct):
    name: str
    right: int
    answered: int


class Scores(Struct):
    scores: list[Score]


def _open_polls(seat: Seat) -> QuerySet[models.Poll]:
    """A question ends with its round."""
    return models.Poll.objects.filter(round_id=seat.round_id, round__finished=False, closed=False)


def _students(seat: Seat) -> QuerySet[Trader]:
    return Trader.objects.filter(market_id=seat.market_id, instructor=False, removed=False)


def students_present(seat: Seat) -> list[int]:
    """One who came only for a lesson after the round's end is known by their votes."""
    voters = models.Prediction.objects.filter(poll__round=seat.round_id).values_list("trader", flat=True).distinct()
    here = present_now(Market.objects.get(pk=seat.market_id)).union(voters)
    return list(_students(seat).filter(pk__in=here).values_list("pk", flat=True))


def open_poll(
    seat: Seat, worded: Callable[[], Wording], *, right: int | None, lesson: str = "", step: int = 0, rule: str = ""
) -> models.Poll:
    """Takes the place of the question that was open."""
    poll = models.Poll(market_id=seat.market_id, round_id=seat.round_id, lesson=lesson, step=step)
    poll.right, poll.rule, poll.scored = right, rule, right is not None
    poll_wording.write(poll, worded)
    with transaction.atomic():
        _open_polls(seat).update(closed=True)
        poll.save()
    return poll


def announce(seat: Seat) -> CurrentPoll:
    """Tells screens only that the poll changed. Each then asks for what it may see, as it does on reconnecting."""
    with suppress(RedisError):
        redis_client.blocking().publish(feed_channel(seat.round_id, EVERYONE), PollMessage().text())
    return told(seat)


def told(seat: Seat) -> CurrentPoll:
    poll = _open_polls(seat).select_related("market").last()
    if poll is None:
        return CurrentPoll(None)
    own = poll.predictions.filter(trader_id=seat.trader_id).first()
    wording = poll_wording.read(poll)
    question = wording.question
    shown = Poll(question, poll.pk, poll.revealed, own.choice if own else None)
    # An instructor's program may follow a lesson's votes as they come. No page shows them before the reveal.
    if poll.revealed or (seat.viewer.instructor and poll.lesson):
        counts = dict(poll.predictions.values_list("choice").annotate(Count("pk")))
        shown.counts = [counts.get(choice, 0) for choice in range(len(question.choices))]
    if seat.viewer.instructor:
        shown.lesson, shown.step = poll.lesson, poll.step
        shown.students = len(students_present(seat))
        shown.answered = poll.predictions.count()
        shown.scored, shown.opinion = poll.scored, poll.right is None
    if poll.revealed:
        shown.right, shown.explanation = poll.right, wording.explanation
        shown.score = lesson_scores(poll.market).get(seat.trader_id, (0, 0))
        shown.skipped = questions_skipped(poll.market, seat.trader_id)
    return CurrentPoll(shown)


@router.route("POST", "/presenting", role="instructor")
def presenting(request: SeatedRequest) -> Nothing:
    """For instructors: for the next minute, the course's students are told that a lesson is under way here."""
    class_time.note_presenting(request.auth.round_id)
    return Nothing()


@router.route("GET", "/poll")
def current_poll(request: SeatedRequest) -> CurrentPoll:
    """The question before the class. The answer and the counts come only once it is revealed."""
    return told(request.auth)


@router.route("POST", "/poll", role="instructor", body=Asking)
def ask(request: SeatedRequest, body: Asking) -> CurrentPoll:
    """For instructors: puts a question to the class."""
    seat = request.auth
    require_running(seat)
    lesson = readable_lesson(body.lesson, teacher(request))
    if (right := lesson.answers.get(body.step)) is None:
        # This refuses a step that does not exist.
        slide(lesson, body.step)
        raise ProblemError("bad_request", _("This step has no question."), "step")
    members = lesson.scenario.members
    open_poll(seat, lambda: _worded(slide(lesson, body.step), members), right=right, lesson=body.lesson, step=body.step)
    return announce(seat)


def _worded(asked: Slide, members: list[str]) -> Wording:
    """Only what comes before the step is shown, since what comes after holds the answer."""
    question, act = asked.question, asked.act
    assert question is not None
    unanswered = Raw(encoded(replace(act, lines=[], frames=act.frames[:1])))
    contracts, stake = (Raw(encoded(pair[0] if pair else None)) for pair in (asked.contracts, asked.stake))
    shown = PollQuestion(question.text, question.choices, asked.note, members, unanswered, False, contracts, stake)
    if asked.tape:
        shown.tape = Raw(encoded([replace(line, evidence=False) for line in asked.tape]))
    reasons = [line.text for line in act.lines if line.kind != "order"][:3]
    return Wording(shown, [question.explain] if question.explain else reasons)


@router.route("POST", "/poll/answer", body=Answering)
def answer(request: SeatedRequest, body: Answering) -> CurrentPoll:
    """A student may change their mind until the reveal."""
    seat = request.auth
    require_running(seat)
    if seat.viewer.instructor:
        raise ProblemError("forbidden", _("Only students answer."), status=403)
    with transaction.atomic():
        poll = _open_polls(seat).select_for_update().filter(pk=body.poll, revealed=False, locked=False).first()
        if poll is None:
            raise ProblemError("poll_over", _("This question is no longer open."), status=409)
        if not 0 <= body.choice < len(poll.question["choices"]):
            raise ProblemError("bad_request", _("That is not one of the choices."), "choice")
        poll.predictions.update_or_create(trader_id=seat.trader_id, defaults={"choice": body.choice})
    return told(seat)


@router.route("POST", "/poll/reveal", role="instructor")
def reveal(request: SeatedRequest, right: int | None = None) -> CurrentPoll:
    """For instructors: shows the class the answer. A question that was asked with none may be given its `right` one."""
    seat = request.auth
    if (poll := _open_polls(seat).last()) is None:
        raise ProblemError("poll_over", _("No question is open."), status=409)
    if poll.revealed:
        return announce(seat)
    if poll.held_orders.exists():
        raise ProblemError("bad_request", _("Send the held order to reveal this answer."), status=409)
    if right is not None:
        if poll.right is not None:
            raise ProblemError("bad_request", _("This question has its right answer already."), "right", status=409)
        if not 0 <= right < len(poll.question["choices"]):
            raise ProblemError("bad_request", _("That is not one of the choices."), "right")
        poll.right, poll.scored = right, True
    unrevealed = _open_polls(seat).filter(pk=poll.pk, revealed=False)
    unrevealed.update(revealed=True, present=students_present(seat), right=poll.right, scored=poll.scored)
    return announce(seat)


@router.route("PATCH", "/polls/{poll_id}", role="instructor", body=Scoring)
def set_scored(request: SeatedRequest, body: Scoring, poll_id: Annotated[int, Field(ge=0, lt=2**63)]) -> CurrentPoll:
    """For instructors: says whether a revealed question counts. For an opinion that counts, any answer is right."""
    polls = models.Poll.objects.filter(market_id=request.auth.market_id, pk=poll_id, revealed=True)
    if not polls.update(scored=body.scored):
        raise ProblemError("unknown_poll", _("This market has revealed no such question."), status=404)
    return announce(request.auth)


@router.route("DELETE", "/poll", role="instructor")
def close(request: SeatedRequest) -> CurrentPoll:
    """Takes the question off the students' screens. Unless it was revealed, it counts for nobody."""
    _open_polls(request.auth).update(closed=True)
    return announce(request.auth)


@router.route("GET", "/poll/scores", role="instructor")
def scores(request: SeatedRequest) -> Scores:
    """For instructors: each student who has answered, best first."""
    seat = request.auth
    by_trader = lesson_scores(Market.objects.get(pk=seat.market_id))
    students = sorted(_students(seat).filter(pk__in=by_trader), key=lambda one: (-by_trader[one.pk][0], one.name))
    return Scores([Score(one.name, *by_trader[one.pk]) for one in students])
