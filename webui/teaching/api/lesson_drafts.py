"""The lesson editor's routes. A draft is a lesson as JSON, whose questions may lack their `text` and `choices`."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from django.http import HttpRequest
from django.utils.translation import gettext as _
from msgspec import Meta, Struct

from exchange_sim.engine.commands import Instruction
from exchange_sim.files.errors import FieldError, FileError
from exchange_sim.files.lesson_drafts import DraftQuestion, read_draft
from exchange_sim.files.writing import yaml_text
from exchange_sim.teaching.budgets import TooLongError

from ... import jobs
from ...core.problems import ProblemError
from ...routing.routes import Router, signed_in
from ..lessons import Outline, Slide, outline, own_lesson, read_lesson, replace_lesson, slide, store_lesson
from .sandbox import PlayedScenario, ScenarioText, scenario_body, staged

router = Router("teaching")


class Drafting(Struct, forbid_unknown_fields=True):
    scenario: dict[str, object]
    step: Annotated[int, Meta(ge=0)] | None = None


class SavingDraft(Struct, forbid_unknown_fields=True):
    """With a `slug`, it replaces that lesson, unless that has been saved since `version`."""

    scenario: dict[str, object]
    slug: str | None = None
    version: Annotated[int, Meta(ge=1, lt=2**31 - 1)] = 1
    shared: bool = False


class CheckedDraft(Struct):
    """`orders` has the id of the order that each step enters or changes, if it has one."""

    played: PlayedScenario
    members: list[str]
    orders: list[str | None]
    questions: list[DraftQuestion]


class DraftPreview(Struct):
    outline: Outline
    slide: Slide


class SavedLesson(Struct):
    slug: str
    version: int


DRAFTING = scenario_body(Drafting)


@contextmanager
def _refusing() -> Iterator[None]:
    """The `field` of a refusal is the path to the value at fault, such as `steps.3.quantity`."""
    try:
        yield
    except FieldError as fault:
        raise ProblemError("bad_lesson", fault.sentence, ".".join(map(str, fault.path))) from None
    except FileError as error:
        raise ProblemError("bad_lesson", str(error), "scenario") from None
    except TooLongError as error:
        raise ProblemError("too_large", str(error), status=413) from None


def _file_of(scenario: dict[str, object]) -> str:
    return yaml_text(read_draft(scenario).finished())


@router.route("POST", "/lesson-drafts", role="user", body=DRAFTING)
@jobs.heavy()
def check_lesson_draft(request: HttpRequest, body: Drafting) -> CheckedDraft:
    """For instructors: gives the engine's answer to each question, and stages one step, by default the last."""
    with _refusing():
        draft = read_draft(body.scenario)
        commands = [step.command for step in draft.scenario.steps]
        return CheckedDraft(
            played=staged(draft.run, None if body.step is None else min(body.step, len(commands) - 1)),
            members=draft.scenario.members,
            orders=[command.id if isinstance(command, Instruction) else None for command in commands],
            questions=draft.questions,
        )


@router.route("POST", "/lesson-drafts/preview", role="user", body=DRAFTING)
@jobs.heavy()
def preview_lesson_draft(request: HttpRequest, body: Drafting) -> DraftPreview:
    """For instructors: one step as a student would get it, without saving anything."""
    with _refusing():
        lesson = read_lesson(_file_of(body.scenario).encode(), _("Lesson"))
    return DraftPreview(outline(lesson), slide(lesson, body.step or 0))


@router.route("POST", "/lesson-drafts/file", role="user", body=DRAFTING)
@jobs.heavy()
def write_lesson_draft(request: HttpRequest, body: Drafting) -> ScenarioText:
    """For instructors: the draft as the text of a lesson's file."""
    with _refusing():
        return ScenarioText(_file_of(body.scenario))


@router.route("POST", "/lesson-drafts/save", role="user", body=scenario_body(SavingDraft))
@jobs.heavy()
def save_lesson_draft(request: HttpRequest, body: SavingDraft) -> SavedLesson:
    """For instructors: saves the draft as a lesson of their own. Unless it is `shared`, it opens only for them."""
    owner = signed_in(request)
    with _refusing():
        data = _file_of(body.scenario).encode()
        if not str(body.scenario.get("title") or "").strip():
            raise FieldError(_("Give the lesson a title."), ("title",))
        if body.slug is None:
            own = store_lesson(owner, data, _("Lesson"), shared=body.shared)
        else:
            replace_lesson(own := own_lesson(owner, body.slug), data, body.version, shared=body.shared)
    return SavedLesson(own.slug, own.version)
