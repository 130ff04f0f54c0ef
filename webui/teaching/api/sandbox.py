"""Routes that need no seat: lessons, the sandbox and comparisons. They play only what is sent or published."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Annotated

import msgspec
from django.http import HttpRequest
from django.utils.translation import gettext as _
from msgspec import Meta, Struct
from ninja import Router

from exchange_sim.engine.events import Rejected
from exchange_sim.engine.rules import RULE_SETS, RuleSet
from exchange_sim.files.errors import FieldError, FileError
from exchange_sim.files.fields import read_list, read_mapping
from exchange_sim.files.lessons import MOST_KILOBYTES, budget, read_bounded
from exchange_sim.files.scenarios import Scenario, checked_rules
from exchange_sim.files.sources import read_for_sandbox
from exchange_sim.files.writing import yaml_text
from exchange_sim.teaching.budgets import TooLongError
from exchange_sim.teaching.comparison import compare, differing_trades
from exchange_sim.teaching.statements import tell_refusal
from exchange_sim.teaching.wording import describe
from exchange_sim.views.plain import plain

from ...core.problems import ProblemError
from ...routing.routes import Json
from ..lessons import find_lesson, outline, slide, wording
from ..locks import SANDBOX, holding

MOST_RULE_SETS = 4

router = Router(tags=["teaching"], auth=None)


class Playing(Struct, forbid_unknown_fields=True):
    """`scenario` is a scenario file as JSON. `rules` are for a comparison."""

    scenario: dict[str, object]
    step: Annotated[int, Meta(ge=-1)] | None = None
    rules: list[object] = []


# A JSON number with decimals is read as it was written, never through a float.
_decode = msgspec.json.Decoder(Playing, float_hook=Decimal).decode


def _body(request: HttpRequest) -> bytes:
    if int(request.headers.get("Content-Length") or 0) > MOST_KILOBYTES * 1024:
        raise ProblemError("too_large", _("A scenario may have at most %d kB here.") % MOST_KILOBYTES, status=413)
    return request.body


@contextmanager
def _playing(request: HttpRequest) -> Iterator[tuple[Playing, Scenario]]:
    try:
        playing = _decode(_body(request))
    except (ValueError, RecursionError, ArithmeticError, msgspec.DecodeError):
        why = _("Send one JSON object with a 'scenario', and perhaps a 'step' and 'rules'.")
        raise ProblemError("bad_request", why) from None
    with holding(SANDBOX):
        try:
            playing.scenario = {key: value for key, value in read_mapping(playing.scenario).items() if key != "expect"}
            scenario = read_bounded(playing.scenario)
            if playing.step is not None and playing.step >= len(scenario.steps):
                raise FieldError(_("is past the last step"), ("step",))
            yield playing, scenario
        except FieldError as fault:
            raise ProblemError("bad_request", f"{fault.field}: {fault.cause}", fault.field) from None
        except TooLongError as error:
            raise ProblemError("too_large", str(error), status=413) from None


@router.get("/lessons/{slug}")
def lesson(request: HttpRequest, slug: str) -> Json:
    found = find_lesson(slug)
    return outline(found) | {"scenario": found.document}


@router.get("/lessons/{slug}/steps/{step}")
def lesson_step(request: HttpRequest, slug: str, step: int) -> Json:
    return slide(find_lesson(slug), step)


@router.post("/scenarios/play")
def play_scenario(request: HttpRequest) -> Json:
    """Plays a scenario, and stages one step: by default the last, and with -1 the empty market."""
    with _playing(request) as (playing, scenario):
        run = scenario.run(budget=budget())
        step = len(run.steps) - 1 if playing.step is None else playing.step
        last = run.events.with_rulebooks(len(run.events) - len(run.steps[-1].events) if run.steps else 0)
        return {
            "step": step,
            "steps": [describe(played.command) for played in run.steps],
            "act": plain(run.act(step)),
            "open": list(run.classroom.engine.orders),
            "refusal": next(
                (tell_refusal(event, rulebook) for event, rulebook in last if isinstance(event, Rejected)), None
            ),
        }


@router.post("/scenarios/compare")
def compare_scenario(request: HttpRequest) -> Json:
    """Plays a scenario under each of `rules`, and stages one step: by default the first that differs."""
    with _playing(request) as (playing, scenario):
        try:
            rule_sets = read_list(playing.rules[: MOST_RULE_SETS + 1], checked_rules) or _suggested(scenario)
        except FieldError as fault:
            raise fault.under("rules") from None
        if not 2 <= len(rule_sets) <= MOST_RULE_SETS:
            raise FieldError(_("give from 2 to %d rule sets") % MOST_RULE_SETS, ("rules",))
        if not scenario.steps:
            raise FieldError(_("there is nothing to compare"), ("steps",))
        comparison, runs = compare(scenario.player(budget()), rule_sets)
        step = next(iter(comparison.differing), comparison.steps - 1) if playing.step is None else max(playing.step, 0)
        sides = zip(runs, differing_trades(runs, step), strict=True)
        return {
            **plain(comparison),
            "title": wording(scenario)(scenario.title),
            "members": scenario.members,
            "step": step,
            "sides": [{"act": plain(run.act(step)), "differing": numbers} for run, numbers in sides],
        }


def _suggested(scenario: Scenario) -> list[RuleSet]:
    own, plainest = next(iter(scenario.venues.values())), RULE_SETS["price-time"]
    return scenario.compare or [own, RULE_SETS["tsx"] if own == plainest else plainest]


@router.post("/scenarios/write")
def write_scenario(request: HttpRequest) -> Json:
    """A scenario as the text of its file."""
    with _playing(request) as (playing, _scenario):
        return {"text": yaml_text(playing.scenario)}


@router.post("/scenarios/read")
def read_scenario_file(request: HttpRequest, name: str = "scenario.yaml") -> Json:
    """The body is a scenario file or, by the ending of `name`, an order list. The answer is a scenario as JSON."""
    data, name = _body(request), name[-80:]
    try:
        with holding(SANDBOX):
            return {"scenario": read_for_sandbox(data, name)}
    except FileError as error:
        raise ProblemError("bad_file", str(error), "file") from None
