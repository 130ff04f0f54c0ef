"""Tells every web process of a change that may cost an instructor their seat, so that open sockets are checked."""

from typing import Any

from django.contrib.auth import SESSION_KEY
from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.db import transaction
from django.db.models.signals import m2m_changed, post_delete, post_save
from django.dispatch import receiver

from ..core import redis_client
from ..models import Course, Key, Market, Trader


@receiver(post_save, sender=User)
def user_saved(created: bool, update_fields: frozenset[str] | None, **_: Any) -> None:
    if not created and update_fields != frozenset(["last_login"]):
        _announce()


@receiver(post_delete, sender=User)
@receiver(post_delete, sender=Key)
def user_or_key_deleted(**_: Any) -> None:
    _announce()


@receiver(post_delete, sender=Session)
def session_deleted(instance: Session, **_: Any) -> None:
    """Signing out deletes the session. So does a student's joining, which concerns no instructor."""
    if SESSION_KEY in instance.get_decoded():
        _announce()


@receiver([post_save, post_delete], sender=Trader)
def seat_changed(instance: Trader, created: bool = False, **_: Any) -> None:
    if instance.user_id and not created:
        _announce()


@receiver(m2m_changed, sender=Course.instructors.through)
@receiver(m2m_changed, sender=Market.instructors.through)
def instructors_changed(action: str, **_: Any) -> None:
    if action in ("post_remove", "post_clear"):
        _announce()


def _announce() -> None:
    # Before the commit, a check would still find the seat.
    transaction.on_commit(redis_client.recheck_instructors)
