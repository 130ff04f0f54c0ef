"""What happens to homework with nobody asking."""

from typing import Any

from django.db import transaction
from django.db.models.signals import post_delete, post_save
from django.dispatch import receiver

from ..jobs import chore
from ..models import Market
from ..surveillance.models import Decision, Ruling, ScoreAdjustment
from . import marks, queue, solo_results
from .models import SoloMarket

chore(seconds=1)(queue.advance)
chore(seconds=3)(solo_results.review_next)
chore(seconds=5)(marks.close_overdue)
chore(seconds=10)(queue.tidy)


@receiver(post_delete, sender=SoloMarket)
def preview_deleted(instance: SoloMarket, **_: Any) -> None:
    """A preview's market has no student, so `tidy` could not tell it from a class's."""
    if instance.student_id is None:
        Market.objects.filter(pk=instance.market_id or 0).delete()


@receiver(post_save, sender=Ruling)
@receiver(post_save, sender=ScoreAdjustment)
def decided(instance: Decision, **_: Any) -> None:
    transaction.on_commit(lambda: solo_results.follow_decision(instance.round_id), robust=True)
