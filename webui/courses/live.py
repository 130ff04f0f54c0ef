"""Which of a course's markets are live: those in which an instructor is holding a class, and not just preparing one."""

import datetime as dt
from contextlib import suppress
from typing import Literal, NamedTuple, cast

from django.core.exceptions import ImproperlyConfigured
from django.utils import timezone
from redis import RedisError

from exchange_sim.worker.messages import lease_key

from ..core import redis_client
from ..core.problems import ProblemError
from ..history.state import as_it_stands
from ..live.class_time import presenting_key, seating_key
from ..models import Course, Market
from ..teaching.models import Poll

# A question that is still open after this long was forgotten.
LONGEST_QUESTION = dt.timedelta(hours=1)

Activity = Literal["question", "trading", "lesson", "waiting"]


class LiveMarket(NamedTuple):
    market: Market
    activity: Activity


def live_in(course: Course) -> list[LiveMarket]:
    """It wakes none of them."""
    markets = {market.round_id or 0: market for market in course.class_markets().filter(archived=False)}
    polls = Poll.objects.filter(round__in=list(markets), closed=False, revealed=False, locked=False)
    asking = set(polls.filter(asked__gt=timezone.now() - LONGEST_QUESTION).values_list("round", flat=True))
    noted = _existing([key(round_id) for round_id in markets for key in (lease_key, presenting_key, seating_key)])
    return [
        LiveMarket(market, activity)
        for round_id, market in markets.items()
        if (activity := "question" if round_id in asking else _activity(round_id, noted))
    ]


def _existing(keys: list[str]) -> set[str]:
    try:
        values = cast("list[bytes | None]", redis_client.blocking().mget(keys))
    except (RedisError, ImproperlyConfigured):
        return set()
    return {key for key, value in zip(keys, values, strict=True) if value}


def _activity(round_id: int, noted: set[str]) -> Activity | None:
    waiting = False
    # A worker holds the lease while someone has the market open.
    if lease_key(round_id) in noted:
        with suppress(ProblemError), as_it_stands(round_id) as state:
            timer = state.classroom.arrangements.timer
            if not (timer.ended or timer.paused):
                return "trading"
            waiting = not timer.ended and (state.classroom.elapsed() > 0 or seating_key(round_id) in noted)
    if presenting_key(round_id) in noted:
        return "lesson"
    return "waiting" if waiting else None
