"""A lesson as its editor holds it: a scenario document whose questions may lack their text and their choices."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from ..engine.prices import decimal_text
from ..engine.rules import RULE_SETS
from ..language import phrase, say, say_plural
from ..teaching.choices import likely_choices
from ..teaching.plain_orders import without_features
from ..teaching.questions import (
    IN_DOLLARS,
    MEASURES,
    MOST_CHOICES,
    NONE,
    Question,
    UnanswerableError,
    canonical,
    label_of,
    labels_of,
    right_choice,
)
from ..teaching.runs import Run
from . import scalars
from .errors import FieldError
from .fields import read_list, read_mapping, read_struct
from .lessons import Lesson, budget, check_question_count, read_bounded
from .scenarios import Scenario

Document = dict[str, Any]

USUAL_TEXTS = {
    "first": phrase("Which order does {order} trade with first?"),
    "shares": phrase("How many shares does {order} trade?"),
    "price": phrase("At what price is the last trade?"),
    "open": phrase("How many shares of {order} are still open afterwards?"),
    "spread": phrase("What is the spread afterwards?"),
    "position": phrase("What is the position of the trader who sent {order} afterwards?"),
    "profit": phrase("What is the profit of the trader who sent {order} afterwards?"),
    "result": phrase("What is the result?"),
    "alert": phrase("Whom does surveillance name?"),
}
LAST_PRICE_OF_ORDER = phrase("At what price does {order} last trade?")


class DraftQuestion(Struct):
    """The engine's view of the question at `step`. While it has a `problem`, the lesson cannot be saved.

    `answer` and `labels` are as a student reads them. `value` is the answer as one of the `choices`.
    """

    step: int
    usual_text: str = ""
    answer: str = ""
    value: str = ""
    choices: list[str] = []
    labels: list[str] = []
    right: int | None = None
    problem: str = ""


@dataclass(frozen=True)
class Draft:
    """`scenario` and `run` have no questions. `document` has them, with what their author left to the engine."""

    document: Document
    scenario: Scenario
    run: Run
    questions: list[DraftQuestion]

    def finished(self) -> Document:
        """Raises `FieldError` if a student could not play it."""
        if not self.scenario.steps:
            raise FieldError(say("Add at least one step."), ("steps",))
        for question in self.questions:
            if question.problem:
                why = say("Step {number}: {problem}", number=question.step + 1, problem=question.problem)
                raise FieldError(why, ("steps", question.step, "question"))
        return self.document


def read_draft(value: object) -> Draft:
    """Raises `FieldError` if the steps cannot be played. A fault in a question is only noted."""
    document = {key: one for key, one in read_mapping(value).items() if key != "expect"}
    try:
        steps = read_list(document.get("steps") or [], read_mapping)
    except FieldError as fault:
        raise fault.under("steps") from None
    asked = {index: given for index, step in enumerate(steps) if (given := step.pop("question", None)) is not None}
    check_question_count(len(asked))
    document |= {"steps": steps}
    scenario, allowed = read_bounded(document), budget()
    plainest = RULE_SETS["price-time"]
    other_rules = RULE_SETS["pro-rata"] if plainest in scenario.venues.values() else plainest
    run, other = scenario.run(0, allowed), scenario.player(allowed, without_features)(other_rules, 0)
    questions = []
    for index, given in asked.items():
        run.play_to(index + 1)
        other.play_to(index + 1)
        questions.append(checked := DraftQuestion(index))
        try:
            steps[index]["question"] = _completed(read_mapping(given), run, other, checked)
        except FieldError as fault:
            checked.problem = fault.sentence
        except UnanswerableError as error:
            checked.problem = _tell(error, checked)
    run.play_to(len(steps))
    return Draft(document, scenario, run, questions)


def _completed(given: Document, run: Run, other: Run, checked: DraftQuestion) -> Document:
    """The question with its text and its choices. `checked` gets all that is known before any fault is raised."""
    given = {key: one for key, one in given.items() if one}
    question = read_struct(Question, {"text": "", "choices": []} | given)
    usual = LAST_PRICE_OF_ORDER if question.ask == "price" and question.order else USUAL_TEXTS[question.ask]
    checked.usual_text = say(usual, order=question.order or getattr(run.steps[-1].command, "id", "?"))
    checked.choices = list(question.choices)
    checked.value = MEASURES[question.ask](question, run)
    checked.answer = label_of(question, checked.value)
    choices = tuple(_as_stored(question, one) for one in question.choices) or likely_choices(question, run, other)
    question = replace(question, text=question.text or checked.usual_text, choices=choices)
    checked.choices, checked.labels = list(choices), labels_of(question)
    checked.right = right_choice(question, run)
    if not all(checked.labels):
        raise FieldError(say("Give each choice its words."))
    return given | {"text": question.text, "choices": checked.choices}


def _as_stored(question: Question, typed: str) -> str:
    """People type 1,000 and 9,90 $."""
    if not typed:
        raise FieldError(say("Fill in each choice, or remove it."))
    if typed == NONE or question.ask in ("first", "result", "alert"):
        return typed
    return decimal_text(scalars.read_price(typed)) if question.ask in IN_DOLLARS else str(scalars.read_whole(typed))


def _tell(error: UnanswerableError, checked: DraftQuestion) -> str:
    values = [canonical(choice) for choice in checked.choices]
    if error.field == "order":
        return say("Choose an order of this step or an earlier one to ask about.")
    if error.field != "choices":
        return FieldError(str(error), (error.field,)).sentence
    if not 2 <= len(values) <= MOST_CHOICES:
        return say_plural("Give from 2 to {count} choice.", "Give from 2 to {count} choices.", MOST_CHOICES)
    if len(set(values)) < len(values):
        return say("Two of the choices are the same.")
    return say("The engine's answer is not among the choices.")


def draft_of(lesson: Lesson, worded: Callable[[str], str] = str) -> Document:
    """The lesson for its editor. What the engine would suggest is left out, so that it follows a change of the book."""
    document = {key: value for key, value in lesson.document.items() if key not in ("expect", "group")}
    steps = [_worded(step, ("note",), worded) for step in read_list(document["steps"], read_mapping)]
    asked = {index: read_mapping(step["question"]) for index, step in enumerate(steps) if step.get("question")}
    for index, question in asked.items():
        steps[index]["question"] = question | {"choices": None, "labels": None}
    for suggested in read_draft(document | {"steps": steps}).questions:
        question = steps[suggested.step]["question"] = _worded(asked[suggested.step], ("text", "explain"), worded)
        if labels := question.get("labels"):
            question["labels"] = read_list(labels, lambda label: worded(str(label)))
        elif question["choices"] == suggested.choices:
            del question["choices"]
        if question["text"] == suggested.usual_text:
            del question["text"]
    return _worded(document, ("title", "summary", "takeaway"), worded) | {"steps": steps}


def _worded(values: Document, keys: tuple[str, ...], worded: Callable[[str], str]) -> Document:
    return values | {key: worded(values[key]) for key in keys if values.get(key)}
