"""Reads lessons, which are scenario files with notes and questions, within limits that protect a shared server."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from ..engine.commands import Amend, NewOrder
from ..engine.icebergs import MAX_SLICES
from ..language import say, say_plural
from ..teaching.budgets import Budget, TooLongError
from ..teaching.questions import UnanswerableError, right_choice
from .errors import FieldError, FileError
from .fields import read_mapping
from .scenarios import Scenario, read_scenario
from .yaml_documents import read_documents

MOST_KILOBYTES = 600
MOST_STEPS = 2_000
# These limits are checked before any entry is parsed.
MOST_ENTRIES = {"steps": MOST_STEPS, "symbols": 10, "options": 200, "compare": 20}
MOST_HOURS = 12
MOST_SLICES = 10_000
MOST_EVENTS = 30_000
MOST_SECONDS = 5
MOST_QUESTIONS = 30


@dataclass(frozen=True)
class Lesson:
    """A parsed lesson. `document` is the file as plain data, and `answers` maps a step's index to its right choice."""

    text: str
    document: dict[str, object]
    scenario: Scenario
    answers: dict[int, int]


def budget() -> Budget:
    """Returns the limit on events and time for everything that one request plays."""
    return Budget(MOST_EVENTS, MOST_SECONDS)


def read_bounded(document: object) -> Scenario:
    given = read_mapping(document)
    for key, most in MOST_ENTRIES.items():
        if isinstance(entries := given.get(key), list) and len(entries) > most:
            raise FieldError(say("may number at most {most} here", most=most), (key,))
    scenario = read_scenario(document)
    if scenario.steps and scenario.steps[-1].command.at > MOST_HOURS * 3_600_000:
        raise FieldError(
            say_plural("may span at most {count} hour here", "may span at most {count} hours here", MOST_HOURS),
            ("steps",),
        )
    if _slices(scenario) > MOST_SLICES:
        raise FieldError(
            say_plural(
                "may hold at most {count} iceberg slice here",
                "may hold at most {count} iceberg slices here",
                MOST_SLICES,
            ),
            ("steps",),
        )
    return scenario


def _slices(scenario: Scenario) -> int:
    """Counts the scenario's iceberg slices before it is played, because a single order could trade with them all."""
    sizes: dict[str, tuple[int, int | None]] = {}
    slices = 0
    for command in (step.command for step in scenario.steps):
        if isinstance(command, NewOrder | Amend) and (command.quantity or command.display):
            quantity, display = sizes.get(command.id, (0, None))
            quantity, display = sizes[command.id] = command.quantity or quantity, command.display or display
            slices += min(max(quantity // display, 0), MAX_SLICES) if display else 0
    return slices


def parse_lesson(text: str, name: str, *, stored: bool = False) -> Lesson:
    """Parses a lesson and plays it through, to check that every question has an answer.

    A `stored` lesson has already been accepted. It skips the limits, so that it still opens on a slower machine or
    under stricter checks.
    """
    allowed = Budget() if stored else budget()
    documents = read_documents(text, name, strict=not stored)
    if not documents:
        raise FileError(name, say("is empty"))
    if len(documents) > 1:
        raise FileError(name, say("must hold exactly one scenario"))
    try:
        scenario = (read_scenario if stored else read_bounded)(documents[0].value)
        return Lesson(text, read_mapping(documents[0].value), scenario, _answers(scenario, allowed))
    except FieldError as fault:
        raise documents[0].error(fault) from None
    except TooLongError as error:
        raise FileError(name, str(error)) from None


def check_question_count(count: int) -> None:
    if count > MOST_QUESTIONS:
        raise FieldError(
            say_plural("may hold at most {count} question", "may hold at most {count} questions", MOST_QUESTIONS),
            ("steps",),
        )


def _answers(scenario: Scenario, allowed: Budget) -> dict[int, int]:
    """Plays the steps once, and works out the right choice of each question along the way."""
    questions = {index: step.question for index, step in enumerate(scenario.steps) if step.question}
    check_question_count(len(questions))
    run, answers = scenario.run(0, allowed), {}
    for index, question in questions.items():
        run.play_to(index + 1)
        try:
            answers[index] = right_choice(question, run)
        except UnanswerableError as error:
            raise FieldError(str(error), ("steps", index, "question", error.field)) from None
    run.play_to(len(scenario.steps))
    return answers


@cache
def shipped_lessons() -> dict[str, Lesson]:
    """Returns the built-in lessons in teaching order. `02-broker-priority.yaml` has the name `broker-priority`.

    A group's lessons stay together, at the place of its first file.
    """
    found = sorted(files("exchange_sim").joinpath("lessons").iterdir(), key=lambda file: file.name)
    lessons = {
        file.name.removesuffix(".yaml").partition("-")[2]: parse_lesson(file.read_text("utf-8"), file.name)
        for file in found
        if file.name.endswith(".yaml")
    }
    groups = [lesson.scenario.group for lesson in lessons.values()]
    return dict(sorted(lessons.items(), key=lambda named: groups.index(named[1].scenario.group)))
