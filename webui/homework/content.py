"""The lessons and the case that an assignment has copied, and which cases can be traded alone."""

from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import TypedDict

from exchange_sim.cases import CASES, Case, read_case
from exchange_sim.cases.documents import as_json, from_json
from exchange_sim.files.lessons import Lesson, parse_lesson, shipped_lessons
from exchange_sim.language import translate

from ..teaching.lessons import find_lesson
from ..teaching.locks import LESSONS, holding
from .models import Assignment

# A market holds its place in the queue for as long as it runs.
MOST_MINUTES = 60
USUAL_MINUTES = Decimal(10)
DRAWS_COMPARED = 12


class LessonCopy(TypedDict):
    slug: str
    title: str
    text: str


def copy_lessons(slugs: Iterable[str]) -> list[LessonCopy]:
    found = {slug: find_lesson(slug) for slug in slugs}
    return [LessonCopy(slug=slug, title=one.scenario.title, text=one.text) for slug, one in found.items()]


def lesson_of(assignment: Assignment, slug: str) -> Lesson:
    return parsed(next(copy["text"] for copy in assignment.lessons if copy["slug"] == slug))


def lesson_titles(assignment: Assignment) -> dict[str, str]:
    """By slug, in the reader's language."""
    shipped = shipped_lessons()
    return {
        one["slug"]: translate(one["title"]) if one["slug"] in shipped else one["title"] for one in assignment.lessons
    }


@lru_cache(maxsize=32)
def parsed(text: str) -> Lesson:
    if shipped := next((one for one in shipped_lessons().values() if one.text == text), None):
        return shipped
    with holding(LESSONS):
        return parse_lesson(text, "", stored=True)


@lru_cache(maxsize=32)
def case_from(document: str, key: str) -> Case:
    return read_case(from_json(document), key, tried=False)


def minutes_of(case: Case, chosen: Decimal | None = None) -> Decimal:
    """A market that is traded alone always has an end."""
    return chosen or min(case.round.minutes or USUAL_MINUTES, Decimal(MOST_MINUTES))


def has_bots(case: Case) -> bool:
    return bool(case.bots or (case.experiment and case.experiment != case.experiment.without_robots()))


def shipped_cases() -> list[Case]:
    return [case for case in CASES.values() if has_bots(case)]


def repeats_secrets(case: Case) -> bool:
    """Whether one market of this case gives away the next: by a value, news or a step that is never drawn afresh."""
    return _repeats_secrets(as_json(case.document))


@lru_cache(maxsize=32)
def _repeats_secrets(document: str) -> bool:
    case = case_from(document, "")
    values = (value.command({}) for value in case.values if not value.draws)
    if any(getattr(value, "start", None) or getattr(value, "payoff", None) for value in values):
        return True
    first, *others = (list(case.drawn(seed)) for seed in range(DRAWS_COMPARED))
    return any(all(command in other for other in others) for command in first)
