"""Keeps one trader's flood out of the queue that the whole class shares. It counts by seat, never by address."""

import threading
import time

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from ..core.problems import ProblemError
from ..models import Student
from .seats import Seat

PER_SECOND = 200
BURST = 1_000

POLLS_PER_SECOND = 50
POLL_BURST = 50
LONGEST_WAIT_SECONDS = 1

# When each seat's allowance will be full again.
_full_at: dict[int | str, float] = {}
_polls_full_at: dict[int, float] = {}
_polling = threading.Lock()


def spend(sender: Seat | User | Student, cost: int = 1) -> None:
    now, who = time.monotonic(), sender.trader_id if isinstance(sender, Seat) else f"{sender._meta} {sender.pk}"
    full_at = max(_full_at.get(who, now), now) + cost / PER_SECOND
    if (over := full_at - now - BURST / PER_SECOND) > 0:
        raise _too_many(PER_SECOND, over)
    _full_at[who] = full_at


def wait_for_turn(seat: Seat) -> None:
    if (wait := take_turn(seat)) > 0:
        time.sleep(wait)


def take_turn(seat: Seat) -> float:
    """For programs that poll in a loop and expect no refusal: the seconds to wait. It spares the orders' allowance."""
    with _polling:
        now = time.monotonic()
        full_at = max(_polls_full_at.get(seat.trader_id, now), now) + 1 / POLLS_PER_SECOND
        if (wait := full_at - now - POLL_BURST / POLLS_PER_SECOND) > LONGEST_WAIT_SECONDS:
            raise _too_many(POLLS_PER_SECOND, wait)
        _polls_full_at[seat.trader_id] = full_at
    return wait


def _too_many(most: int, wait: float) -> ProblemError:
    why = _("Too many messages: the most is %d a second.") % most
    return ProblemError("rate_limited", why, status=429, retry_after=wait)
