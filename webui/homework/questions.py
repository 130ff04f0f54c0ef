"""An attempt's questions: as they are asked, which holds no answer, and as they are reviewed."""

from functools import lru_cache
from typing import NamedTuple

from django.utils.translation import get_language
from django.utils.translation import gettext as _
from msgspec import Struct
from msgspec.structs import replace

from exchange_sim import exercises
from exchange_sim.engine.prices import MAX_QUANTITY
from exchange_sim.exercises import TOPICS, ExerciseQuestion, Marking, Solution
from exchange_sim.language import translate

from ..core.problems import ProblemError
from ..teaching.lessons import Slide, slide, wording
from .content import lesson_of, lesson_titles, parsed
from .models import Answer, Assignment

Given = int | dict[str, int]

_exercise = lru_cache(maxsize=512)(exercises.make_exercise)


class Marked(NamedTuple):
    given: Given | None
    right: bool
    mistake: str


class ExerciseReview(Struct):
    marking: Marking
    solution: Solution


class AskedExercise(Struct, tag="exercise", tag_field="kind"):
    question: ExerciseQuestion
    allocation: dict[str, int]
    review: ExerciseReview | None


class AskedLesson(Struct, tag="lesson", tag_field="kind"):
    """Until the review, `slide` has no question and shows only what comes before its step."""

    members: list[str]
    # The notes of the steps since the question before.
    notes: list[str]
    text: str
    choices: list[str]
    choice: int | None
    slide: Slide


def title_of(assignment: Assignment, answer: Answer) -> str:
    return translate(TOPICS[answer.topic].title) if answer.topic else lesson_titles(assignment)[answer.lesson]


def marked(answer: Answer, given: Given) -> Marked:
    if answer.lesson:
        lesson = lesson_of(answer.attempt.assignment, answer.lesson)
        question = lesson.scenario.steps[answer.step].question
        if not (question and isinstance(given, int) and 0 <= given < len(question.choices)):
            raise ProblemError("bad_request", _("That is not one of the choices."), "given")
        return Marked(given, given == lesson.answers[answer.step], "")
    exercise = _exercise(answer.topic, answer.seed)
    asked = {order.id for order in exercises.question_of(exercise).orders if order.asked}
    if isinstance(given, int) or not all(name in asked and 0 <= given[name] <= MAX_QUANTITY for name in given):
        raise ProblemError("bad_request", _("Give a whole number of shares to orders of this book."), "given")
    if not (placed := {name: shares for name, shares in given.items() if shares}):
        return Marked(None, False, "")
    marking = exercises.mark(exercise, placed)
    return Marked(placed, marking.right, marking.mistake or "")


def asked(answer: Answer, *, reviewing: bool) -> AskedExercise | AskedLesson:
    if answer.lesson:
        text = lesson_of(answer.attempt.assignment, answer.lesson).text
        return replace(_lesson_question(text, answer.step, reviewing, get_language()), choice=answer.given)
    exercise, allocation = _exercise(answer.topic, answer.seed), answer.given or {}
    review = (
        ExerciseReview(exercises.mark(exercise, allocation), exercises.solution_of(exercise)) if reviewing else None
    )
    return AskedExercise(exercises.question_of(exercise), allocation, review)


@lru_cache(maxsize=128)
def _lesson_question(text: str, step: int, reviewing: bool, language: str) -> AskedLesson:
    """Kept, by `language` too, since playing a lesson takes the lock that a live class's slides wait for."""
    lesson = parsed(text)
    whole, worded = slide(lesson, step), wording(lesson.scenario)
    assert whole.question is not None
    since = max((earlier + 1 for earlier in lesson.answers if earlier < step), default=0)
    notes = [worded(one.note) for one in lesson.scenario.steps[since:step] if one.note]
    shown = whole if reviewing else _before_the_step(whole)
    return AskedLesson(lesson.scenario.members, notes, whole.question.text, whole.question.choices, None, shown)


def _before_the_step(whole: Slide) -> Slide:
    """A slide has a state before its step and one after. Here both are the one before."""
    first = whole.act.frames[0]
    return Slide(
        step=whole.step,
        note=whole.note,
        act=replace(whole.act, lines=[], frames=[first, first]),
        question=None,
        contracts=whole.contracts and (whole.contracts[0], whole.contracts[0]),
        stake=whole.stake and (whole.stake[0], whole.stake[0]),
        tape=whole.tape and [replace(line, evidence=False) for line in whole.tape],
        plain=whole.plain,
    )
