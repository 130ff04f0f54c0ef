"""Notes in Redis that an instructor is holding a class in a round. They lapse by themselves."""

from contextlib import suppress

from django.core.exceptions import ImproperlyConfigured
from redis import RedisError

from exchange_sim.worker.messages import PREFIX

from ..core import redis_client

# The presenter renews its note three times in this while.
PRESENTING_SECONDS = 60
SEATING_SECONDS = 60 * 60


def presenting_key(round_id: int) -> str:
    return f"{PREFIX}:presenting:{round_id}"


def seating_key(round_id: int) -> str:
    return f"{PREFIX}:seating:{round_id}"


def note_seating(round_id: int) -> None:
    """Students may take their seats, though the round has not started."""
    _note(seating_key(round_id), SEATING_SECONDS)


def note_presenting(round_id: int) -> None:
    _note(presenting_key(round_id), PRESENTING_SECONDS)
    note_seating(round_id)


def _note(key: str, seconds: int) -> None:
    with suppress(RedisError, ImproperlyConfigured):
        redis_client.blocking().set(key, 1, ex=seconds)
