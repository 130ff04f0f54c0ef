"""Which of a course's markets are live."""

from contextlib import suppress
from typing import NamedTuple, cast

from django.core.exceptions import ImproperlyConfigured
from redis import RedisError

from exchange_sim.worker.messages import lease_key

from ..core import redis_client
from ..core.problems import ProblemError
from ..history.state import as_it_stands
from ..models import Course, Market


class LiveMarket(NamedTuple):
    market: Market
    paused: bool


def live_in(course: Course) -> list[LiveMarket]:
    """Those that a worker is running, because someone has them open, and whose round is not over. It wakes none."""
    markets, live = list(course.class_markets().filter(archived=False)), []
    try:
        leases = cast(
            "list[bytes | None]", redis_client.blocking().mget([lease_key(one.round_id or 0) for one in markets])
        )
    except (RedisError, ImproperlyConfigured):
        return []
    for market in (market for market, lease in zip(markets, leases, strict=True) if lease):
        with suppress(ProblemError), as_it_stands(market.round_id or 0) as state:
            timer = state.classroom.arrangements.timer
            if not timer.ended:
                live.append(LiveMarket(market, paused=timer.paused_at is not None))
    return live
