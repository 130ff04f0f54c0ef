"""The form that makes a market from a case."""

from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from msgspec import structs

from exchange_sim.cases import Case
from exchange_sim.classroom.experiments.design import SetExperiment
from exchange_sim.engine.prices import DOLLAR, MAX_QUANTITY
from exchange_sim.engine.rules import RULE_SETS, RuleSet
from exchange_sim.files.scalars import as_key
from exchange_sim.teaching.rule_set_names import rule_set_names

from ..core.number_fields import NumberField
from ..models import Course

# The choice of rules for a case that has changed some switches.
AS_IN_CASE = "case"


class NewMarketForm(forms.Form):
    name = forms.CharField(
        label=_("Name"), max_length=80, help_text=_("Students see it. Your course and section will do.")
    )
    course = forms.ModelChoiceField(
        Course.objects.none(),
        label=_("Course"),
        required=False,
        empty_label=_("No course"),
        help_text=_("Its students get their seats at once, and come in with the code that they have."),
    )
    rules = forms.ChoiceField(label=_("Rules"), choices=rule_set_names)
    minutes = NumberField(
        label=_("Minutes in a round"),
        required=False,
        min_value=Decimal("0.1"),
        max_value=10_000,
        help_text=_("Left empty, a round lasts until you end it."),
    )
    cash = NumberField(label=_("Starting cash, in dollars"), min_value=0, max_value=10**12, decimal_places=0)
    shares = NumberField(
        label=_("Starting shares of each symbol"), min_value=-MAX_QUANTITY, max_value=MAX_QUANTITY, decimal_places=0
    )
    bots = forms.BooleanField(label=_("With bots"), required=False, help_text=_("You can add and tune them later."))

    def __init__(self, case: Case, data: Any = None, courses: QuerySet[Course] | None = None) -> None:
        start = case.round
        initial = {"name": str(case.title), "minutes": start.minutes, "cash": start.cash // DOLLAR}
        super().__init__(data, initial=initial | {"shares": start.shares, "bots": True, "rules": _own_rules(case)})
        self.case = case
        if courses and isinstance(field := self.fields["course"], forms.ModelChoiceField):
            field.queryset = courses.order_by("-id")
        else:
            del self.fields["course"]
        if len(case.venues) > 1:
            del self.fields["rules"]
        elif self.initial["rules"] == AS_IN_CASE:
            choices = [(AS_IN_CASE, _("The case's own")), *rule_set_names()]
            self.fields["rules"] = forms.ChoiceField(label=_("Rules"), choices=choices)
        if not case.bots and case.experiment == _without_robots(case):
            del self.fields["bots"]

    def chosen_case(self) -> Case:
        case, chosen = self.case, self.cleaned_data
        # The form shows whole dollars, and a case's cash may have cents.
        cash = case.round.cash if chosen["cash"] == self.initial["cash"] else int(chosen["cash"]) * DOLLAR
        return structs.replace(
            case,
            venues=self._venues(),
            round=structs.replace(case.round, minutes=chosen["minutes"], cash=cash, shares=int(chosen["shares"])),
            bots=case.bots if chosen.get("bots") else (),
            experiment=case.experiment if chosen.get("bots") else _without_robots(case),
        )

    def _venues(self) -> dict[str, RuleSet]:
        """A venue is named after the rules chosen for it, unless the case refers to it by its name."""
        rules = self.cleaned_data.get("rules")
        if rules in (None, self.initial["rules"]):
            return self.case.venues
        name = next(iter(self.case.venues)) if _names_a_venue(self.case.document) else rules.upper()
        return {name: RULE_SETS[rules]}


def _without_robots(case: Case) -> SetExperiment | None:
    return case.experiment.without_robots() if case.experiment else None


def _own_rules(case: Case) -> str:
    fitting = [name for name, rules in RULE_SETS.items() if rules in case.venues.values()]
    return min(fitting, key=lambda name: name.upper() not in case.venues, default=AS_IN_CASE)


def _names_a_venue(part: object) -> bool:
    if isinstance(part, dict):
        return any(as_key(key) in ("venue", "venues") or _names_a_venue(item) for key, item in part.items())
    return isinstance(part, list) and any(map(_names_a_venue, part))
