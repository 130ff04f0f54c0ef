"""Scenario files: a market's set-up, and the commands to send to it."""

import datetime as dt
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

from msgspec import structs

from ..classroom.classroom import Classroom
from ..classroom.commands import AnyCommand
from ..engine import allocation
from ..engine.commands import Instruction, SetRules, Wait
from ..engine.matching_engine import FIRST_DATE, MatchingEngine
from ..engine.phases import Phase
from ..engine.rules import RULE_SETS, RuleSet
from ..engine.sessions import LAST_DATE
from ..engine.symbols import Symbol, check_name
from ..engine.vocabulary import DEALER, MAKER, RefusalError
from ..language import say
from ..teaching.budgets import Budget
from ..teaching.comparison import Player
from ..teaching.plain_orders import Adapter
from ..teaching.questions import Question
from ..teaching.refusals import why_refused
from ..teaching.runs import Run
from . import scalars
from .contracts import CONTRACT_KEYS, read_contracts
from .errors import FieldError, FileError
from .fields import (
    actions_in,
    command_from,
    read_choice,
    read_list,
    read_mapping,
    read_rules,
    read_struct,
    read_text,
    unknown_key,
)
from .text import decode, read_bytes
from .yaml_documents import read_documents

T = TypeVar("T")

FORMAT = 1
MOST_MEGABYTES = 20
ACTIONS = actions_in(AnyCommand)
STEP_MS = 1_000
LATEST_MS = 10 * 24 * 3_600_000
EARLIEST_DATE = dt.date(1000, 1, 1)
LESSON_KEYS = ("summary", "takeaway", "compare", "group")
KEYS = ("format", "title", "rules", "venues", "start", "date", "seed", "symbols", "steps", "expect")
KEYS_IN_ALL = (*KEYS, *LESSON_KEYS, *CONTRACT_KEYS)


@dataclass(frozen=True)
class Step:
    command: AnyCommand
    note: str = ""
    question: Question | None = None


@dataclass(frozen=True)
class Scenario:
    title: str = ""
    venues: dict[str, RuleSet] = field(default_factory=lambda: {"TSX": RULE_SETS["tsx"]})
    symbols: list[Symbol] = field(default_factory=lambda: [Symbol("XYZ")])
    start: Phase = Phase.CONTINUOUS
    date: dt.date = FIRST_DATE
    seed: int = 0
    # Commands that are applied before the first step, and are not shown as steps.
    setup: list[AnyCommand] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    # For a lesson: the text of its card in the gallery, its conclusion, the rule sets to compare, and its heading.
    summary: str = ""
    takeaway: str = ""
    compare: list[RuleSet] = field(default_factory=list)
    group: str = ""

    @property
    def members(self) -> list[str]:
        return sorted({member for step in self.steps if (member := getattr(step.command, "member", None))})

    def classroom(self) -> Classroom:
        """Builds the market as it is before the first step."""
        classroom = Classroom.around(
            MatchingEngine(self.venues, self.symbols, start=self.start, date=self.date, seed=self.seed)
        )
        for command in self.setup:
            classroom.apply(command)
        return classroom

    def under(self, rules: RuleSet) -> "Scenario":
        """Returns the same scenario with these rules on every venue."""
        return replace(self, venues=dict.fromkeys(self.venues, rules))

    def run(self, steps: int | None = None, budget: Budget | None = None) -> Run:
        """Plays the first `steps` steps, or all of them if `steps` is None."""
        return Run(self.classroom(), [step.command for step in self.steps], steps, budget)

    def player(self, budget: Budget | None = None, adapt: Adapter | None = None) -> Player:
        """Returns a function that plays the scenario under given rules. Steps that change the rules become waits.

        `adapt` fits each command to those rules.
        """
        commands = [Wait(at=one.command.at) if isinstance(one.command, SetRules) else one.command for one in self.steps]

        def play(rules: RuleSet, count: int | None) -> Run:
            steps = [Step(adapt(command, rules) if adapt else command) for command in commands]
            return replace(self.under(rules), steps=steps).run(count, budget)

        return play


def load_scenarios(path: Path) -> list[Scenario]:
    return parse_scenarios(decode(read_bytes(path, MOST_MEGABYTES), str(path)), str(path))


def parse_scenarios(text: str, name: str) -> list[Scenario]:
    """Returns a scenario for each YAML document. An error in any of them refuses the whole file."""
    scenarios = []
    for document in read_documents(text, name):
        try:
            scenarios.append(read_scenario(document.value))
        except FieldError as fault:
            raise document.error(fault) from None
    if not scenarios:
        raise FileError(name, say("is empty"))
    return scenarios


def read_scenario(value: object) -> Scenario:
    given = read_mapping(value)
    for key in given:
        if key not in KEYS_IN_ALL:
            raise FieldError(unknown_key(key, KEYS_IN_ALL), (key,))
    if "steps" not in given:
        raise FieldError(say("is missing"), ("steps",))
    if given.get("rules") is not None and given.get("venues") is not None:
        raise FieldError(say("cannot be given together with 'rules'"), ("venues",))

    def read(key: str, reader: Callable[[object], T], default: T) -> T:
        try:
            return default if given.get(key) is None else reader(given[key])
        except FieldError as fault:
            raise fault.under(key) from None

    blank = Scenario()
    if read("format", _whole, FORMAT) != FORMAT:
        raise FieldError(say("must be {known}, the only format that this version reads", known=FORMAT), ("format",))
    start = read("start", lambda phase: read_choice(phase, ("continuous", "pre_open")), "continuous")
    symbols = read("symbols", read_symbol_list, blank.symbols)
    venues = read("venues", read_venues, read("rules", read_one_venue, blank.venues))
    date = read("date", _first_day, blank.date)
    return Scenario(
        title=read("title", read_text, ""),
        venues=venues,
        symbols=symbols,
        setup=[*read_contracts(given, symbols, date)],
        start=Phase(start),
        date=date,
        seed=read("seed", _whole, 0),
        steps=_in_one_spelling(read("steps", _steps, []), symbols, venues),
        summary=read("summary", read_text, ""),
        takeaway=read("takeaway", read_text, ""),
        compare=read("compare", lambda sets: read_list(sets, checked_rules), []),
        group=read("group", read_text, ""),
    )


def _whole(value: object) -> int:
    return scalars.read_whole(read_text(value))


def _first_day(value: object) -> dt.date:
    """Reads the start date. Settlement counts days before and after it, so it must be well inside Python's calendar."""
    if not EARLIEST_DATE <= (date := scalars.read_date(read_text(value))) < LAST_DATE:
        latest = LAST_DATE - dt.timedelta(days=1)
        raise FieldError(say("must be from {least} to {most}", least=str(EARLIEST_DATE), most=str(latest)))
    return date


def _checked(check: Callable[[], object]) -> None:
    """Runs one of the engine's checks, and raises its refusal as a `FieldError`."""
    try:
        check()
    except RefusalError as refusal:
        raise FieldError(why_refused(refusal), (refusal.field,)) from None


def checked_rules(value: object) -> RuleSet:
    rules = read_rules(value)
    _checked(lambda: allocation.check_rules(rules))
    return rules


def read_one_venue(value: object) -> dict[str, RuleSet]:
    """Reads `rules` as a single venue, which is named after its rule set."""
    rules = checked_rules(value)
    base = read_mapping(value).get("base", "price-time") if isinstance(value, Mapping) else value
    return {read_choice(base, RULE_SETS).upper(): rules}


def read_venues(value: object) -> dict[str, RuleSet]:
    if not isinstance(value, Mapping) or not value:
        raise FieldError(say("must name each venue with its rules, as in TSX: tsx"))
    venues = {}
    for name, rules in value.items():
        try:
            venues[name] = checked_rules(rules)
            check_name(name, "venue")
        except FieldError as fault:
            raise fault.under(name) from None
        except RefusalError as refusal:
            raise FieldError(why_refused(refusal), (name,)) from None
    _checked(lambda: MatchingEngine(venues))
    return venues


def read_symbol_list(value: object) -> list[Symbol]:
    listed: set[str] = set()

    def one(entry: object) -> Symbol:
        symbol = read_struct(Symbol, entry)
        _checked(symbol.check)
        if symbol.symbol in listed:
            raise FieldError(say("is given twice"), ("symbol",))
        listed.add(symbol.symbol)
        return symbol

    symbols = read_list(value, one)
    if not symbols:
        raise FieldError(say("needs at least one symbol"))
    return symbols


def _in_one_spelling(steps: list[Step], symbols: list[Symbol], venues: Iterable[str]) -> list[Step]:
    """Unifies the letter case of names. If "a" and "A" were two members, broker priority would change the trades."""
    declared = {
        "symbol": {symbol.symbol for symbol in symbols},
        "venue": set(venues),
        "member": {member for symbol in symbols for member in (symbol.dealer, symbol.maker) if member},
    }
    first = {(key, name.casefold()): name for key, names in declared.items() for name in sorted(names)}
    respelt = list(steps)
    for key, spellings in declared.items():
        names = [getattr(step.command, key, None) for step in steps]
        usual = {name: first.setdefault((key, name.casefold()), name) for name in dict.fromkeys(names) if name}
        changes = {name: spelt for name, spelt in usual.items() if name != spelt and name not in spellings}
        for index, name in enumerate(names if changes else ()):
            if name in changes:
                step = respelt[index]
                respelt[index] = replace(step, command=structs.replace(step.command, **{key: changes[name]}))
    return respelt


def _steps(value: object) -> list[Step]:
    previous: int | None = None

    def one(entry: object) -> Step:
        nonlocal previous
        fields = read_mapping(entry)
        try:
            note = read_text(fields.pop("note") or "") if "note" in fields else ""
        except FieldError as fault:
            raise fault.under("note") from None
        try:
            question = None if (asked := fields.pop("question", None)) is None else read_struct(Question, asked)
        except FieldError as fault:
            raise fault.under("question") from None
        command = command_from(fields, ACTIONS)
        if fields.get("at") is None:
            command = structs.replace(command, at=0 if previous is None else previous + STEP_MS)
        elif not (previous or 0) <= command.at <= LATEST_MS:
            cause = say("must lie between the step before ({least}) and {most}", least=previous or 0, most=LATEST_MS)
            raise FieldError(cause, ("at",))
        if isinstance(command, Instruction) and command.id in ("", DEALER, MAKER):
            raise FieldError(say("cannot be empty, DEALER or MAKER"), ("id",))
        previous = command.at
        return Step(command, note, question)

    return read_list(value, one)
