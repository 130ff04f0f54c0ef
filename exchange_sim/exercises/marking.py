"""Marks an allocation, names its mistake, and gives the worked answer."""

from collections.abc import Mapping

from msgspec import Struct

from ..files.scenarios import read_scenario
from ..language import say, translate
from ..teaching.acts import Act
from ..teaching.rule_set_names import NAMES
from . import variations as vary
from .exercise import Exercise
from .mistakes import MISTAKES, OTHER_MISTAKES
from .questions import ExerciseQuestion, question_of
from .topics import PRICE_TIME, TOPICS
from .variations import Allocation

# Batch auctions refuse most kinds of order, so they are no reading of another topic's book.
OTHER_RULE_SETS = ("pro-rata", "tsx", "alpha", "tsx-2024", "cme", "nyse")


class Marking(Struct, frozen=True):
    """`mistake` is a key that never changes, or null for a right answer. `feedback` says it in words."""

    right: bool
    mistake: str | None
    feedback: str


class Solution(Struct, frozen=True):
    """`answer` has the shares that each order trades. `act` plays the last step, fill by fill."""

    answer: dict[str, int]
    rule: str
    act: Act


def solution_of(exercise: Exercise) -> Solution:
    run = read_scenario(exercise.scenario).run()
    return Solution(exercise.answer, translate(TOPICS[exercise.topic].rule), run.act(len(run.steps) - 1))


def mistake_name(key: str) -> str:
    """A mistake's sentence without any one exercise's figures, for a list of a class's mistakes."""
    return translate(MISTAKES[key].sentence if key in MISTAKES else OTHER_MISTAKES.get(key, OTHER_MISTAKES["other"]))


def mark(exercise: Exercise, allocation: Mapping[str, int]) -> Marking:
    """Zeros count for nothing, and nor does the incoming order's own total, which follows from the others."""
    given = _placed(exercise, allocation)
    if given == _placed(exercise, exercise.answer):
        return Marking(True, None, say("Every share is where the exchange puts it."))
    question = question_of(exercise)
    key, feedback = (
        _impossible(question, given) or _other_rule(exercise, given) or _unexplained(exercise, question, given)
    )
    return Marking(False, key, feedback)


def _placed(exercise: Exercise, allocation: Mapping[str, int]) -> Allocation:
    own = exercise.incoming["id"] if exercise.incoming else None
    return {name: shares for name, shares in allocation.items() if shares and name != own}


def _impossible(question: ExerciseQuestion, given: Allocation) -> tuple[str, str] | None:
    """What no rule could give."""
    sizes = {order.id: order.quantity for order in question.orders if order.asked}
    if not given:
        return "blank", mistake_name("blank")
    if given.keys() - sizes.keys():
        return "unknown_order", mistake_name("unknown_order")
    for name, shares in given.items():
        if (size := sizes[name]) is not None and not 0 < shares <= size:
            return "over_size", say(
                "You gave {id} {shares}, but its size is {size}.", id=name, shares=shares, size=size
            )
    bought, sold = (_total(question, given, side) for side in ("buy", "sell"))
    if question.shares is None and bought != sold:
        sentence = say("Your buyers get {bought} and your sellers {sold}.", bought=bought, sold=sold)
        return "unbalanced", f"{sentence} {mistake_name('unbalanced')}"
    return None


def _other_rule(exercise: Exercise, given: Allocation) -> tuple[str, str] | None:
    def gives(change: vary.Change) -> bool:
        return _placed(exercise, vary.outcome(change(exercise.scenario))) == given

    opening = [mistake_name("price_time")] if gives(PRICE_TIME) else []
    for key, mistake in MISTAKES.items():
        if (not mistake.topics or exercise.topic in mistake.topics) and any(map(gives, mistake.changes)):
            return key, " ".join([*opening, mistake_name(key)])
    if opening:
        return "price_time", opening[0]
    for name in OTHER_RULE_SETS:
        if gives(vary.under(name)):
            return "other_rules", say("That is what other rules would give: {name}.", name=translate(NAMES[name]))
    return None


def _unexplained(exercise: Exercise, question: ExerciseQuestion, given: Allocation) -> tuple[str, str]:
    placed, traded = (
        max(_total(question, one, "buy"), _total(question, one, "sell")) for one in (given, exercise.answer)
    )
    if placed == traded:
        return "other", f"{mistake_name('other')} {translate(TOPICS[exercise.topic].rule)}"
    return "wrong_total", say(
        "The total is wrong: you placed {placed}, and it is {traded}.", placed=placed, traded=traded
    )


def _total(question: ExerciseQuestion, allocation: Allocation, side: str) -> int:
    return sum(allocation.get(order.id, 0) for order in question.orders if order.side == side)
