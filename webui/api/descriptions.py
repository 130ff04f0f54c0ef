"""The shapes of the routes that do not declare their own, as most put an answer together from several structs."""

import datetime as dt
from collections.abc import Sequence
from typing import Any, ClassVar, NamedTuple, get_args

from msgspec import Struct

from exchange_sim.clearing.commands import AdjustmentRules, CorporateAction
from exchange_sim.engine.commands import NewOrder
from exchange_sim.language import phrase
from exchange_sim.teaching import calculator, comparison
from exchange_sim.teaching.acts import Act
from exchange_sim.teaching.preview import Preview
from exchange_sim.teaching.timeline import Heatmap
from exchange_sim.teaching.waiting import Waiting
from exchange_sim.views.clearing import Balances, DeliveryView, Fail, SeriesView

from ..clearing.reports import Line
from ..recordings.api import Upload
from ..routing.answers import Problem
from ..routing.routes import SCENARIO_TYPES, Body, Json
from ..teaching.api.polls import Answering, Asking
from ..teaching.api.sandbox import Playing


class Description(NamedTuple):
    answer: Any
    body: Body | None = None
    summary: str = ""
    query: Sequence[type[Struct]] = ()


class LessonOutline(Struct):
    """`scenario` is the lesson's file as JSON, and `stops` the steps worth pausing at."""

    title: str
    takeaway: str
    stops: list[int]
    members: list[str]
    scenario: Json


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


class PlayedScenario(Struct):
    step: int
    steps: list[str]
    act: Act
    open: list[str]
    refusal: Problem | None


class ComparedSide(Struct):
    act: Act
    differing: list[int]


class ComparedScenario(comparison.Comparison, frozen=True, kw_only=True):
    title: str
    members: list[str]
    step: int
    sides: list[ComparedSide]


class ScenarioText(Struct):
    text: str


class ScenarioDocument(Struct):
    scenario: Json


class Stretch(Struct):
    scenario: Json
    text: str
    names: dict[str, str]


class Explanation(Struct):
    why: str
    act: Act


class PastRound(Struct):
    number: int
    finished: bool


class History(Struct):
    round: int
    rounds: list[PastRound]
    symbol: str
    symbols: list[str]
    members: list[str]
    heatmap: Heatmap


class Moment(Struct):
    moment: int
    moments: int
    symbol: str
    act: Act


class Poll(Struct, omit_defaults=True):
    """`choice` is the caller's own answer. The rest comes with the reveal or, for an instructor, at once."""

    id: int
    text: str
    choices: list[str]
    note: str
    members: list[str]
    act: Act
    revealed: bool
    choice: int | None
    lesson: str | None = None
    step: int | None = None
    students: int | None = None
    counts: list[int] | None = None
    right: int | None = None
    explanation: list[str] | None = None
    score: tuple[int, int] | None = None


class CurrentPoll(Struct):
    poll: Poll | None


class Score(Struct):
    name: str
    right: int
    answered: int


class Scores(Struct):
    scores: list[Score]


class ActionNotice(Struct):
    """A corporate action, with the fields of its command. `number` is null once it has taken effect."""

    may_have_fields_of: ClassVar = get_args(CorporateAction)

    action: str
    number: int | None
    what: str


class ActionNotices(Struct):
    actions: list[ActionNotice]


class ClearedSymbol(Struct):
    symbol: str
    settlement_days: int
    status: str


class Series(SeriesView, frozen=True, kw_only=True):
    deliverable: str


class ClearingRecord(Struct):
    date: dt.date
    event: str
    why: str


class Clearing(Struct):
    date: dt.date
    account: str
    names: dict[str, str]
    students: list[str]
    lending: bool
    adjustment_rules: AdjustmentRules
    symbols: list[ClearedSymbol]
    balances: list[Balances]
    deliveries: list[DeliveryView]
    fails: list[Fail]
    defaults: list[str]
    actions: list[ActionNotice]
    series: list[Series]
    records: list[ClearingRecord]


class Confirmations(Struct):
    date: dt.date
    trades: list[Line]
    next: int | None


class Unsettled(Confirmations):
    off_exchange: list[Line]


DESCRIBED = {
    "GET /lessons/{slug}": Description(LessonOutline, summary=phrase("A lesson's outline and its scenario.")),
    "GET /lessons/{slug}/steps/{step}": Description(Slide, summary=phrase("One step of a lesson, fill by fill.")),
    "POST /scenarios/play": Description(PlayedScenario, Body([Playing])),
    "POST /scenarios/compare": Description(ComparedScenario, Body([Playing])),
    "POST /scenarios/write": Description(ScenarioText, Body([Playing])),
    "POST /scenarios/read": Description(ScenarioDocument, Body(files=SCENARIO_TYPES)),
    "GET /trades/{number}/why": Description(Explanation),
    "GET /orders/{order_id}/why": Description(Waiting),
    "POST /preview": Description(Preview, Body([NewOrder], ["action"])),
    "GET /history": Description(History),
    "GET /history/moment": Description(Moment),
    "GET /history/stretch": Description(Stretch),
    "GET /poll": Description(CurrentPoll),
    "POST /poll": Description(CurrentPoll, Body([Asking]), phrase("For instructors: puts a question to the class.")),
    "DELETE /poll": Description(CurrentPoll),
    "POST /poll/answer": Description(CurrentPoll, Body([Answering])),
    "POST /poll/reveal": Description(CurrentPoll, summary=phrase("For instructors: shows the class the answer.")),
    "GET /poll/scores": Description(Scores),
    "GET /clearing": Description(Clearing),
    "GET /corporate-actions": Description(ActionNotices),
    "GET /confirmations": Description(Confirmations),
    "GET /unsettled": Description(Unsettled),
    "POST /recordings": Description(Upload, Body(files=["text/csv"])),
    "GET /adjustments": Description(calculator.Comparison, query=[calculator.Question, *get_args(CorporateAction)]),
}
