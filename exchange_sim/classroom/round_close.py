"""A timed round ends with the closing auction, on venues that have one. A short round has shorter stages."""

from ..engine.clock import MINUTE
from ..engine.matching_engine import MatchingEngine
from ..engine.vocabulary import ClosingStage

LONGEST_NOTICE = 10 * MINUTE


def notice(length: int) -> int:
    """How long before the end the imbalance is published. An extension lasts as long."""
    return min(length // 5, LONGEST_NOTICE)


def next_stage(engine: MatchingEngine, length: int) -> tuple[int, ClosingStage] | None:
    """The stage that some book has yet to reach, and the moment of the round at which it is due."""
    if not any(rules.closing_auction for rules in engine.venues.values()):
        return None
    books = (book for book in engine.books() if book.rules.closing_auction and "closing" in book.phase.takes)
    stages = {book.closing_stage for book in books}
    if None in stages:
        return length - notice(length), "imbalance"
    return (length - notice(length) // 3, "freeze") if "imbalance" in stages else None
