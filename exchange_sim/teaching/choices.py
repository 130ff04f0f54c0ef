"""Choices for a question whose author gave none: the engine's answer, and the mistakes that are easy to make."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from decimal import Decimal

from ..engine.commands import NewOrder
from ..engine.prices import decimal_text
from ..engine.vocabulary import DEALER
from .questions import MEASURES, NONE, Question, UnanswerableError, canonical, step_trades, subject_of
from .runs import Run

USUAL_CHOICES = 4


def likely_choices(question: Question, run: Run, under_other_rules: Run) -> tuple[str, ...]:
    """Both runs end with the question's step. The choices are sorted, so that their order gives nothing away."""
    answer = MEASURES[question.ask](question, run)
    found = [answer]
    with suppress(UnanswerableError):
        found.append(MEASURES[question.ask](question, under_other_rules))
    return sorted_choices([*found, *_mistakes(question, run, answer)])


def sorted_choices(likeliest_first: Iterable[str]) -> tuple[str, ...]:
    """The first few that differ: numbers from the least, then names, then `none`."""
    different: dict[Decimal | str, str] = {}
    for choice in likeliest_first:
        different.setdefault(canonical(choice), choice)
    kept = sorted(list(different)[:USUAL_CHOICES], key=lambda value: (value == NONE, isinstance(value, str), value))
    return tuple(different[value] for value in kept)


def _mistakes(question: Question, run: Run, answer: str) -> list[str]:
    """The likeliest first. An empty book offers some too."""
    orders = [step.command for step in run.steps if isinstance(step.command, NewOrder)]
    match question.ask, canonical(answer):
        case "first", _:
            return [*(_could_meet(subject_of(question, run), orders, run) or [DEALER]), NONE]
        case "alert", _:
            return [*(order.owner for order in orders), NONE]
        case "price", _:
            close = next(iter(run.classroom.engine.listings.values())).symbol.previous_close
            prices = [*(trade.price for trade in step_trades(run)), *(order.price for order in reversed(orders))]
            return [*map(decimal_text, list(filter(None, prices)) or [close]), NONE]
        case "shares" | "open", _:
            whole = {order.id: order.quantity for order in orders}.get(subject_of(question, run))
            return list(map(str, _sizes(int(answer), whole, run)))
        case _, Decimal() as amount:
            return [f"{other:f}" for other in _amounts(question, amount)]
    return ["true", "false"] if answer in ("true", "false") else ["0", "0.01", NONE]


def _could_meet(subject: str, orders: list[NewOrder], run: Run) -> list[str]:
    """The orders on the other side that were open before this step, best price first. Then any others."""
    side = next((order.side for order in orders if order.id == subject), None)
    traded = {party.id for trade in step_trades(run) for party in (trade.buy, trade.sell)}
    others = [order for order in orders if order.id != subject]
    waiting = [
        one for one in others if one.side != side and (one.id in traded or one.id in run.classroom.engine.orders)
    ]
    waiting.sort(key=lambda order: (order.price or 0) * (-1 if order.side == "buy" else 1))
    return [order.id for order in waiting or others]


def _sizes(answer: int, whole: int | None, run: Run) -> Iterator[int]:
    """`whole` is the size of the order. The dealer and the market maker have none."""
    fills = [trade.quantity for trade in step_trades(run)]
    most = whole or max(sum(fills), 100)
    guesses = (most - answer, most, 0, *fills, most // 200 * 100, answer + 100, answer - 100, most // 2)
    return (shares for shares in guesses if 0 <= shares <= most)


def _amounts(question: Question, answer: Decimal) -> list[Decimal]:
    if question.ask == "spread":
        cent = Decimal("0.01")
        return [spread for spread in (answer - cent, answer + cent, answer * 2, answer + 2 * cent) if spread > 0]
    return [-answer, Decimal(0), answer * 2] if answer else [Decimal(-100), Decimal(100)]
