"""Keeps one trader's flood out of the queue that the whole class shares. It counts by seat, never by address."""

import time

from django.utils.translation import gettext as _

from ..problems import ProblemError
from ..seats import Seat

PER_SECOND = 200
BURST = 1_000

# When each seat's allowance will be full again.
_full_at: dict[int, float] = {}


def spend(seat: Seat, cost: int = 1) -> None:
    now = time.monotonic()
    full_at = max(_full_at.get(seat.trader_id, now), now) + cost / PER_SECOND
    if full_at - now > BURST / PER_SECOND:
        why = _("Too many messages: the most is %d a second.") % PER_SECOND
        raise ProblemError("rate_limited", why, status=429, retry_after=1)
    _full_at[seat.trader_id] = full_at
