"""Takes an erased student's name out of the reasons that instructors wrote."""

import re

from django.db.models import Q

from ..models import Trader
from .models import Ruling, ScoreAdjustment

WORD = re.compile(r"\w{2,}")


def erase_name(trader: Trader) -> None:
    """The reasons for their own adjustments go whole. Elsewhere, their account stands in for their name and ids."""
    adjustments = ScoreAdjustment.objects.filter(round__market=trader.market_id)
    adjustments.filter(Q(trader=trader) | Q(trader__merged_into=trader)).update(reason="")
    mention = mentions(trader)
    for decision in (*adjustments, *Ruling.objects.filter(round__market=trader.market_id)):
        if (reason := mention.sub(trader.account, decision.reason)) != decision.reason:
            decision.reason = reason
            decision.save(update_fields=["reason"])


def mentions(trader: Trader, shortest_id: int = 1) -> re.Pattern[str]:
    """One word of the name counts only with its capital, and if no classmate has it, so that other text stays whole."""
    others = trader.market.traders.exclude(name=trader.name).values_list("name", flat=True)
    words = set(WORD.findall(trader.name.title())) - set(WORD.findall(" ".join(others).title()))
    ids = {trader.student_id, trader.email, *(text for _kind, text in trader.known_as)}
    whole = {trader.name, *(text for text in ids if len(text) >= shortest_id)}
    options = [f"(?i:{re.escape(text)})" for text in sorted(whole, key=len, reverse=True)]
    options += [f"{word[0]}(?i:{word[1:]})" for word in words]
    return re.compile(rf"(?<!\w)(?:{'|'.join(options)})(?!\w)")
