"""One market that is traded alone: making it, starting and pausing it, and taking its result."""

from django.db import transaction
from django.utils import timezone
from msgspec.structs import replace

from exchange_sim.cases import Case
from exchange_sim.classroom.commands import EndRound, Pause, Resume
from exchange_sim.worker.messages import EVERYONE

from ..access import courses
from ..access.members import smallest_member
from ..core import redis_client
from ..history import entries
from ..live import worker_client
from ..markets import lifecycle
from ..markets.rounds import add_firms, start_round
from ..models import Market
from .attempts import changing
from .content import case_from, minutes_of
from .marks import announce
from .models import Attempt, SoloMarket
from .solo_results import result_of

State = SoloMarket.State

# For each round that has not ended, the entry up to which this process has looked for its end.
_searched: dict[int, int] = {}


def offer(solo: SoloMarket) -> None:
    """Gives it a place. Its market is made now, paused, unless it has one from before."""
    with transaction.atomic():
        # The student may have left the queue meanwhile.
        if not SoloMarket.objects.select_for_update().filter(pk=solo.pk).exists():
            return
        solo.market = solo.market or _new_market(solo)
        SoloMarket.objects.filter(pk=solo.pk).update(market=solo.market)
        move(solo, State.READY)


def _new_market(solo: SoloMarket) -> Market:
    """Its round draws a secret seed, as every round does."""
    case, student = _case_of(solo), solo.student
    name = solo.attempt.assignment.title[:80] if solo.attempt else case.title.en[:80]
    market = Market.objects.create(
        code=lifecycle.unused_code(),
        name=name,
        case=solo.case,
        joinable=False,
        course=student.course if student else None,
        solo_student=student,
    )
    add_firms(market)
    start_round(market, case.setup(), case, waits=True)
    if student:
        courses.seat_of(student, market)
    else:
        market.traders.create(name=str(solo.attempt and solo.attempt.previewer)[:60], member=smallest_member(market))
    return market


def _case_of(solo: SoloMarket) -> Case:
    case = case_from(solo.case_document, solo.case)
    return replace(case, round=replace(case.round, minutes=minutes_of(case, solo.minutes)))


def resume(solo: SoloMarket, round_id: int) -> None:
    """Never for a round that has ended: it would go on, with its hidden value known."""
    worker_client.send_as_the_exchange(round_id, Resume())
    move(solo, State.RUNNING)


def pause(solo: SoloMarket, round_id: int) -> None:
    """Gives up its place. An open screen loads again, and so shows the queue."""
    worker_client.send_as_the_exchange(round_id, Pause())
    move(solo, State.WAITING)
    redis_client.dismiss(round_id, EVERYONE)


def move(solo: SoloMarket, state: SoloMarket.State) -> None:
    solo.state, solo.changed = state, timezone.now()
    SoloMarket.objects.filter(pk=solo.pk).update(state=solo.state, changed=solo.changed)


def has_ended(market: Market) -> bool:
    """Reads only the entries since it last looked, which costs far less than playing them."""
    if market.archived or market.round_id is None:
        return True
    round_id = market.round_id
    last = entries.last_sequence(round_id)
    if entries.read_encoded(round_id, _searched.get(round_id, 0), last, entries.with_events("round_ended")):
        return True
    _searched[round_id] = last
    return False


def end(solo: SoloMarket, *, timed_out: bool = False) -> None:
    """Closes the market out where it stands, and hands the attempt in. It is safe to run again after a crash."""
    market, earned = solo.market, {}
    if market and market.round:
        if not has_ended(market):
            worker_client.send_as_the_exchange(market.round.pk, EndRound())
        _searched.pop(market.round.pk, None)
        if solo.attempt:
            earned = result_of(market.round, _case_of(solo), left=solo.stopping or timed_out)
    if solo.attempt is None:
        with transaction.atomic():
            _put_away(solo)
        return
    with changing(solo.attempt.assignment) as assignment:
        result = {"finished": timezone.now(), "timed_out": timed_out, **earned}
        if Attempt.objects.filter(pk=solo.attempt.pk, finished=None).update(**result):
            announce(assignment, [solo.student_id])
        _put_away(solo)


def _put_away(solo: SoloMarket) -> None:
    move(solo, State.ENDED)
    if market := solo.market:
        transaction.on_commit(lambda: lifecycle.set_archived(market, True))
