"""Whose rulebook explains an event. Events name no rule set, so this follows from the venue's switches."""

from functools import lru_cache
from typing import Literal

from ..clearing.commands import AdjustmentRules
from ..clearing.events import ClearingSet, ContractAdjusted
from ..engine import commands as c
from ..engine import events as e
from ..engine.matching_engine import MatchingEngine
from ..engine.rules import RuleSet
from ..engine.trades import Trade
from .header import venue_view

# None is a venue that follows no real rulebook.
Rulebook = Literal["tsx", "tsx-2024", "alpha", "cme", "cdcc-2007", "cdcc-before-2007"] | None

_BY_RULE_SET: dict[str, Rulebook] = {
    "tsx-2007": "tsx",
    "tsx": "tsx",
    "tsx-2024": "tsx-2024",
    "alpha": "alpha",
    "cme": "cme",
}


@lru_cache(maxsize=256)
def rulebook_of(rules: RuleSet) -> Rulebook:
    """That of the nearest named rule set: TSX with a switch changed is still TSX."""
    return _BY_RULE_SET.get(venue_view("", rules).base)


def shared_rulebook(engine: MatchingEngine) -> Rulebook:
    """For what concerns all the venues at once, such as clearing. It is None unless they all have the same."""
    rulebooks = {rulebook_of(rules) for rules in engine.venues.values()}
    return rulebooks.pop() if len(rulebooks) == 1 else None


def rulebook_at(engine: MatchingEngine, venue: str) -> Rulebook:
    rules = engine.venues.get(venue)
    return None if rules is None else rulebook_of(rules)


def rulebook_for(engine: MatchingEngine, command: object) -> Rulebook:
    """That of the venue which answers a command."""
    venue: str | None = getattr(command, "venue", None)
    match command:
        case c.Amend() | c.Cancel():
            order, flight = engine.orders.get(command.id), engine.speed_bump.new_order(command.id)
            venue = order.book.venue if order else flight.venue if flight else None
        case c.Instruction() | c.Review():
            venue = venue or next(iter(engine.venues), None)
        case c.AboutTrade() if trade := engine.tape.get(command.trade):
            venue = trade.venue
    return shared_rulebook(engine) if venue is None else rulebook_at(engine, venue)


class Rulebooks:
    """Gives each event the rulebook that was in force for it. Make it before the events, and show it all in order."""

    def __init__(self, engine: MatchingEngine, adjustment_rules: AdjustmentRules) -> None:
        self._market = engine
        self._adjustment_rules = adjustment_rules
        self._by_venue = {venue: rulebook_of(rules) for venue, rules in engine.venues.items()}
        self._venues = {flight.message.id: flight.venue for flight in engine.speed_bump.in_flight}
        self._venues |= {order.id: order.book.venue for order in engine.orders.values()}

    def follow(self, event: object, command: object) -> Rulebook:
        match event:
            case e.RulesSet():
                self._by_venue[event.venue] = rulebook_of(event.rules)
            case ClearingSet():
                self._adjustment_rules = event.adjustment_rules or self._adjustment_rules
            case e.Accepted():
                self._venues[event.terms.id] = event.venue
            case e.Delayed():
                self._venues[event.message.id] = event.venue
        return self._of(event, command)

    def _of(self, event: object, command: object) -> Rulebook:
        order_id = getattr(event, "id", None)
        match event:
            case ContractAdjusted():
                return self._adjustment_rules
            case Trade() | e.Delayed() | e.ClosingStageBegan() | e.CloseExtended():
                return self._by_venue.get(event.venue)
            case e.BreakerTripped():
                return "tsx-2024" if "tsx-2024" in self._by_venue.values() else None
            case e.Corrected():
                return self._by_venue.get(event.trade.venue)
            # A new order may take the id of one that another venue refused.
            case e.Rejected() if order_id not in self._venues or (
                isinstance(command, c.Entered) and command.id == order_id
            ):
                return rulebook_for(self._market, command)
        if order_id in self._venues:
            return self._by_venue.get(self._venues[order_id])
        return shared_rulebook(self._market)
