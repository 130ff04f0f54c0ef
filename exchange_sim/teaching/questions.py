"""Predictions. An author writes the question; the right answer always comes from playing the steps."""

from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from typing import Literal

from msgspec import Struct

from ..engine.commands import Instruction, NewOrder
from ..engine.prices import decimal_text
from ..engine.trades import Trade
from ..engine.vocabulary import DEALER, MAKER
from ..language import money, number, phrase, say, say_plural
from ..surveillance.alerts import Kind
from .holdings import Stake, stake_of
from .results import result
from .runs import Run
from .suspects import alerts_in

NONE = "none"
MOST_CHOICES = 8
IN_DOLLARS = ("price", "spread", "profit")
ABOUT_A_TRADER = ("position", "profit")
ROLES = {DEALER: phrase("The odd-lot dealer"), MAKER: phrase("The market maker"), NONE: phrase("Nobody")}

Ask = Literal["first", "shares", "price", "open", "spread", "position", "profit", "result", "alert"]


class Question(Struct, frozen=True):
    """`ask` names what is measured. `order` names the order that it is about, by default the step's own."""

    text: str
    choices: tuple[str, ...]
    ask: Ask = "first"
    order: str | None = None
    path: str = ""
    labels: tuple[str, ...] = ()
    explain: str = ""
    alert: Kind | None = None


class UnanswerableError(ValueError):
    def __init__(self, field: str, cause: str) -> None:
        super().__init__(cause)
        self.field = field


def right_choice(question: Question, run: Run) -> int:
    """The position of the right answer. `run` ends with the step that the question is about."""
    if not 2 <= len(question.choices) <= MOST_CHOICES:
        raise UnanswerableError(
            "choices", say_plural("give from 2 to {count} choice", "give from 2 to {count} choices", MOST_CHOICES)
        )
    if len({canonical(choice) for choice in question.choices}) < len(question.choices):
        raise UnanswerableError("choices", say("is given twice"))
    if question.labels and len(question.labels) != len(question.choices):
        raise UnanswerableError("labels", say("give one label for each choice"))
    answer = MEASURES[question.ask](question, run)
    for position, choice in enumerate(question.choices):
        if canonical(choice) == canonical(answer):
            return position
    raise UnanswerableError("choices", say("the engine's answer, {answer}, is not among them", answer=answer))


def labels_of(question: Question, worded: Callable[[str], str] = str) -> list[str]:
    return [worded(label) for label in question.labels] or [label_of(question, one) for one in question.choices]


def label_of(question: Question, choice: str) -> str:
    if question.ask == "first":
        return say(ROLES[choice]) if choice in ROLES else say("Order {id}", id=choice)
    if question.ask == "alert":
        return say(ROLES[NONE]) if choice == NONE else choice
    if choice == NONE:
        return say("No trade") if question.ask == "price" else say("None")
    amount = canonical(choice)
    if isinstance(amount, Decimal) and question.ask != "result":
        return money(f"{amount:f}") if question.ask in IN_DOLLARS else number(int(amount))
    return number(amount) if isinstance(amount, Decimal) else choice


def canonical(value: str) -> Decimal | str:
    """A number if it is one, so that 9.9 and 9.90 are the same choice."""
    try:
        amount = Decimal(value)
    except InvalidOperation:
        return value
    return amount if amount.is_finite() and abs(amount.adjusted()) < 18 else value


def subject_of(question: Question, run: Run) -> str:
    command = run.steps[-1].command
    name = question.order or (command.id if isinstance(command, Instruction) else "")
    known = {step.command.id for step in run.steps if isinstance(step.command, Instruction)}
    if name not in known | {DEALER, MAKER}:
        raise UnanswerableError("order", say("must name an order of this step or an earlier one"))
    return name


def step_trades(run: Run, order: str | None = None) -> list[Trade]:
    trades = (event for event in run.steps[-1].events if isinstance(event, Trade))
    return [trade for trade in trades if order in (None, trade.buy.id, trade.sell.id)]


def _first(question: Question, run: Run) -> str:
    order = subject_of(question, run)
    return next((trade.sell.id if trade.buy.id == order else trade.buy.id for trade in step_trades(run, order)), NONE)


def _shares(question: Question, run: Run) -> str:
    return str(sum(trade.quantity for trade in step_trades(run, subject_of(question, run))))


def _price(question: Question, run: Run) -> str:
    trades = step_trades(run, question.order and subject_of(question, run))
    return decimal_text(trades[-1].price) if trades else NONE


def _open(question: Question, run: Run) -> str:
    order = run.classroom.engine.orders.get(subject_of(question, run))
    return str(order.open if order else 0)


def _spread(question: Question, run: Run) -> str:
    engine, order = run.classroom.engine, _new_order(question, run)
    book = engine.book(_symbol_of(order, run), order.venue or next(iter(engine.venues)))
    bid, ask = book.bids.best, book.asks.best
    return NONE if bid is None or ask is None or bid > ask else decimal_text(ask - bid)


def _new_order(question: Question, run: Run) -> NewOrder:
    name = subject_of(question, run)
    for step in run.steps:
        if isinstance(step.command, NewOrder) and step.command.id == name and _is_placeable(step.command, run):
            return step.command
    raise UnanswerableError("order", say("must name an order of this step or an earlier one"))


def _is_placeable(order: NewOrder, run: Run) -> bool:
    engine = run.classroom.engine
    return order.symbol in (None, *engine.listings) and order.venue in (None, *engine.venues)


def _symbol_of(order: NewOrder, run: Run) -> str:
    return order.symbol or next(iter(run.classroom.engine.listings))


def _stake(question: Question, run: Run) -> Stake:
    order = _new_order(question, run)
    return stake_of(run.classroom.exchange, order.owner, _symbol_of(order, run))


def _result(question: Question, run: Run) -> str:
    """Follows `path`, such as `books.0.phase`, into what `play --json` would print. Rows also go by their id."""
    found: object = result(run.classroom, run.events)
    for part in question.path.split("."):
        if isinstance(found, list):
            rows = [(str(index), row) for index, row in enumerate(found)]
            found = dict(rows + [(row["id"], row) for row in found if isinstance(row, dict) and "id" in row])
        if not isinstance(found, dict) or part not in found:
            raise UnanswerableError("path", say("the result has no '{part}' there", part=part))
        found = found[part]
    if isinstance(found, list | dict):
        raise UnanswerableError("path", say("must lead to a single value"))
    return NONE if found is None else str(found).lower() if isinstance(found, bool) else str(found)


MEASURES: dict[str, Callable[[Question, Run], str]] = {
    "first": _first,
    "shares": _shares,
    "price": _price,
    "open": _open,
    "spread": _spread,
    "position": lambda question, run: str(_stake(question, run).shares),
    "profit": lambda question, run: decimal_text(_stake(question, run).profit),
    "result": _result,
    "alert": lambda question, run: next((alert.traders[0] for alert in alerts_in(run, question.alert)), NONE),
}
