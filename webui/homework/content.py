"""The lessons and the case that an assignment has copied, and which cases can be traded alone."""

import math
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import lru_cache
from typing import TypedDict

from exchange_sim.cases import CASES, Case, read_case
from exchange_sim.cases.documents import as_json, from_json
from exchange_sim.cases.steps import Moment, Pool, Step, read_second
from exchange_sim.files.lessons import Lesson, parse_lesson, shipped_lessons
from exchange_sim.language import translate

from ..teaching.lessons import find_lesson
from ..teaching.locks import LESSONS, holding
from .models import Assignment

# A market holds its place in the queue for as long as it runs.
MOST_MINUTES = 60
USUAL_MINUTES = Decimal(10)
DRAWS_COMPARED = 12
LEAST_BOARD_LOTS = 5
# To act on a step. A tender may give longer.
ANSWER_SECONDS = 30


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


def least_minutes(case: Case) -> Decimal:
    """Time for its last step, in half minutes. Steps are not brought closer, since a brief promises their pace."""
    seconds = max((end for step in case.steps for end in _ends_of(step)), default=0)
    return min(Decimal(math.ceil(seconds / 30)) / 2, case.round.minutes or Decimal(MOST_MINUTES), Decimal(MOST_MINUTES))


def _ends_of(step: Step | Pool) -> Iterator[int]:
    """The latest second at which each of its commands can still be waiting for an answer."""
    for one in step.steps if isinstance(step, Pool) else [step]:
        draw = one.draft.draws.get(("seconds",))
        lasts = max(map(read_second, draw.extremes() if draw else [one.draft.fields.get("seconds", ANSWER_SECONDS)]))
        if isinstance(step, Pool) and step.moment:
            yield _latest(step.moment) + (step.count - 1) * step.every + lasts
        elif one.moment:
            yield _latest(one.moment) + lasts


def _latest(moment: Moment) -> int:
    return max(map(read_second, moment.draw.extremes())) if moment.draw else moment.second


def least_shares(case: Case) -> int:
    """What a student must trade to have taken part. Some experiments give each of them only a unit or two."""
    has_few_units = case.experiment and not (case.experiment.targets or case.experiment.hints)
    return 1 if has_few_units else LEAST_BOARD_LOTS * min((one.board_lot or 100 for one in case.symbols), default=100)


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
