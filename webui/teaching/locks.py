"""Scenarios are played one at a time: several at once would take up every job process."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from django.utils.translation import gettext as _

from ..core.problems import ProblemError

LONGEST_WAIT_SECONDS = 10

# Anyone may use the sandbox. Lessons have a lock of their own, so that a busy sandbox cannot hold up a class.
SANDBOX = threading.Lock()
LESSONS = threading.Lock()


@contextmanager
def holding(lock: "threading.Lock") -> Iterator[None]:
    if not lock.acquire(timeout=LONGEST_WAIT_SECONDS):
        why = _("Many scenarios are waiting to be played. Try again in a moment.")
        raise ProblemError("rate_limited", why, status=429, retry_after=1)
    try:
        yield
    finally:
        lock.release()
