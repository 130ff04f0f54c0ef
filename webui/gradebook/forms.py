"""The forms of the gradebook."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange_sim.engine.prices import DOLLAR
from exchange_sim.files.grade_files import LONGEST_TITLE

from ..core.number_fields import NumberField, WholeNumberField
from .models import LONGEST_NOTE, CaseMarking, CaseRule, Category, Grading, ItemSetting

MOST_POINTS = 10_000
MOST_DOLLARS = 10**9
RULE_FIELDS = ("marking", "last_place_percent", "threshold", "by_team")


class CaseRuleForm(forms.Form):
    """How cases are marked, for the whole course or for one round."""

    marking = forms.ChoiceField(label=_("How a case is marked"), choices=CaseMarking.choices)
    last_place_percent = WholeNumberField(label=_("By rank: the mark of last place (%)"), min_value=0, max_value=100)
    threshold = NumberField(
        label=_("By threshold: the adjusted profit to reach ($)"),
        decimal_places=2,
        min_value=-MOST_DOLLARS,
        max_value=MOST_DOLLARS,
        # A phone's keypad for decimals has no minus sign.
        widget=forms.TextInput(),
    )
    by_team = forms.BooleanField(
        label=_("Mark teams"),
        required=False,
        help_text=_("Everyone who came gets the average result of their member firm."),
    )

    def show_rule(self, rule: CaseRule) -> None:
        self.initial = {name: getattr(rule, name) for name in RULE_FIELDS} | dict(self.initial)
        self.initial["threshold"] = Decimal(rule.threshold) / DOLLAR

    def clean_threshold(self) -> int:
        return int(self.cleaned_data["threshold"] * DOLLAR)


class GradingForm(CaseRuleForm):
    any_answer_counts = forms.BooleanField(
        label=_("In polls, count any answer as right"),
        required=False,
        help_text=_("A skipped question earns nothing either way."),
    )

    def __init__(self, data: Any, grading: Grading) -> None:
        super().__init__(data, initial={"any_answer_counts": grading.any_answer_counts})
        self.show_rule(grading)
        for key, label in Category.choices:
            for name, words, values in (
                ("weight", _("Weight"), grading.weights),
                ("drop", _("Lowest marks dropped"), grading.drops),
            ):
                field = WholeNumberField(min_value=0, max_value=1_000, initial=values.get(key, 0))
                field.widget.attrs["aria-label"] = f"{label}: {words}"
                self.fields[f"{name}_{key}"] = field

    def categories(self) -> list[tuple[object, list[forms.BoundField]]]:
        return [(label, [self[f"weight_{key}"], self[f"drop_{key}"]]) for key, label in Category.choices]

    def visible_fields(self) -> list[forms.BoundField]:
        """The categories' fields are drawn apart, as a table."""
        return [self[name] for name in (*RULE_FIELDS, "any_answer_counts")]

    def clean(self) -> None:
        if all(self.cleaned_data.get(f"weight_{key}") == 0 for key in Category.values):
            raise forms.ValidationError(_("Give at least one category a weight."))

    def values(self) -> dict[str, Any]:
        found = self.cleaned_data
        return {name: found[name] for name in (*RULE_FIELDS, "any_answer_counts")} | {
            "weights": {key: found[f"weight_{key}"] for key in Category.values},
            "drops": {key: found[f"drop_{key}"] for key in Category.values},
        }


class ItemForm(CaseRuleForm):
    left_out = forms.BooleanField(label=_("Leave it out of everyone's grade"), required=False)
    weight = WholeNumberField(
        label=_("Weight within its category"),
        min_value=1,
        max_value=1_000,
        help_text=_("An item of weight 2 counts twice as much as one of weight 1."),
    )
    marking = forms.ChoiceField(
        label=_("How this round is marked"),
        choices=[("", _("Like the course's other cases")), *CaseMarking.choices],
        required=False,
    )
    field_order = ["left_out", "weight"]

    def __init__(self, data: Any, setting: ItemSetting, rule: CaseRule | None) -> None:
        """Only a case has a `rule`."""
        super().__init__(data, initial={name: getattr(setting, name) for name in ("left_out", "weight", "marking")})
        if rule:
            self.show_rule(rule)
        else:
            self.fields = {name: field for name, field in self.fields.items() if name not in RULE_FIELDS}

    def clean(self) -> None:
        if not self.cleaned_data.get("marking") and {*self.changed_data} & {*RULE_FIELDS[1:]}:
            self.add_error("marking", _("Choose a way of marking, for this round to have settings of its own."))


class OverrideForm(forms.Form):
    percent = NumberField(label=_("New mark (%)"), required=False, decimal_places=2, min_value=0, max_value=100)
    excuse = forms.BooleanField(
        label=_("Or excuse the student"),
        required=False,
        help_text=_("The item then counts neither for nor against them."),
    )
    note = forms.CharField(
        label=_("Note on why"),
        max_length=LONGEST_NOTE,
        widget=forms.Textarea(attrs={"rows": 2}),
        help_text=_("The student can read it."),
    )

    def __init__(self, data: Any, *, can_excuse: bool) -> None:
        super().__init__(data)
        if not can_excuse:
            del self.fields["excuse"]
            self.fields["percent"].required = True

    def clean(self) -> None:
        found = self.cleaned_data
        if "percent" in found and (found["percent"] is None) != found.get("excuse", False):
            self.add_error("percent", _("Either give a mark or excuse the student."))


class GradeFileForm(forms.Form):
    file = forms.FileField(
        label=_("The gradebook that you exported"),
        widget=forms.FileInput(attrs={"accept": ".csv,.tsv,.txt,.xls,.xlsx,.ods"}),
        help_text=_("From Canvas, Moodle, Brightspace or Blackboard, as it was downloaded."),
    )
    column = forms.CharField(
        label=_("Title of the column"),
        max_length=LONGEST_TITLE,
        help_text=_("If the file has a column with this title, that one is filled in. If not, it is added."),
    )
    points = NumberField(
        label=_("Points possible"),
        required=False,
        decimal_places=2,
        min_value=1,
        max_value=MOST_POINTS,
        help_text=_("Leave it empty for 100. A column whose points are in the file keeps them."),
    )
