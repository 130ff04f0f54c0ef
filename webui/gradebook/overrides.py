"""Overriding a mark or a course grade, and undoing that. Nothing is deleted, so who did what stays on record."""

from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from ..models import Student


@transaction.atomic
def override(student: Student, key: str, percent: Decimal | None, note: str, by: User) -> None:
    """A form that is sent twice makes one override."""
    Student.objects.select_for_update().get(pk=student.pk)
    latest = student.overrides.filter(key=key, undone=None).last()
    if latest is None or (latest.percent, latest.note) != (percent, note):
        student.overrides.create(key=key, percent=percent, note=note, by=by)


def undo(student: Student, override_id: int, by: User) -> None:
    """It is saved and not updated, so that whatever listens for a changed mark hears of it."""
    if found := student.overrides.filter(pk=override_id, undone=None).first():
        found.undone, found.undone_by = timezone.now(), by
        found.save(update_fields=["undone", "undone_by"])
