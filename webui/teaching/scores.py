"""How well each student has predicted."""

from django.db.models import Count, F, Q

from ..models import Market
from .models import Prediction


def lesson_scores(market: Market) -> dict[int, tuple[int, int]]:
    """By trader: right answers, and questions answered. Only a poll that was revealed counts."""
    rows = (
        Prediction.objects.filter(poll__market=market, poll__revealed=True, poll__scored=True)
        .values("trader_id")
        .annotate(right=Count("pk", filter=Q(choice=F("poll__right"))), answered=Count("pk"))
    )
    return {row["trader_id"]: (row["right"], row["answered"]) for row in rows}
