"""What an instructor holds in front of the class: who gets what, under these rules and under others."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from msgspec import Struct
from msgspec.structs import replace

from ..classroom.accounts import account_of
from ..classroom.classroom import Classroom
from ..engine.commands import Cancel, Close, Cross, Instruction, NewOrder, Open, SetRules, Wait
from ..engine.events import Rejected
from ..engine.matching_engine import MatchingEngine
from ..engine.playback import Playback
from ..engine.prices import within
from ..engine.rules import RULE_SETS, RuleSet
from ..engine.snapshot import restore, take_snapshot
from ..engine.trades import Party, Trade
from ..engine.vocabulary import Rule, Side
from ..language import phrase, say
from ..views.books import view_of
from ..views.tape import print_of
from ..views.visible_market import visible_market
from .acts import Act, Played, build_act
from .narration import ByMember, Line
from .questions import ROLES
from .results import play
from .wording import describe

Holdable = NewOrder | Cross | Cancel | Open | Close
# The shares that each member gets, most first. Anonymous orders count together, under the empty name.
Outcome = tuple[tuple[str, int], ...]

MOST_OUTCOMES = 4
# No member's code has a space.
CROSSED = "the cross"
NAMES = ROLES | {"": phrase("An anonymous order"), CROSSED: phrase("The cross's own client")}


class Demonstration(Struct, frozen=True):
    """What one press sends: an order, a cross or an auction, or the messages that race in a batch or a speed bump.

    The `id` is under the instructor's account.
    """

    id: str
    commands: list[Holdable]

    @property
    def symbol(self) -> str:
        return self.commands[0].symbol or ""

    @property
    def venue(self) -> str | None:
        return self.commands[0].venue

    @property
    def member(self) -> str | None:
        """Whose order it is, if the class may know."""
        last = self.commands[-1]
        return last.member if isinstance(last, NewOrder | Cross) and not last.anonymous else None

    @property
    def order_ids(self) -> list[str]:
        """An auction has none."""
        return [command.id for command in self.commands if isinstance(command, NewOrder | Cross)]


class Difference(Struct, frozen=True):
    """The first fill that other rules would change, counted from 1, and its reason under each. One may have none."""

    fill: int
    happened: str | None
    supposed: str | None


@dataclass(frozen=True)
class WholeClass(ByMember):
    """Follows the `held` orders to their end."""

    held: tuple[str, ...] = ()

    def owns(self, order_id: str | None) -> bool:
        return self.xray or order_id in self.held

    def name(self, party: Party, side: Side) -> str:
        if not self.xray:
            return super().name(party, side)
        who = self._with_student(party.member, party.owner)
        return say("{who}'s buy order", who=who) if side == "buy" else say("{who}'s sell order", who=who)

    def sender(self, message: Instruction) -> str:
        return self._with_student(message.member, message.owner) if self.xray else super().sender(message)

    def _with_student(self, member: str | None, account: str) -> str:
        student = (self.names or {}).get(account)
        return f"{student} ({member})" if student and member else student or member or say("Someone")


def whole_class(held: Demonstration, students: dict[str, str] | None = None) -> WholeClass:
    """With the names of the `students`, it sees hidden orders and anonymous members too."""
    return WholeClass(frozenset() if students is None else None, students, tuple(held.order_ids))


def title_of(held: Demonstration, audience: WholeClass) -> str:
    told = (describe(one, audience.sender(one) if isinstance(one, Instruction) else None) for one in held.commands)
    return " → ".join(told)


def outcome_of(held: Demonstration, events: Iterable[object]) -> Outcome:
    """Whom a single order trades with, or else everyone who trades. Members are named as on the public tape."""
    shares: Counter[str] = Counter()
    ids = held.order_ids
    for trade in (event for event in events if isinstance(event, Trade) and event.symbol == held.symbol):
        shown = print_of(trade, 0)
        members = [shown.buyer or "", shown.seller or ""]
        if len(ids) == 1:
            met = {(True, True): [CROSSED], (True, False): members[1:], (False, True): members[:1]}
            members = met.get((trade.buy.id in ids, trade.sell.id in ids), [])
        for member in members:
            shares[member] += trade.quantity
    return _ranked(shares)


def members_in_line(engine: MatchingEngine, held: Demonstration) -> list[str]:
    """The members in the public book that the order meets, from the best price and the front of each queue."""
    books = sorted(view_of(engine, held.symbol, xray=False).books, key=lambda book: book.venue != held.venue)
    buys = any(isinstance(one, NewOrder) and one.side == "buy" for one in held.commands[-1:])
    rows = (row for book in books for row in (book.asks + book.bids if buys else book.bids + book.asks))
    return list(dict.fromkeys([CROSSED, *(slot.member or "" for row in rows for slot in row.slots)]))


def tell_outcome(outcome: Outcome, in_line: Sequence[str]) -> str:
    """Members are told in the order of `in_line`, so that outcomes are easily compared with the book and each other."""
    ordered = sorted(outcome, key=lambda share: in_line.index(share[0]) if share[0] in in_line else len(in_line))
    parts = [say("{member} gets {quantity}", member=_named(member), quantity=shares) for member, shares in ordered]
    return " · ".join(parts) or say("Nobody: it does not trade")


def chief_trade(held: Demonstration, events: Iterable[object]) -> Trade | None:
    """Of the fills that the class may know of, the first that went out of time order, or else the first."""
    audience = whole_class(held)
    trades = [one for one in events if isinstance(one, Trade) and one.symbol == held.symbol and audience.knows(one)]
    return min(trades, key=lambda trade: trade.rule == Rule.TIME or trade.won_on_price, default=None)


def chief_reason(held: Demonstration, events: Iterable[object]) -> str | None:
    chief = chief_trade(held, events)
    return whole_class(held).fill(chief, 0, None).text if chief else None


def first_difference(happened: Act, supposed: Act) -> Difference | None:
    def terms(line: Line | None) -> object:
        fill = line.print if line else None
        return fill and (fill.buyer, fill.seller, fill.quantity, fill.price)

    fills = ([line for line in act.lines if line.print] for act in (happened, supposed))
    for number, (real, other) in enumerate(zip_longest(*fills), 1):
        if terms(real) != terms(other):
            return Difference(number, real.text if real else None, other.text if other else None)
    return None


def refusal_of(engine: MatchingEngine, order: NewOrder | Cross) -> Rejected | None:
    """Why the market would refuse this order now, if it would."""
    events = play(Classroom.around(restore(take_snapshot(engine))), [order])
    return next((event for event in events if isinstance(event, Rejected) and event.id == order.id), None)


def outcome_under(engine: MatchingEngine, held: Demonstration, rules: RuleSet | None, *, xray: bool = False) -> Outcome:
    """With no `rules`, under the venue's own."""
    return outcome_of(held, _tried(_copy(engine, held, rules, xray=xray), held))


def supposed_events(engine: MatchingEngine, held: Demonstration) -> list[object]:
    """What it would do to the displayed orders."""
    return _tried(_copy(engine, held, None, xray=False), held)


def act_under(engine: MatchingEngine, held: Demonstration, rules: RuleSet, audience: WholeClass) -> Act:
    copy = _copy(engine, held, rules, xray=audience.xray)
    playback = Playback(restore(take_snapshot(copy)), keep_spent=audience.xray)
    events = _tried(copy, held)
    return act_of(playback, Played(held.commands[-1], copy.now, events), held, audience)


def act_of(playback: Playback, played: Played, held: Demonstration, audience: WholeClass) -> Act:
    act = build_act(playback, played, held.symbol, audience)
    return replace(act, title=title_of(held, audience))


def book_before(engine: MatchingEngine, held: Demonstration) -> Act:
    """The public book that the order is about to meet, as an act in which nothing has happened yet."""
    playback = Playback(_copy(engine, held, None, xray=False))
    act = act_of(playback, Played(Wait(), engine.now, []), held, whole_class(held))
    # The copy has stamps of its own, and students know their orders by the real ones.
    return replace(act, frames=[replace(act.frames[0], view=view_of(engine, held.symbol, xray=False))])


def likely_outcomes(engine: MatchingEngine, held: Demonstration) -> list[Outcome]:
    """Choices for a vote: the outcome on the visible book, those of other rules, and likely mistakes.

    They are sorted, so that a choice's place does not give the answer away.
    """
    expected = outcome_under(engine, held, None)
    others = (outcome_under(engine, held, rules) for rules in RULE_SETS.values())
    outcomes = dict.fromkeys([expected, *others, *_mistakes(engine, held), ()])
    return sorted(list(outcomes)[:MOST_OUTCOMES], key=lambda outcome: (not outcome, outcome))


def _mistakes(engine: MatchingEngine, held: Demonstration) -> Iterator[Outcome]:
    match held.commands:
        case [NewOrder() as order]:
            yield from _served_in_turn(engine, order)
        case [Cross(quantity=quantity)]:
            yield ((CROSSED, quantity),)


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


def _copy(engine: MatchingEngine, held: Demonstration, rules: RuleSet | None, *, xray: bool) -> MatchingEngine:
    """Without `xray` it has only the displayed orders, so that trying an order in it betrays no others."""
    copy = restore(take_snapshot(engine)) if xray else visible_market(engine, held.symbol, account_of(held.id))
    # The order itself may be in the speed bump.
    copy.speed_bump.in_flight.clear()
    if rules:
        copy.apply(SetRules(venue=held.venue, rules=rules))
    return copy


def _tried(copy: MatchingEngine, held: Demonstration) -> list[object]:
    """A copy of the displayed orders adds a number to each id, so a cancel must name its order anew."""
    copied = {name.rpartition("/")[0]: name for name in copy.orders}
    commands = [
        replace(one, id=copied.get(one.id, one.id)) if isinstance(one, Cancel) else one for one in held.commands
    ]
    return list(play(Classroom.around(copy), commands))


def _ranked(shares: Counter[str]) -> Outcome:
    return tuple(sorted((+shares).items(), key=lambda share: (-share[1], share[0])))


def _named(member: str) -> str:
    return say(NAMES[member]) if member in NAMES else member
