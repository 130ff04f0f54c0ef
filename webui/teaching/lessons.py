"""Storing and finding lessons, and their outlines and slides."""

from collections.abc import Callable
from functools import lru_cache

from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from msgspec import Struct

from exchange_sim.files.errors import FileError
from exchange_sim.files.lessons import MOST_KILOBYTES, Lesson, parse_lesson, shipped_lessons
from exchange_sim.files.other_formats import refuse_other_formats
from exchange_sim.files.scenarios import Scenario
from exchange_sim.files.text import decode
from exchange_sim.language import translate
from exchange_sim.teaching.acts import Act
from exchange_sim.teaching.questions import labels_of

from ..core.problems import ProblemError
from .locks import LESSONS, holding
from .models import UploadedLesson

MOST_UPLOADS = 200


class Outline(Struct):
    title: str
    takeaway: str
    stops: list[int]
    members: list[str]


class SlideQuestion(Struct):
    text: str
    choices: list[str]
    right: int
    explain: str


class Slide(Struct):
    step: int
    note: str
    act: Act
    question: SlideQuestion | None


def store_lesson(owner: User, data: bytes, name: str) -> UploadedLesson:
    """Raises `FileError` for a file that will not do."""
    if len(data) > MOST_KILOBYTES * 1024:
        raise FileError(name, _("is larger than the limit of %d kB") % MOST_KILOBYTES)
    if owner.lessons.count() >= MOST_UPLOADS:
        raise FileError(
            name,
            ngettext(
                "you have %d lesson already; delete one first",
                "you have %d lessons already; delete one first",
                MOST_UPLOADS,
            )
            % MOST_UPLOADS,
        )
    refuse_other_formats(data, name)
    with holding(LESSONS):
        lesson = parse_lesson(decode(data, name), name)
    if not lesson.scenario.steps:
        raise FileError(name, _("has no steps"))
    return owner.lessons.create(title=(lesson.scenario.title or name)[:120], text=lesson.text)


@lru_cache(maxsize=16)
def _parsed(text: str, name: str) -> Lesson:
    with holding(LESSONS):
        return parse_lesson(text, name, stored=True)


def find_lesson(slug: str) -> Lesson:
    if lesson := shipped_lessons().get(slug):
        return lesson
    uploaded = UploadedLesson.objects.filter(slug=slug).first() if slug.isalnum() else None
    if uploaded is None:
        raise ProblemError("unknown_lesson", _("There is no such lesson."), status=404)
    try:
        return _parsed(uploaded.text, uploaded.title)
    except FileError as error:
        raise ProblemError("bad_lesson", str(error), status=409) from None


def wording(scenario: Scenario) -> Callable[[str], str]:
    """A shipped lesson's text is in the catalogue. Anyone else's stays as they wrote it."""
    return translate if any(scenario == lesson.scenario for lesson in shipped_lessons().values()) else str


def outline(lesson: Lesson) -> Outline:
    """`stops` are the steps worth pausing at: those with a note or a question or, with none, all of them."""
    scenario, worded = lesson.scenario, wording(lesson.scenario)
    every = range(len(scenario.steps))
    stops = [index for index, step in enumerate(scenario.steps) if step.note or step.question]
    return Outline(
        title=worded(scenario.title),
        takeaway=worded(scenario.takeaway),
        stops=sorted({*stops, every[-1]}) if stops else list(every),
        members=scenario.members,
    )


def slide(lesson: Lesson, index: int) -> Slide:
    if not 0 <= index < len(lesson.scenario.steps):
        raise ProblemError("unknown_step", _("This lesson has no such step."), "step", status=404)
    step, worded = lesson.scenario.steps[index], wording(lesson.scenario)
    with holding(LESSONS):
        act = lesson.scenario.run(index + 1).act(index)
    question = None
    if asked := step.question:
        labels = labels_of(asked, worded)
        question = SlideQuestion(worded(asked.text), labels, lesson.answers[index], worded(asked.explain))
    return Slide(index, worded(step.note), act, question)
