"""Where deleted data lingers: in a worker, in Redis, in sessions, and in the database's free space."""

import logging
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress

from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
from django.core.exceptions import ImproperlyConfigured
from django.db import DatabaseError, connection
from redis import RedisError

from exchange_sim.worker.loop import LEASE_SECONDS, RENEW_SECONDS
from exchange_sim.worker.messages import EVERYONE, WANTED, lease_key, requests_key

from ..access.courses import SESSION_STUDENTS
from ..access.seats import SESSION_SEATS
from ..core import redis_client
from ..models import Student, Trader

log = logging.getLogger(__name__)

HELD_SECONDS = 12 * LEASE_SECONDS
TRIES = 3


@contextmanager
def away_from_workers(round_ids: Collection[int]) -> Iterator[None]:
    """Takes the rounds' leases, and so makes their workers forget them. With no Redis, no worker has any."""
    with suppress(RedisError, ImproperlyConfigured):
        redis = redis_client.blocking()
        holders = [redis.set(lease_key(number), "erasing", ex=HELD_SECONDS, get=True) for number in round_ids]
        if any(holders):
            # A worker notices when it next renews its leases.
            time.sleep(2 * RENEW_SECONDS)
    try:
        yield
    finally:
        with suppress(RedisError, ImproperlyConfigured):
            for number in round_ids:
                redis_client.blocking().zrem(WANTED, number)
                redis_client.blocking().delete(requests_key(number), lease_key(number))
                redis_client.dismiss(number, EVERYONE)


def prune_sessions() -> None:
    """Takes out of every browser's session the codes that open nothing."""
    for session in list(Session.objects.all()):
        data = session.get_decoded()
        pruned = dict(data)
        for name, people in ((SESSION_STUDENTS, Student.objects), (SESSION_SEATS, Trader.objects)):
            if held := data.get(name):
                real = set(people.filter(personal_code__in=held.values()).values_list("personal_code", flat=True))
                pruned[name] = {key: code for key, code in held.items() if code in real}
        if pruned != data:
            unchanged = Session.objects.filter(pk=session.pk, session_data=session.session_data)
            unchanged.update(session_data=SessionStore().encode(pruned))


def wipe_free_space() -> bool:
    """SQLite writes its whole file anew, and empties its log. Returns false if others kept it too busy for that."""
    if connection.in_atomic_block:
        return False
    return _tried("VACUUM") and (connection.vendor != "sqlite" or _tried("PRAGMA wal_checkpoint(TRUNCATE)"))


def _tried(statement: str) -> bool:
    for _ in range(TRIES):
        try:
            with connection.cursor() as cursor:
                cursor.execute(statement)
                # A checkpoint's first column says whether it was blocked.
                if not (cursor.description and cursor.fetchone()[0]):
                    return True
        except DatabaseError as error:
            log.warning("%s failed: %s", statement, error)
    return False
