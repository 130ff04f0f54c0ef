"""Times as a course's people read and type them. The course's zone must be the active one."""

import datetime as dt
from typing import Any

from babel.dates import get_timezone_name
from django import forms
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import get_language
from django.utils.translation import gettext as _

YEARS = range(2000, 2200)


def moment(time: dt.datetime) -> str:
    """With the zone's abbreviation, which also tells apart the two hours that repeat in the autumn."""
    local = timezone.localtime(time)
    zone = local.tzname()
    # Canadian French has its own abbreviations for North America's zones, and only offsets for the others.
    if get_language() == "fr" and (french := get_timezone_name(local, "short", locale="fr_CA")).isalpha():
        zone = french
    return f"{date_format(local, 'DATETIME_FORMAT')} {zone}"


class LocalTimeField(forms.DateTimeField):
    widget = forms.DateTimeInput({"type": "datetime-local"}, "%Y-%m-%dT%H:%M")

    def __init__(self, *, later: bool, **options: Any) -> None:
        """An hour repeats when the clocks go back. `later` takes the second, as a due time does."""
        super().__init__(**options)
        self.later = later

    def to_python(self, value: Any) -> dt.datetime | None:
        if value in self.empty_values:
            return None
        try:
            typed = dt.datetime.fromisoformat(str(value).strip())
        except ValueError:
            typed = None
        if typed is None or typed.year not in YEARS:
            raise forms.ValidationError(_("Give a date and a time."))
        if typed.tzinfo:
            return typed.astimezone(dt.UTC)
        time = typed.replace(tzinfo=timezone.get_current_timezone(), fold=int(self.later)).astimezone(dt.UTC)
        if timezone.make_naive(time) != typed:
            raise forms.ValidationError(_("The clocks go forward that night, and skip this time. Choose another."))
        return time
