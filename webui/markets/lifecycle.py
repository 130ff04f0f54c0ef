"""A market's life: made from a case, cloned, reset for a new round, archived."""

from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction

from exchange_sim.cases import CASES, Case
from exchange_sim.cases.next_round import for_listed_books, with_scoring_of, without_steps
from exchange_sim.cases.rounds import same_setup, script_is_edited
from exchange_sim.classroom.classroom import Classroom
from exchange_sim.classroom.commands import AnyCommand, EndRound, StepTaken
from exchange_sim.classroom.setup import Setup
from exchange_sim.engine.commands import action_of
from exchange_sim.worker.messages import EVERYONE

from ..access import courses
from ..core import redis_client
from ..history import entries
from ..history.state import PastStates, as_it_stands
from ..live import worker_client
from ..models import Course, Market, Member
from ..models.cases import kept_case
from ..models.people import new_code
from .rounds import add_firms, start_round

CODE_LENGTH = 6


class _Start(NamedTuple):
    """How a round starts. `draws_script` says whether the case's news and tenders are drawn afresh."""

    setup: list[AnyCommand]
    case: Case | None
    draws_script: bool


def create(user: User, name: str, case: Case, course: Course | None = None) -> Market:
    with transaction.atomic():
        market = _new_market(user, name, case.key, course)
        add_firms(market)
        start_round(market, case.setup(), case, waits=True)
    courses.seat_class(market)
    return market


def clone(user: User, original: Market, name: str, course: Course | None = None) -> Market:
    """The same set-up and member firms, under a new code and with no students but those of its `course`."""
    start = _start_after(original)
    with transaction.atomic():
        market = _new_market(user, name, original.case, course)
        Member.objects.bulk_create(
            Member(market=market, code=firm.code, name=firm.name) for firm in original.members.all()
        )
        start_round(market, start.setup, start.case, waits=True, draws_script=start.draws_script)
    courses.seat_class(market)
    return market


def close_out(market: Market) -> None:
    """Ends a scored round that is still running, since its results would lack the close-out and the last fines."""
    with as_it_stands(market.round_id or 0) as live:
        arranged, started = live.classroom.arrangements, live.classroom.elapsed() > 0
        is_scored = arranged.round.close_out or arranged.scoring.position_fine
        is_running = started and not arranged.timer.ended
    if is_scored and is_running and not market.archived:
        worker_client.send_as_the_exchange(market.round_id or 0, EndRound())


def reset(market: Market, afresh: Case | None = None) -> None:
    """Students keep their seats. The finished round keeps its results and its history.

    The new round has the same set-up and case, unless it starts `afresh` from a case.
    """
    finished = market.round_id
    start = _Start(list(afresh.setup()), afresh, draws_script=True) if afresh else _start_after(market)
    with transaction.atomic():
        Market.objects.filter(pk=market.pk).update(archived=False)
        start_round(market, start.setup, start.case, waits=True, draws_script=start.draws_script)
    courses.seat_class(market)
    _dismiss(finished)


def set_archived(market: Market, archived: bool) -> None:
    with transaction.atomic():
        Market.objects.filter(pk=market.pk).update(archived=archived)
        market.rounds.filter(pk=market.round_id or 0).update(finished=archived)
    if archived:
        _dismiss(market.round_id)
    else:
        courses.seat_class(market)


def unused_code() -> str:
    while Market.objects.filter(code=(code := new_code(CODE_LENGTH))).exists():
        pass
    return code


def _new_market(user: User, name: str, case: str, course: Course | None = None) -> Market:
    market = Market.objects.create(code=unused_code(), name=name, case=case, course=course)
    # A course's market is run by whoever teaches the course, and for only as long as they do.
    if course is None:
        market.instructors.add(user)
    return market


def _start_after(market: Market) -> _Start:
    round_id = market.round_id or 0
    kept = kept_case(round_id)
    case = kept or CASES.get(market.case)
    with as_it_stands(round_id) as live:
        chosen = live.classroom.arrangements.setup or _setup_in_journal(round_id, live.sequence)
        edited = script_is_edited(live.classroom, case)
        setup = list(same_setup(live.classroom, chosen, with_script=edited))
        taken = live.classroom.arrangements.steps.taken
    if taken and (before := _before_first_step(round_id)):
        setup = without_steps(setup, before, taken)
    if case and not kept:
        setup = list(with_scoring_of(case, setup))
    return _Start(list(for_listed_books(setup)), case, draws_script=not edited)


def _before_first_step(round_id: int) -> Classroom | None:
    first = entries.read_encoded(round_id, matching=entries.with_actions(action_of(StepTaken)))[0]
    return PastStates(round_id).after(first.sequence - 1)


def _setup_in_journal(round_id: int, up_to: int) -> Setup:
    setup = Setup()
    for entry in entries.read(round_id, up_to=up_to, matching=entries.with_events("listed", "clock")):
        setup.follow(entry.command, entry.events)
    return setup


def _dismiss(round_id: int | None) -> None:
    if round_id:
        redis_client.dismiss(round_id, EVERYONE)
