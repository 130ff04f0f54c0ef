"""The form that dates the ready course."""

import datetime as dt
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.utils import timezone
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ...courses.forms import time_zones
from ...models import Course
from ..times import YEARS
from .dates import WEEK, Term, monday_of
from .models import Schedule
from .plans import week_plans

BREAKS = ("break_1", "break_2", "break_3", "break_4")
SUNDAY = 6


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and value.year not in YEARS:
            raise forms.ValidationError(self.error_messages["invalid"])


class TermForm(forms.Form):
    first_day = DayField(
        label=gettext_lazy("Day of the first class"),
        help_text=gettext_lazy("Each week's homework opens on this day of the week."),
    )
    due_weekday = forms.TypedChoiceField(label=gettext_lazy("Homework is due on"), choices=WEEKDAYS.items(), coerce=int)
    due_time = forms.TimeField(label=gettext_lazy("Due time"), widget=forms.TimeInput({"type": "time"}, "%H:%M"))
    time_zone = forms.ChoiceField(label=gettext_lazy("Time zone"), choices=time_zones)
    publish = forms.BooleanField(
        label=gettext_lazy("Publish the homework"),
        required=False,
        help_text=gettext_lazy("Students then see what is coming. None of it opens before its week."),
    )

    def __init__(self, data: Any, course: Course, dated: Schedule | None) -> None:
        next_monday = monday_of(timezone.localdate()) + WEEK
        shown = dated or Schedule(first_day=next_monday, due_weekday=SUNDAY, due_time=dt.time(23, 59))
        initial = {name: getattr(shown, name) for name in ("first_day", "due_weekday", "due_time")}
        initial |= dict(zip(BREAKS, shown.breaks, strict=False))
        # Changing the dates should not publish what the instructor has made a draft.
        initial["publish"] = not (dated and course.assignments.filter(published=True).exists())
        super().__init__(data, initial=initial | {"time_zone": course.time_zone})
        for number, name in enumerate(BREAKS, 1):
            self.fields[name] = DayField(label=_("Week off %d") % number, required=False)

    def break_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in BREAKS]

    def clean(self) -> None:
        if self.errors:
            return
        term = self.term()
        *_earlier, (_plan, last_day) = zip(week_plans(), term.class_days(), strict=False)
        first, last = monday_of(term.first_day), monday_of(last_day) + WEEK
        for name in BREAKS:
            if (day := self.cleaned_data[name]) and not first < monday_of(day) <= last:
                self.add_error(name, _("Choose a day after the first week of the course, and before its end."))

    def term(self) -> Term:
        given = self.cleaned_data
        breaks = tuple(sorted({given[name] for name in BREAKS if given[name]}))
        return Term(given["first_day"], given["due_weekday"], given["due_time"], breaks, ZoneInfo(given["time_zone"]))
