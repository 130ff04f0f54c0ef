"""What each week of the ready course holds, as `weeks.yaml` gives it."""

from functools import cache
from importlib.resources import files

import msgspec
import yaml
from msgspec import Struct, structs

from exchange_sim.cases import CASES, Case
from exchange_sim.cases.texts import Text
from exchange_sim.engine.rules import RULE_SETS


class Homework(Struct, frozen=True, forbid_unknown_fields=True):
    lessons: tuple[str, ...] = ()
    exercises: dict[str, int] = {}
    solo: str | None = None


class WeekPlan(Struct, frozen=True, forbid_unknown_fields=True):
    """`rules` takes the place of the live case's own rule set."""

    key: str
    title: Text
    aim: Text
    lessons: tuple[str, ...]
    case: str
    homework: Homework
    rules: str | None = None

    @property
    def live_case(self) -> Case:
        case = CASES[self.case]
        return structs.replace(case, venues={self.rules.upper(): RULE_SETS[self.rules]}) if self.rules else case


@cache
def week_plans() -> dict[str, WeekPlan]:
    """By key, in teaching order."""
    text = files(__package__).joinpath("weeks.yaml").read_text("utf-8")
    return {plan.key: plan for plan in msgspec.convert(yaml.safe_load(text), list[WeekPlan])}
