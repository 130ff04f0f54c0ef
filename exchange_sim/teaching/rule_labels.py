"""The names of the rules, switches and rule sets, for the browser, so that a new one needs no change there."""

from typing import Literal

from msgspec import Struct

from ..engine import allocation
from ..engine.rules import RuleSet
from ..language import translate
from .rule_set_names import rule_set_names
from .rule_wording import RULES, SWITCHES


class SwitchField(Struct, omit_defaults=True):
    """A switch as a field of a form."""

    name: str
    label: str
    help: str = ""
    kind: Literal["check", "whole"] | None = None
    choices: list[tuple[str, str]] | None = None


class RuleLabels(Struct):
    badges: dict[str, str]
    switches: list[SwitchField]
    rule_sets: dict[str, str]


def rule_labels() -> RuleLabels:
    switches = []
    for name, words in SWITCHES.items():
        field = SwitchField(name, translate(words.label), translate(words.help))
        if words.choices:
            field.choices = [(value, translate(label)) for value, label in words.choices.items()]
        else:
            field.kind = "check" if isinstance(getattr(RuleSet(), name), bool) else "whole"
        switches.append(field)
    badges = {rule: translate(words.badge) for rule, words in RULES.items()}
    for rule in allocation.extra_steps():
        words_of_step = RULES[rule]
        switches.append(
            SwitchField(f"step:{rule}", translate(words_of_step.badge), translate(words_of_step.caution), "check")
        )
    return RuleLabels(badges, switches, dict(rule_set_names()))
