"""Tells every web process of any write that may change what a key opens, before the writer's request is answered.

It watches the SQL, because `update` and writes in bulk send no signal.
"""

import re
from collections.abc import Callable
from typing import Any

from django.contrib.auth.models import User
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.signals import connection_created
from django.dispatch import receiver

from ..core.redis_client import recheck_keys
from ..models import Course, Key, Market, Member, Trader

# All that `seats.seats_by_digest` reads.
SEAT_MODELS = (Key, Trader, Market, Member, User, Course, Market.instructors.through, Course.instructors.through)

_TABLES = "|".join(model._meta.db_table for model in SEAT_MODELS)
# These two are written whenever someone comes in, and change no seat.
_HARMLESS = r' SET "(arrived_in_id|last_login)" = %s WHERE'
# A seat lists its market's members, so a new one changes it too.
_NEW_MEMBER = f'INSERT INTO "{Member._meta.db_table}"'
_CHANGES_A_SEAT = re.compile(rf'(UPDATE|DELETE FROM) "({_TABLES})"(?!{_HARMLESS})|{_NEW_MEMBER}')


@receiver(connection_created)
def watch_writes(connection: BaseDatabaseWrapper, **_: Any) -> None:
    if _announcing not in connection.execute_wrappers:
        connection.execute_wrappers.insert(0, _announcing)


def _announcing(execute: Callable[..., Any], sql: str, parameters: Any, many: bool, context: dict[str, Any]) -> Any:
    result = execute(sql, parameters, many, context)
    if isinstance(sql, str) and _CHANGES_A_SEAT.match(sql):
        connection = context["connection"]
        # Once is enough for a transaction of a thousand writes.
        if not any(recheck_keys in pending for pending in connection.run_on_commit):
            connection.on_commit(recheck_keys)
    return result
