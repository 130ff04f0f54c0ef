"""What happens to homework with nobody asking."""

from typing import Any

from django.db.models.signals import post_delete
from django.dispatch import receiver

from ..jobs import chore
from ..models import Market
from . import marks, queue
from .models import SoloMarket

chore(seconds=1)(queue.advance)
chore(seconds=5)(marks.close_overdue)
chore(seconds=10)(queue.tidy)


@receiver(post_delete, sender=SoloMarket)
def preview_deleted(instance: SoloMarket, **_: Any) -> None:
    """A preview's market has no student, so `tidy` could not tell it from a class's."""
    if instance.student_id is None:
        Market.objects.filter(pk=instance.market_id or 0).delete()
