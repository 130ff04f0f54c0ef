"""Deleting a market's old rounds, with the routes for it."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress

from django.db import transaction
from django.dispatch import Signal
from django.utils.translation import gettext as _
from msgspec import Struct

from ..core.problems import ProblemError
from ..history import deleting, entries
from ..history.state import as_it_stands
from ..models import Market, Round, RoundCase
from ..routing.routes import Nothing, Router, SeatedRequest, round_of, taught
from . import lifecycle

# Sent with `market` and `rounds` while their journals can still be read, and outside any transaction.
# A receiver keeps what it needs of them. If it raises, nothing is deleted.
before_deleting = Signal()

# Measuring a round that is not packed reads all of it.
COST = 20

router = Router("markets")


class StoredRound(Struct):
    """`bytes` is an estimate of the room that it takes in the database."""

    number: int
    started: dt.datetime
    commands: int
    bytes: int
    present: bool
    deletable: bool


class StoredRounds(Struct):
    rounds: list[StoredRound]


@router.route("GET", "/rounds", role="instructor", cost=COST)
def list_rounds(request: SeatedRequest) -> StoredRounds:
    """For instructors: the market's rounds, newest first, with their sizes."""
    market = taught(request)
    return StoredRounds([described(market, played) for played in market.rounds.order_by("-number")])


@router.route("DELETE", "/rounds/{number}", role="instructor")
def delete_round(request: SeatedRequest, number: int, confirm: bool = False) -> Nothing:
    """For instructors: deletes an old round for good. Without `confirm`, it only answers with what would go."""
    market, played = taught(request), round_of(request.auth, number)
    if not confirm:
        check(market, [played])
        why = " ".join([*consequences(market, [played]), _("This cannot be undone."), _("Send confirm=true to go on.")])
        raise ProblemError("unconfirmed", why, "confirm", status=409)
    delete(market, [played])
    return Nothing()


def described(market: Market, played: Round) -> StoredRound:
    return StoredRound(
        number=played.number,
        started=played.started,
        commands=entries.last_sequence(played.pk),
        bytes=deleting.bytes_of(played.pk),
        present=played.pk == market.round_id,
        deletable=_objection(market, played) is None,
    )


def check(market: Market, rounds: Sequence[Round]) -> None:
    for played in rounds:
        if why := _objection(market, played):
            raise ProblemError("round_in_use", why, "number", status=409)


def consequences(market: Market, rounds: Sequence[Round]) -> list[str]:
    sentences = [
        _("A deleted round loses its orders, trades, results, exports, alerts and rewind, for you and for students."),
        _("It also leaves the average ranks of later rounds. Seats and answers to polls stay."),
    ]
    if market.course_id:
        sentences.append(
            _("The course's grades do not change: the gradebook keeps each student's score and attendance.")
        )
    if any(played.pk == market.round_id for played in rounds):
        archived = _("The market stays archived, with a new and empty round.")
        sentences.append(archived if market.archived else _("The market gets a new and empty round."))
    return sentences


def delete(market: Market, rounds: Sequence[Round]) -> None:
    """The rounds are out of sight at once. A chore then removes their journals."""
    check(market, rounds)
    before_deleting.send(Round, market=market, rounds=rounds)
    with transaction.atomic():
        # It may have been brought back from the archive, or resumed, meanwhile.
        market = Market.objects.select_for_update().get(pk=market.pk)
        check(market, rounds)
        if any(played.pk == market.round_id for played in rounds):
            archived = market.archived
            lifecycle.reset(market)
            if archived:
                lifecycle.set_archived(market, True)
        Round.objects.filter(pk__in=[played.pk for played in rounds]).update(deleted=True)
        RoundCase.objects.filter(round__in=rounds).delete()


def _objection(market: Market, played: Round) -> str | None:
    if market.solo_student_id:
        return _("This round is a student's own work. It goes when the student or the course is erased.")
    if played.pk == market.round_id and not (market.archived or _has_ended(played)):
        return _("This is the present round. End it or archive the market first.")
    return None


def _has_ended(played: Round) -> bool:
    with suppress(ProblemError), as_it_stands(played.pk) as live:
        return live.classroom.arrangements.timer.ended
    return False
