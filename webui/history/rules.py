"""Which rulebook each venue of a round had at each entry of its journal, for explaining what is stored."""

from typing import NamedTuple

from exchange_sim.clearing.commands import AdjustmentRules
from exchange_sim.clearing.events import ClearingSet
from exchange_sim.engine.events import RulesSet
from exchange_sim.views.rulebooks import Rulebook, rulebook_of

from . import entries

_CHANGES_RULES = entries.with_events("rules", "clearing_set")


class RuleHistory(NamedTuple):
    """The changes up to the entry `read_to`, newest first, each with its entry's sequence number."""

    read_to: int = 0
    changes: tuple[tuple[int, RulesSet | ClearingSet], ...] = ()

    def rulebook(self, venue: str, sequence: int) -> Rulebook:
        for since, change in self.changes:
            if since <= sequence and isinstance(change, RulesSet) and change.venue == venue:
                return rulebook_of(change.rules)
        return None

    def adjustment_rules(self, sequence: int) -> AdjustmentRules:
        for since, change in self.changes:
            if since <= sequence and isinstance(change, ClearingSet) and change.adjustment_rules:
                return change.adjustment_rules
        return "cdcc-2007"


_known: dict[int, RuleHistory] = {}


def rule_history(round_id: int) -> RuleHistory:
    """A journal only grows, so a process searches each of its entries once."""
    known = _known.get(round_id, RuleHistory())
    last = entries.last_sequence(round_id)
    if last <= known.read_to:
        return known
    unread = entries.read(round_id, known.read_to, last, _CHANGES_RULES)
    changes = tuple((entry.sequence, change) for entry in unread for change in _changes_in(entry))[::-1]
    history = _known[round_id] = RuleHistory(last, changes + known.changes)
    return history


def _changes_in(entry: entries.PastEntry) -> list[RulesSet | ClearingSet]:
    try:
        return [event for event in entry.events if isinstance(event, RulesSet | ClearingSet)]
    except entries.UnreadableError:
        # A damaged entry must not keep a trader from their fills.
        return []
