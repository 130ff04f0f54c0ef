"""Takes erased students' names out of the reasons that instructors wrote."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from ..models import Trader
from .models import Decision, Ruling, ScoreAdjustment

WORD = re.compile(r"\w{2,}")


def without_names(traders: Sequence[Trader]) -> list[Decision]:
    """The decisions whose reasons change when these seats of one market are erased. They are not saved yet.

    The reasons for their own adjustments go whole. Elsewhere, their account stands in for their name and ids.
    """
    market, erased = traders[0].market, {trader.pk for trader in traders}
    adjustments = list(ScoreAdjustment.objects.filter(round__market=market).select_related("trader"))
    every: list[ScoreAdjustment | Ruling] = [*adjustments, *Ruling.objects.filter(round__market=market)]
    decisions = [one for one in every if one.reason]
    before = [decision.reason for decision in decisions]
    for adjustment in adjustments:
        if erased & {adjustment.trader_id, adjustment.trader.merged_into_id}:
            adjustment.reason = ""
    # A word that two of these students share goes with the last of them, so that the other's whole name is found first.
    holders = Counter(word for name in set(market.traders.values_list("name", flat=True)) for word in words_in(name))
    last_of_name = {trader.name: trader for trader in traders}
    for trader in traders if decisions else ():
        if last_of_name[trader.name] is trader:
            holders.subtract(words_in(trader.name))
        whole = [trader.name, trader.student_id, trader.email, *(text for _kind, text in trader.known_as)]
        mention = mentions(whole, [word for word in words_in(trader.name) if holders[word] <= 0])
        for decision in decisions:
            decision.reason = mention.sub(trader.account, decision.reason)
    return [decision for decision, reason in zip(decisions, before, strict=True) if decision.reason != reason]


def words_in(name: str) -> set[str]:
    return set(WORD.findall(name.title()))


def mentions(whole: Iterable[str], words: Iterable[str]) -> re.Pattern[str]:
    """Finds names and ids in any case. One word of a name counts only with its capital, so other text stays whole."""
    options = [f"(?i:{re.escape(text)})" for text in sorted(set(whole) - {""}, key=len, reverse=True)]
    options += [f"{word[0]}(?i:{word[1:]})" for word in words]
    return re.compile(rf"(?<!\w)(?:{'|'.join(options)})(?!\w)")
