"""Stops the guessing of codes and passwords, and floods of new seats.

A whole class shares one address, so only wrong guesses are counted.
"""

import hashlib
from typing import Any, NamedTuple

from django.contrib.auth.backends import ModelBackend
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.translation import gettext as _
from redis import RedisError

from exchange_sim.worker.messages import PREFIX

from ..core import redis_client
from ..core.problems import ProblemError


class Limit(NamedTuple):
    name: str
    tries: int
    seconds: int


# Sixty students can each mistype twice in a minute. At that pace a market's code takes years to find.
CODES = Limit("codes", 120, 60)
# New seats in one market. A hall that scans the QR code at once is slower than this, or waits half a minute.
NEW_SEATS = Limit("seats", 300, 30)
PASSWORDS_OF_USER = Limit("user", 10, 300)
PASSWORDS_FROM_ADDRESS = Limit("passwords", 100, 300)


def check(limit: Limit, who: str) -> None:
    """Past the limit even a right guess is refused; otherwise the guessing would go on."""
    _refuse_past(limit, count(limit, who, 0) + 1)


def count(limit: Limit, who: str, tries: int = 1) -> int:
    key = f"{PREFIX}:guesses:{limit.name}:{hashlib.sha256(who.encode(errors='replace')).hexdigest()}"
    try:
        with redis_client.blocking().pipeline() as pipeline:
            pipeline.set(key, 0, ex=limit.seconds, nx=True)
            pipeline.incrby(key, tries)
            return int(pipeline.execute()[1])
    except RedisError:
        raise ProblemError(
            "unavailable", _("The exchange is starting. Try again in a moment."), "code", status=503, retry_after=1
        ) from None


def _refuse_past(limit: Limit, tries: int) -> None:
    if tries > limit.tries:
        why = _("Too many wrong tries. Wait a few minutes.")
        raise ProblemError("rate_limited", why, "code", status=429, retry_after=limit.seconds)


class ThrottledBackend(ModelBackend):
    def authenticate(
        self, request: HttpRequest | None, username: str | None = None, password: str | None = None, **kwargs: Any
    ) -> Any:
        """Counts before it checks, because a check is slow enough for many guesses to slip in beside it."""
        if request is None:
            return super().authenticate(request, username, password, **kwargs)
        address = request.META["REMOTE_ADDR"]
        counted = ((PASSWORDS_FROM_ADDRESS, address), (PASSWORDS_OF_USER, f"{address} {username}"))
        try:
            for limit, who in counted:
                _refuse_past(limit, count(limit, who))
            user = super().authenticate(request, username, password, **kwargs)
            for limit, who in counted if user else ():
                count(limit, who, -1)
        except ProblemError as problem:
            # Both sign-in forms call this while they are being cleaned, and show the error.
            raise ValidationError(problem.why) from None
        return user
