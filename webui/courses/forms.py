"""The forms of a course."""

from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange_sim.files.identities import comparable_name

from ..core.problems import ProblemError
from ..markets.api import checked_name
from ..models import Course
from ..models.courses import default_time_zone

# The other names of zones are old aliases, or offsets whose sign is reversed.
REGIONS = ("Africa", "America", "Antarctica", "Asia", "Atlantic", "Australia", "Europe", "Indian", "Pacific", "UTC")


@cache
def time_zones() -> list[tuple[str, str]]:
    return [(name, name.replace("_", " ")) for name in sorted(available_timezones()) if name.startswith(REGIONS)]


class CourseForm(forms.ModelForm[Course]):
    time_zone = forms.ChoiceField(
        label=_("Time zone"),
        choices=time_zones,
        initial=default_time_zone,
        help_text=_("Opening and due times are typed and shown in this zone."),
    )

    class Meta:
        model = Course
        fields = ["name", "time_zone"]
        help_texts = {"name": _("Students see it, as in FIN 301, winter term.")}

    def clean_name(self) -> str:
        try:
            return checked_name(self.cleaned_data["name"])
        except ProblemError as problem:
            raise forms.ValidationError(problem.why) from None


class CopyForm(CourseForm):
    with_markets = forms.BooleanField(
        label=_("Copy its markets too"),
        required=False,
        initial=True,
        help_text=_("Each has the same set-up, under a new code."),
    )


class StudentForm(forms.Form):
    """`roster.save` checks the values, as it does for any other caller."""

    name = forms.CharField(label=_("Name"), max_length=60)
    student_id = forms.CharField(label=_("Student ID"), max_length=60, required=False)
    email = forms.CharField(label=_("Email"), max_length=254, required=False)
    team = forms.CharField(
        label=_("Team"), max_length=60, required=False, help_text=_("A team trades as one member firm.")
    )

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        for field in self.fields.values():
            field.widget.attrs["autocomplete"] = "off"
        self.fields["email"].widget.attrs["inputmode"] = "email"
        self.fields["team"].widget.attrs["list"] = "teams"


class ErasureForm(forms.Form):
    """Asks for the name of what is to be erased, so that it cannot be the wrong one."""

    typed = forms.CharField(widget=forms.TextInput({"autocomplete": "off", "spellcheck": "false"}))

    def __init__(self, name: str, data: Any) -> None:
        super().__init__(data)
        self.name = name
        self.fields["typed"].label = _("To confirm, type: %s") % name

    def clean_typed(self) -> None:
        if _plain(self.cleaned_data["typed"]) != _plain(self.name):
            raise forms.ValidationError(_("That is not the name. Nothing was erased."))


def _plain(name: str) -> str:
    """A phone's keyboard curls apostrophes by itself."""
    return comparable_name(name.replace("’", "'"))
