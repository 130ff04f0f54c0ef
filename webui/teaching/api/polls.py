"""Putting a lesson's question to a class, and counting the answers."""

from contextlib import suppress
from typing import TypeVar

from django.db import transaction
from django.db.models import Count, QuerySet
from django.utils.translation import gettext as _
from msgspec import Struct
from ninja import Router
from redis import RedisError

from exchange_sim.files.errors import FieldError
from exchange_sim.files.fields import read_struct
from exchange_sim.worker.messages import EVERYONE, feed_channel

from ...access.seats import Seat, require_running
from ...core import redis_client
from ...core.problems import ProblemError
from ...history.attendance import present_now
from ...live import gateway
from ...models import Market, Trader
from ...routing.routes import Json, SeatedRequest, require_instructor
from ..lessons import find_lesson, outline, slide
from ..models import Poll
from ..scores import lesson_scores

S = TypeVar("S", bound=Struct)

router = Router(tags=["teaching"])


class Asking(Struct):
    lesson: str
    step: int


class Answering(Struct):
    poll: int
    choice: int


def _read(kind: type[S], request: SeatedRequest) -> S:
    try:
        return read_struct(kind, gateway.read_json(request.body))
    except FieldError as fault:
        raise ProblemError("bad_request", f"{fault.field}: {fault.cause}", fault.field) from None


def _open_polls(seat: Seat) -> QuerySet[Poll]:
    return Poll.objects.filter(market_id=seat.market_id, closed=False)


def _students(seat: Seat) -> QuerySet[Trader]:
    return Trader.objects.filter(market_id=seat.market_id, instructor=False, removed=False)


def _announced(seat: Seat) -> Json:
    """Only a nudge goes out, and each screen asks for what it may see. One that misses it asks on reconnecting."""
    with suppress(RedisError):
        redis_client.blocking().publish(feed_channel(seat.round_id, EVERYONE), b'{"type":"poll"}')
    return _told(seat)


def _told(seat: Seat) -> Json:
    poll = _open_polls(seat).select_related("market").last()
    if poll is None:
        return {"poll": None}
    own = poll.predictions.filter(trader_id=seat.trader_id).first()
    told = {**poll.question, "id": poll.pk, "revealed": poll.revealed, "choice": own.choice if own else None}
    if poll.revealed or seat.viewer.instructor:
        counts = dict(poll.predictions.values_list("choice").annotate(Count("pk")))
        told["counts"] = [counts.get(choice, 0) for choice in range(len(poll.question["choices"]))]
    if seat.viewer.instructor:
        present = _students(seat).filter(pk__in=present_now(poll.market))
        told |= {"lesson": poll.lesson, "step": poll.step, "students": present.count()}
    if poll.revealed:
        score = lesson_scores(poll.market).get(seat.trader_id, (0, 0))
        told |= {"right": poll.right, "explanation": poll.explanation, "score": score}
    return {"poll": told}


@router.get("/poll")
def current_poll(request: SeatedRequest) -> Json:
    """The question before the class. Students get the answer and the counts only once it is revealed."""
    return _told(request.auth)


@router.post("/poll")
def ask(request: SeatedRequest) -> Json:
    seat, asking = require_instructor(request), _read(Asking, request)
    require_running(seat)
    lesson = find_lesson(asking.lesson)
    told = slide(lesson, asking.step)
    question, act = told["question"], told["act"]
    if question is None:
        raise ProblemError("bad_request", _("This step has no question."), "step")
    shown = {
        "text": question["text"],
        "choices": question["choices"],
        "note": told["note"],
        "members": outline(lesson)["members"],
        "act": act | {"lines": [], "frames": act["frames"][:1]},
    }
    reasons = [line["text"] for line in act["lines"] if line["kind"] != "order"][:3]
    with transaction.atomic():
        _open_polls(seat).update(closed=True)
        Poll.objects.create(
            market_id=seat.market_id,
            lesson=asking.lesson,
            step=asking.step,
            question=shown,
            right=question["right"],
            explanation=[question["explain"]] if question["explain"] else reasons,
        )
    return _announced(seat)


@router.post("/poll/answer")
def answer(request: SeatedRequest) -> Json:
    """A student may change their mind until the reveal."""
    seat, answering = request.auth, _read(Answering, request)
    require_running(seat)
    if seat.viewer.instructor:
        raise ProblemError("forbidden", _("Only students answer."), status=403)
    with transaction.atomic():
        poll = _open_polls(seat).select_for_update().filter(pk=answering.poll, revealed=False).first()
        if poll is None:
            raise ProblemError("poll_over", _("This question is no longer open."), status=409)
        if not 0 <= answering.choice < len(poll.question["choices"]):
            raise ProblemError("bad_request", _("That is not one of the choices."), "choice")
        poll.predictions.update_or_create(trader_id=seat.trader_id, defaults={"choice": answering.choice})
    return _told(seat)


@router.post("/poll/reveal")
def reveal(request: SeatedRequest) -> Json:
    if not _open_polls(require_instructor(request)).update(revealed=True):
        raise ProblemError("poll_over", _("No question is open."), status=409)
    return _announced(request.auth)


@router.delete("/poll")
def close(request: SeatedRequest) -> Json:
    """Takes the question off the students' screens. Unless it was revealed, it counts for nobody."""
    _open_polls(require_instructor(request)).update(closed=True)
    return _announced(request.auth)


@router.get("/poll/scores")
def scores(request: SeatedRequest) -> Json:
    """For instructors: each student who has answered, best first."""
    seat = require_instructor(request)
    by_trader = lesson_scores(Market.objects.get(pk=seat.market_id))
    students = sorted(_students(seat).filter(pk__in=by_trader), key=lambda one: (-by_trader[one.pk][0], one.name))
    return {
        "scores": [
            {"name": one.name, "right": by_trader[one.pk][0], "answered": by_trader[one.pk][1]} for one in students
        ]
    }
