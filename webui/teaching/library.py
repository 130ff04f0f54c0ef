"""Finding a lesson, shipped or uploaded, and telling it as plain data."""

from functools import lru_cache
from typing import Any

from django.utils.translation import gettext as _

from exchange_sim.files.errors import FileError
from exchange_sim.files.lessons import Lesson, parse_lesson, shipped_lessons
from exchange_sim.teaching.questions import authored, labels_of
from exchange_sim.views.plain import plain

from ..problems import ProblemError
from .models import UploadedLesson

_parsed = lru_cache(maxsize=16)(parse_lesson)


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


def outline(lesson: Lesson) -> dict[str, Any]:
    """`stops` are the steps worth pausing at: those with a note or a question or, with none, all of them."""
    scenario = lesson.scenario
    every = range(len(scenario.steps))
    stops = [index for index, step in enumerate(scenario.steps) if step.note or step.question]
    return {
        "title": authored(scenario.title),
        "takeaway": authored(scenario.takeaway),
        "stops": sorted({*stops, every[-1]}) if stops else list(every),
        "members": scenario.members,
    }


def slide(lesson: Lesson, index: int) -> dict[str, Any]:
    if not 0 <= index < len(lesson.scenario.steps):
        raise ProblemError("unknown_step", _("This lesson has no such step."), "step", status=404)
    step = lesson.scenario.steps[index]
    told = {"step": index, "note": authored(step.note), "act": plain(lesson.scenario.run(index + 1).act(index))}
    if step.question is None:
        return told | {"question": None}
    question = {"text": authored(step.question.text), "choices": labels_of(step.question)}
    return told | {"question": question | {"right": lesson.answers[index], "explain": authored(step.question.explain)}}
