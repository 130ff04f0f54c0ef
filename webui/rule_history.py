"""Which rulebook each venue of a round had at each entry of its journal, for explaining what is stored."""

from typing import NamedTuple

import msgspec
from django.db.models import Max, Q

from exchange_sim.clearing.commands import AdjustmentRules
from exchange_sim.clearing.events import ClearingSet
from exchange_sim.engine.events import RulesSet
from exchange_sim.views.rulebooks import Rulebook, rulebook_of
from exchange_sim.worker.live_market import decode_events

from .models import Entry

# Quotes in a user's text are escaped in JSON, so only the events themselves match.
_CHANGES_RULES = Q(events__contains='"event":"rules"') | Q(events__contains='"event":"clearing_set"')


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
    unread = Entry.objects.filter(round_id=round_id, sequence__gt=known.read_to)
    last = unread.aggregate(last=Max("sequence"))["last"]
    if last is None:
        return known
    rows = unread.filter(_CHANGES_RULES, sequence__lte=last).order_by("-sequence").values_list("sequence", "events")
    changes = tuple((sequence, change) for sequence, events in rows for change in reversed(_changes_in(events)))
    history = _known[round_id] = RuleHistory(last, changes + known.changes)
    return history


def _changes_in(events: str) -> list[RulesSet | ClearingSet]:
    try:
        return [event for event in decode_events(events) if isinstance(event, RulesSet | ClearingSet)]
    except msgspec.DecodeError:
        # A damaged entry must not keep a trader from their fills.
        return []
