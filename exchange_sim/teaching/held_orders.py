"""An order that an instructor holds in front of the class: who gets what, under these rules and under others."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from msgspec.structs import replace

from ..classroom.classroom import Classroom
from ..engine.commands import Instruction, NewOrder, SetRules, Wait
from ..engine.events import Rejected
from ..engine.matching_engine import MatchingEngine
from ..engine.orders import Order
from ..engine.playback import Playback
from ..engine.prices import within
from ..engine.rules import RULE_SETS, RuleSet
from ..engine.snapshot import restore, take_snapshot
from ..engine.trades import Party, Trade
from ..engine.vocabulary import Side
from ..language import say
from ..views.books import view_of
from ..views.tape import print_of
from ..views.visible_market import visible_market
from .acts import Act, Played, build_act
from .narration import Audience
from .questions import ROLES
from .results import play
from .wording import describe

# The shares that each member gets, most first. Anonymous orders count together, under the empty name.
Outcome = tuple[tuple[str, int], ...]

MOST_OUTCOMES = 4


@dataclass(frozen=True)
class WholeClass(Audience):
    """Follows the `held` order to its end. Orders go by their members, and none is the reader's own."""

    held: str = ""

    def owns(self, order_id: str | None) -> bool:
        return self.xray or order_id == self.held

    def own_stamps(self, orders: Iterable[Order]) -> list[int]:
        return []

    def name(self, party: Party, side: Side) -> str:
        if not self.xray:
            return super().name(party, side)
        who = self._with_student(party.member, party.owner)
        return say("{who}'s buy order", who=who) if side == "buy" else say("{who}'s sell order", who=who)

    def sender(self, message: Instruction) -> str:
        if self.xray:
            return self._with_student(message.member, message.owner)
        return say("Someone") if getattr(message, "anonymous", False) or not message.member else message.member

    def _with_student(self, member: str | None, account: str) -> str:
        student = (self.names or {}).get(account)
        return f"{student} ({member})" if student and member else student or member or say("Someone")


def whole_class(order: NewOrder, students: dict[str, str] | None = None) -> WholeClass:
    """With the names of the `students`, it sees hidden orders and anonymous members too."""
    return WholeClass(frozenset() if students is None else None, students, order.id)


def title_of(order: NewOrder, audience: WholeClass) -> str:
    return describe(order, audience.sender(order))


def outcome_of(order: NewOrder, events: Iterable[object]) -> Outcome:
    """Members are named as on the public tape."""
    shares: Counter[str] = Counter()
    for event in events:
        if isinstance(event, Trade) and order.id in (event.buy.id, event.sell.id):
            shown = print_of(event, 0)
            shares[(shown.seller if order.side == "buy" else shown.buyer) or ""] += event.quantity
    return _ranked(shares)


def tell_outcome(outcome: Outcome) -> str:
    parts = [say("{member} gets {quantity}", member=_named(member), quantity=shares) for member, shares in outcome]
    return " · ".join(parts) or say("Nobody: it does not trade")


def refusal_of(engine: MatchingEngine, order: NewOrder) -> Rejected | None:
    """Why the market would refuse this order now, if it would."""
    events = play(Classroom.around(restore(take_snapshot(engine))), [order])
    return next((event for event in events if isinstance(event, Rejected) and event.id == order.id), None)


def outcome_under(engine: MatchingEngine, order: NewOrder, rules: RuleSet | None, *, xray: bool = False) -> Outcome:
    """With no `rules`, under the venue's own."""
    return outcome_of(order, play(Classroom.around(_copy(engine, order, rules, xray=xray)), [order]))


def act_under(engine: MatchingEngine, order: NewOrder, rules: RuleSet, audience: WholeClass) -> Act:
    copy = _copy(engine, order, rules, xray=audience.xray)
    playback = Playback(restore(take_snapshot(copy)), keep_spent=audience.xray)
    events = play(Classroom.around(copy), [order])
    return act_of(playback, Played(order, copy.now, events), order, audience)


def act_of(playback: Playback, played: Played, order: NewOrder, audience: WholeClass) -> Act:
    act = build_act(playback, played, order.symbol or "", audience)
    return replace(act, title=title_of(order, audience))


def book_before(engine: MatchingEngine, order: NewOrder) -> Act:
    """The public book that the order is about to meet, as an act in which nothing has happened yet."""
    playback = Playback(_copy(engine, order, None, xray=False))
    act = act_of(playback, Played(Wait(), engine.now, []), order, whole_class(order))
    return replace(act, frames=act.frames[:1])


def likely_outcomes(engine: MatchingEngine, order: NewOrder) -> list[Outcome]:
    """Choices for a vote: the outcome on the visible book, those of other rules, and likely mistakes.

    They are sorted, so that a choice's place does not give the answer away.
    """
    expected = outcome_under(engine, order, None)
    others = (outcome_under(engine, order, rules) for rules in RULE_SETS.values())
    outcomes = dict.fromkeys([expected, *others, *_served_in_turn(engine, order), ()])
    return sorted(list(outcomes)[:MOST_OUTCOMES], key=lambda outcome: (not outcome, outcome))


def _served_in_turn(engine: MatchingEngine, order: NewOrder) -> Iterator[Outcome]:
    """What would happen if the orders within its limit were served by age alone, or from another place in line."""
    book = next(book for book in view_of(engine, order.symbol or "", xray=False).books if book.venue == order.venue)
    sign, rows = (1, book.asks) if order.side == "buy" else (-1, book.bids)
    slots = [slot for row in rows if row.price and within(sign, row.price, order.price) for slot in row.slots]
    queues = [sorted(slots, key=lambda slot: slot.stamp), slots[::-1], slots[1:] + slots[:1]]
    for queue in queues:
        shares: Counter[str] = Counter()
        for slot in queue:
            shares[slot.member or ""] += min(slot.quantity, order.quantity - shares.total())
        yield _ranked(shares)


def _copy(engine: MatchingEngine, order: NewOrder, rules: RuleSet | None, *, xray: bool) -> MatchingEngine:
    """Without `xray` it has only the displayed orders, so that trying an order in it betrays no others."""
    copy = restore(take_snapshot(engine)) if xray else visible_market(engine, order.symbol or "", order.owner)
    # The order itself may be in the speed bump.
    copy.speed_bump.in_flight.clear()
    if rules:
        copy.apply(SetRules(venue=order.venue, rules=rules))
    return copy


def _ranked(shares: Counter[str]) -> Outcome:
    return tuple(sorted((+shares).items(), key=lambda share: (-share[1], share[0])))


def _named(member: str) -> str:
    return say(ROLES[member]) if member in ROLES else member or say("An anonymous order")
