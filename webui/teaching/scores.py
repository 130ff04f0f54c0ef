"""How well each student has predicted."""

from django.db.models import Count, F, Q

from ..models import Market, Round
from .models import Prediction


def lesson_scores(asked_in: Market | Round) -> dict[int, tuple[int, int]]:
    """By trader: right answers, and questions answered. Only a poll that was revealed counts."""
    where = Q(poll__round=asked_in) if isinstance(asked_in, Round) else Q(poll__market=asked_in)
    is_right = Q(choice=F("poll__right")) | Q(poll__right=None)
    rows = (
        Prediction.objects.filter(where, poll__revealed=True, poll__scored=True)
        .values("trader_id")
        .annotate(right=Count("pk", filter=is_right), answered=Count("pk"))
    )
    return {row["trader_id"]: (row["right"], row["answered"]) for row in rows}


def questions_skipped(market: Market, trader_id: int) -> int:
    unanswered = market.polls.filter(revealed=True, scored=True).exclude(predictions__trader=trader_id)
    return sum(trader_id in present for present in unanswered.values_list("present", flat=True))
