"""Who trades at one price (Alpha 5.19(2); TSX 4-802(3)). Each module here declares one `STEP`.

An incoming order goes through the steps that its venue's rules switch on, in the order of their `position`.
"""

import pkgutil
from importlib import import_module

from ..incoming import Incoming
from ..rules import RuleSet
from ..vocabulary import Reason, RefusalError, Rule
from .step import Step

_MODULES = [import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__)]
STEPS: list[Step] = sorted((one.STEP for one in _MODULES if hasattr(one, "STEP")), key=lambda step: step.position)


def steps(rules: RuleSet, bypass: bool) -> tuple[Step, ...]:
    """A bypass order meets only what is displayed (Alpha 5.9.8; TSX 4-802(4))."""
    switched_on = (step for step in STEPS if (step.is_on(rules) if step.is_on else step.rule in rules.extra_steps))
    return tuple(step for step in switched_on if step.displayed_only or not bypass)


def extra_steps() -> list[str]:
    """What a rule set's `extra_steps` can name."""
    return [step.rule for step in STEPS if step.is_on is None]


def check_rules(rules: RuleSet) -> None:
    rules.check()
    for name in rules.extra_steps:
        if name not in extra_steps():
            raise RefusalError(Reason.BAD_SETTING, "extra_steps", "extra_step", name=name[:40])


def steps_for(incoming: Incoming) -> tuple[Step, ...]:
    """The book keeps them until its rules change."""
    book, bypass = incoming.book, incoming.order.terms.bypass
    if bypass not in book.steps:
        book.steps[bypass] = steps(book.rules, bypass)
    return book.steps[bypass]


def order_of_rules(rules: RuleSet) -> list[str]:
    """The rules by which an ordinary order can trade at one price, in their order."""
    return [rule for step in steps(rules, bypass=False) for rule in (step.parts(rules) or [step.rule])]


def rule_names() -> list[str]:
    """All that a trade's `rule` can be: the steps, and then the rules that trade in other ways."""
    others = (name for constant, name in vars(Rule).items() if constant.isupper())
    return list(dict.fromkeys([*(step.rule for step in STEPS), *others]))
