"""The queue for markets that are traded alone. At most `SOLO_MARKETS` have a place at once.

Places go to those who are there, in the order in which they asked, and to homework before practice. Someone who is
away keeps their turn but holds no place, and their market is paused until they come back.
"""

import datetime as dt
import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, cast

from django.conf import settings
from django.db import OperationalError
from django.db.models import Q
from django.utils import timezone
from redis import Redis, RedisError

from exchange_sim.worker.messages import PREFIX, TOTALS, WANTED, WORKERS

from .. import jobs
from ..core import redis_client
from ..core.problems import ProblemError
from ..history import deleting
from ..markets import lifecycle
from ..models import Market
from . import solo_markets
from .assignments import terms_for
from .models import SoloMarket

log = logging.getLogger(__name__)

State = SoloMarket.State

# A sighting is written this seldom, so that a long queue does not keep the database busy.
NOTED_EVERY = dt.timedelta(seconds=10)
LONGEST_ASKING_SECONDS = 45
PRESENT_FOR = dt.timedelta(seconds=70)
# Long enough for a page to load again, or for a socket to notice that it is dead and connect again.
PAUSED_AFTER = dt.timedelta(seconds=15)
# The queue's page may take this long to learn of its place. The market is not running meanwhile.
OFFERED_FOR = dt.timedelta(seconds=LONGEST_ASKING_SECONDS)
ABANDONED_AFTER = dt.timedelta(minutes=15)
PRACTICE_KEPT = dt.timedelta(days=1)
# Making or marking a market takes the web process tens of milliseconds. A live class would notice many together.
MOST_OFFERS, MOST_ENDINGS = 4, 2
# While the workers are busier than this, only a quarter of the places are given out.
BUSY = 0.6
FEWEST_PLACES = 4
TICKING = f"{PREFIX}:homework:ticking"

# When this process last read how long the workers had been busy, and what it read.
_busy_reading = [0.0, 0]


def place_of(solo: SoloMarket) -> int:
    """1 for the next to get a market."""
    waiting = SoloMarket.objects.filter(state=State.WAITING, seen__gt=timezone.now() - PRESENT_FOR)
    homework, earlier = Q(attempt__isnull=False), Q(pk__lt=solo.pk)
    return waiting.filter(homework & earlier if solo.attempt_id else homework | earlier).count() + 1


def seconds_to_ask(place: int) -> float:
    """Those far back ask seldom, or a long queue would keep the web process as busy as a class does."""
    return min(2 * place, LONGEST_ASKING_SECONDS)


def note_seen(solo: SoloMarket, at: dt.datetime) -> None:
    if at - solo.seen > NOTED_EVERY:
        SoloMarket.objects.filter(pk=solo.pk).update(seen=at)
    solo.seen = max(solo.seen, at)


def advance() -> None:
    """Moves every market one step on. All that it knows is in the database, so any process can take the next turn."""
    redis, unfinished = redis_client.blocking(), SoloMarket.objects.exclude(state=State.ENDED)
    if not redis.set(TICKING, 1, ex=60, get=True):
        # The server has been down, and nobody could be seen meanwhile.
        unfinished.exclude(state=State.WAITING).update(changed=timezone.now())
        earliest = timezone.now() - PRESENT_FOR
        unfinished.filter(seen__lt=earliest).update(seen=earliest)
    busy = _workers_are_busy(redis)
    found = unfinished.select_related("market__round", "attempt__assignment").order_by("id")
    solos = list(found.defer("case_document", "attempt__assignment__case_document"))
    # Every socket and every request for a market leaves its time here, to keep the market awake.
    wanted = cast("list[Any]", redis.zrange(WANTED, 0, -1, withscores=True))
    asked = {int(round_id): dt.datetime.fromtimestamp(at, dt.UTC) for round_id, at in wanted}
    now, over = timezone.now(), []
    for solo in solos:
        with _alone(solo):
            if _follow(solo, asked.get(_round_of(solo)), now):
                over.append(solo)
    endings = 0
    for solo in over:
        with _alone(solo):
            if endings < MOST_ENDINGS:
                solo_markets.end(solo, timed_out=solo.state == State.WAITING and not solo.stopping)
                endings += 1
    _give_places([one for one in solos if one not in over], now, busy=busy)


def _follow(solo: SoloMarket, asked: dt.datetime | None, now: dt.datetime) -> bool:
    """Starts or pauses the market as its student comes and goes. Returns whether it is to be ended."""
    # Our own commands wake the market too, but they come before the change of state.
    connected = asked is not None and asked > solo.changed
    if asked and connected:
        note_seen(solo, asked)
    if solo.state != State.WAITING and (solo.market is None or _is_broken(solo)):
        solo_markets.move(solo, State.WAITING)
    if solo.state == State.WAITING:
        is_abandoned = now - solo.seen > ABANDONED_AFTER and _is_overdue(solo, now)
        return (solo.stopping or is_abandoned) and not _is_broken(solo)
    if solo.stopping or (solo.market and solo_markets.has_ended(solo.market)):
        return True
    patience = OFFERED_FOR if solo.state == State.READY else PAUSED_AFTER
    if solo.state == State.READY and connected:
        solo_markets.resume(solo, _round_of(solo))
    elif now - max(solo.seen, solo.changed) > patience:
        _take_place_from(solo)
        # They are away until they are seen again.
        solo.seen = min(solo.seen, now - PRESENT_FOR)
        SoloMarket.objects.filter(pk=solo.pk, seen__lt=now - patience).update(seen=solo.seen)
    return False


def _is_overdue(solo: SoloMarket, now: dt.datetime) -> bool:
    """Practice and previews have no due time to wait for."""
    attempt = solo.attempt
    if attempt is None or attempt.student_id is None:
        return True
    return now >= attempt.assignment.due and now >= terms_for(attempt.assignment, attempt.student_id).due


def _give_places(solos: list[SoloMarket], now: dt.datetime, *, busy: bool) -> None:
    places: int = settings.SOLO_MARKETS
    if busy:
        places = min(places, max(places // 4, FEWEST_PLACES))
    placed = [one for one in solos if one.state in (State.READY, State.RUNNING)]
    present = [one for one in solos if one.state == State.WAITING and now - one.seen < PRESENT_FOR]
    in_turn = sorted((one for one in present if not _is_broken(one)), key=lambda one: one.attempt_id is None)
    offers = 0
    for solo in in_turn:
        if offers == MOST_OFFERS:
            return
        practice = [one for one in placed if one.attempt_id is None]
        if len(placed) >= places and solo.attempt_id and practice:
            with _alone(practice[-1]):
                _take_place_from(practice[-1])
                placed.remove(practice[-1])
        if len(placed) >= places:
            return
        with _alone(solo):
            solo_markets.offer(solo)
            placed.append(solo)
            offers += 1


def _take_place_from(solo: SoloMarket) -> None:
    """One that has not started is paused too, in case a command to start it went through unconfirmed."""
    solo_markets.pause(solo, _round_of(solo))
    if solo.market and solo_markets.has_ended(solo.market):
        solo_markets.end(solo)


def _workers_are_busy(redis: Redis) -> bool:
    now, total = time.monotonic(), int(cast("bytes | None", redis.hget(TOTALS, "busy_microseconds")) or 0)
    (then, before), _busy_reading[:] = _busy_reading, (now, total)
    return bool((total - before) / 1e6 > BUSY * (now - then) * max(redis.zcard(WORKERS), 1))


def _round_of(solo: SoloMarket) -> int:
    return (solo.market and solo.market.round_id) or 0


def _is_broken(solo: SoloMarket) -> bool:
    """No worker can run its market."""
    return bool(solo.market and solo.market.round and solo.market.round.problem)


@contextmanager
def _alone(solo: SoloMarket) -> Iterator[None]:
    """One market's fault does not hold up the others. With no worker, Redis or database, the turn ends."""
    try:
        yield
    except (OperationalError, RedisError):
        raise
    except ProblemError as problem:
        if problem.reason == "unavailable":
            raise
        log.warning("Solo market %s will be tried again: %s", solo.pk, problem)
    except Exception:
        log.exception("Solo market %s failed", solo.pk)


def tidy() -> None:
    """Forgets old practice and previews. Deletes one market that nothing leads to, since a journal is many rows."""
    unmarked = Q(attempt=None) | Q(student=None)
    SoloMarket.objects.filter(unmarked, state=State.ENDED, changed__lt=timezone.now() - PRACTICE_KEPT).delete()
    orphans = Market.objects.filter(solo_student__isnull=False, solo_market=None)
    for market in orphans.filter(archived=False):
        lifecycle.set_archived(market, True)
    if first := orphans.first():
        jobs.run(deleting.remove, first.round_id or 0)
        first.delete()
