"""The sandbox and comparisons. They need no seat, because they play only the scenario that is sent."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Annotated

import msgspec
from django.http import HttpRequest
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from msgspec import Meta, Struct

from exchange_sim.engine.events import Rejected
from exchange_sim.engine.rules import RULE_SETS, RuleSet
from exchange_sim.files.errors import FieldError, FileError
from exchange_sim.files.fields import read_list, read_mapping
from exchange_sim.files.lessons import MOST_KILOBYTES, budget, read_bounded
from exchange_sim.files.scenarios import Scenario, checked_rules
from exchange_sim.files.sources import read_for_sandbox
from exchange_sim.files.writing import yaml_text
from exchange_sim.teaching.acts import Act
from exchange_sim.teaching.budgets import TooLongError
from exchange_sim.teaching.comparison import Comparison, compare, differing_trades
from exchange_sim.teaching.every_market import MarketOutcome, in_every_market
from exchange_sim.teaching.plain_orders import note_on, without_features, without_privileges
from exchange_sim.teaching.runs import Run
from exchange_sim.teaching.statements import tell_refusal
from exchange_sim.teaching.wording import describe
from exchange_sim.views.plain import Inline
from exchange_sim.views.problems import Problem

from ... import jobs
from ...core.problems import ProblemError
from ...routing.bodies import SCENARIO_TYPES, Body
from ...routing.routes import Router
from ..lessons import wording
from ..locks import SANDBOX, holding

MOST_RULE_SETS = 4

router = Router("teaching")


class Playing(Struct, forbid_unknown_fields=True):
    """`scenario` is a scenario file as JSON. `rules` are for a comparison."""

    scenario: dict[str, object]
    step: Annotated[int, Meta(ge=-1)] | None = None
    rules: list[object] = []


class PlayedScenario(Struct):
    step: int
    steps: list[str]
    act: Act
    open: list[str]
    refusal: Problem | None


class ComparedSide(Struct):
    act: Act
    differing: list[int]
    plain: str


class ComparedScenario(Struct):
    comparison: Inline[Comparison]
    title: str
    members: list[str]
    step: int
    sides: list[ComparedSide]


class EveryMarket(Struct):
    members: list[str]
    markets: list[MarketOutcome]


class ScenarioText(Struct):
    text: str


class ScenarioDocument(Struct):
    scenario: dict[str, object]


def _read_bytes(request: HttpRequest) -> bytes:
    if int(request.headers.get("Content-Length") or 0) > MOST_KILOBYTES * 1024:
        raise ProblemError("too_large", _("A scenario may have at most %d kB here.") % MOST_KILOBYTES, status=413)
    return request.body


def scenario_body(kind: type[Struct]) -> Body:
    """For a struct that has a `scenario`."""
    # A JSON number with decimals is read as it was written, never through a float.
    decode = msgspec.json.Decoder(kind, float_hook=Decimal).decode

    def read(request: HttpRequest) -> Struct:
        try:
            return decode(_read_bytes(request))
        except (ValueError, RecursionError, ArithmeticError, msgspec.DecodeError):
            why = _("Send one JSON object with a 'scenario', and perhaps a 'step' and 'rules'.")
            raise ProblemError("bad_request", why) from None

    return Body(read, [kind])


PLAYING = scenario_body(Playing)


@contextmanager
def _scenario_of(playing: Playing) -> Iterator[Scenario]:
    """Turns the block's errors into answers."""
    jobs.report(_("Playing the scenario…"))
    try:
        playing.scenario = {key: value for key, value in read_mapping(playing.scenario).items() if key != "expect"}
        scenario = read_bounded(playing.scenario)
        if playing.step is not None and playing.step >= len(scenario.steps):
            raise FieldError(_("is past the last step"), ("step",))
        yield scenario
    except FieldError as fault:
        raise ProblemError("bad_request", fault.sentence, fault.field) from None
    except TooLongError as error:
        raise ProblemError("too_large", str(error), status=413) from None


@router.route("POST", "/scenarios/play", role="anyone", body=PLAYING)
@holding(SANDBOX)
@jobs.heavy()
def play_scenario(request: HttpRequest, body: Playing) -> PlayedScenario:
    """Plays a scenario, and stages one step: by default the last, and with -1 the empty market."""
    with _scenario_of(body) as scenario:
        return staged(scenario.run(budget=budget()), body.step)


def staged(run: Run, step: int | None) -> PlayedScenario:
    step = len(run.steps) - 1 if step is None else step
    last = run.events.with_rulebooks(len(run.events) - len(run.steps[-1].events) if run.steps else 0)
    refusals = (tell_refusal(event, rulebook) for event, rulebook in last if isinstance(event, Rejected))
    return PlayedScenario(
        step=step,
        steps=[describe(played.command) for played in run.steps],
        act=run.act(step),
        open=list(run.classroom.engine.orders),
        refusal=next(refusals, None),
    )


@router.route("POST", "/scenarios/compare", role="anyone", body=PLAYING)
@holding(SANDBOX)
@jobs.heavy()
def compare_scenario(request: HttpRequest, body: Playing) -> ComparedScenario:
    """Plays a scenario under each of `rules`, and stages one step: by default the first that differs."""
    with _scenario_of(body) as scenario:
        try:
            rule_sets = read_list(body.rules[: MOST_RULE_SETS + 1], checked_rules) or _suggested(scenario)
        except FieldError as fault:
            raise fault.under("rules") from None
        if not 2 <= len(rule_sets) <= MOST_RULE_SETS:
            raise FieldError(
                ngettext("Give from 2 to %d rule set.", "Give from 2 to %d rule sets.", MOST_RULE_SETS)
                % MOST_RULE_SETS,
                ("rules",),
            )
        if not scenario.steps:
            raise FieldError(_("There is nothing to compare."), ("steps",))
        comparison, runs = compare(scenario.player(budget(), without_privileges), rule_sets)
        step = next(iter(comparison.differing), comparison.steps - 1) if body.step is None else max(body.step, 0)
        notes = [note_on((one.command for one in scenario.steps), rules, without_privileges) for rules in rule_sets]
        sides = zip(runs, differing_trades(runs, step), notes, strict=True)
        return ComparedScenario(
            comparison=comparison,
            title=wording(scenario)(scenario.title),
            members=scenario.members,
            step=step,
            sides=[ComparedSide(run.act(step), numbers, note) for run, numbers, note in sides],
        )


def _suggested(scenario: Scenario) -> list[RuleSet]:
    own, plainest = next(iter(scenario.venues.values())), RULE_SETS["price-time"]
    return scenario.compare or [own, RULE_SETS["tsx"] if own == plainest else plainest]


@router.route("POST", "/scenarios/markets", role="anyone", body=PLAYING)
@holding(SANDBOX)
@jobs.heavy()
def play_in_every_market(request: HttpRequest, body: Playing) -> EveryMarket:
    """Plays a scenario under every named rule set, and gives who got what in its last step."""
    with _scenario_of(body) as scenario:
        if not scenario.steps:
            raise FieldError(_("There is nothing to compare."), ("steps",))
        markets = in_every_market(scenario.player(budget(), without_features), [one.command for one in scenario.steps])
        return EveryMarket(scenario.members, list(markets))


@router.route("POST", "/scenarios/write", role="anyone", body=PLAYING)
@holding(SANDBOX)
@jobs.heavy()
def write_scenario(request: HttpRequest, body: Playing) -> ScenarioText:
    """A scenario as the text of its file."""
    with _scenario_of(body):
        return ScenarioText(yaml_text(body.scenario))


@router.route("POST", "/scenarios/read", role="anyone", body=Body(_read_bytes, files=SCENARIO_TYPES))
@holding(SANDBOX)
@jobs.heavy()
def read_scenario_file(request: HttpRequest, body: bytes, name: str = "scenario.yaml") -> ScenarioDocument:
    """The body is a scenario file or, by the ending of `name`, an order list. The answer is a scenario as JSON."""
    jobs.report(_("Reading the file…"))
    try:
        return ScenarioDocument(read_for_sandbox(body, name[-80:]))
    except FileError as error:
        raise ProblemError("bad_file", str(error), "file") from None
