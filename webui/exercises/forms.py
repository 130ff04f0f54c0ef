import unicodedata
from collections import Counter
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange_sim.exercises import TOPICS
from exchange_sim.language import translate

from ..models import Course

MOST_QUESTIONS = 30
MOST_PAPERS = 1_000
LONGEST_NAME = 100


class ExamForm(forms.Form):
    title = forms.CharField(label=gettext_lazy("Title of the exam"), max_length=100)
    course = forms.ModelChoiceField(
        Course.objects.none(),
        label=gettext_lazy("A course's roster"),
        help_text=gettext_lazy("Each of its students gets a paper, as well as anyone named below."),
        empty_label=gettext_lazy("No course"),
        required=False,
    )
    names = forms.CharField(
        label=gettext_lazy("Students' names"),
        help_text=gettext_lazy("One on each line. Each gets a paper with their name on it."),
        required=False,
        widget=forms.Textarea({"rows": 8}),
    )
    unnamed = forms.IntegerField(
        label=gettext_lazy("Papers without a name"),
        help_text=gettext_lazy("Instead of a list of names, or as spares."),
        required=False,
        min_value=0,
        max_value=MOST_PAPERS,
    )

    def __init__(self, owner: User, data: Any = None, course: str = "") -> None:
        super().__init__(data, initial={"course": course})
        field = self.fields["course"]
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = owner.courses.order_by("-pk")
        if not owner.courses.exists():
            del self.fields["course"]
        for key, topic in TOPICS.items():
            self.fields[key] = forms.IntegerField(
                label=translate(topic.title), required=False, min_value=0, max_value=MOST_QUESTIONS
            )
            self.fields[key].widget.attrs["placeholder"] = "0"

    def topic_fields(self) -> list[forms.BoundField]:
        return [self[key] for key in TOPICS]

    def other_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name not in TOPICS]

    def counts(self) -> dict[str, int]:
        return {key: self.cleaned_data.get(key) or 0 for key in TOPICS}

    def clean_names(self) -> list[str]:
        names = [" ".join(line.split()) for line in self.cleaned_data["names"].splitlines() if line.strip()]
        if any(len(name) > LONGEST_NAME for name in names):
            raise forms.ValidationError(_("A name is too long. Put one name on each line."))
        course = self.cleaned_data.get("course")
        return [*_roster_names(course), *names] if course else names

    def clean(self) -> None:
        if self.errors:
            return
        if not 1 <= sum(self.counts().values()) <= MOST_QUESTIONS:
            self.add_error(None, _("Choose from 1 to %d questions in all.") % MOST_QUESTIONS)
        if not 1 <= len(self.cleaned_data["names"]) + (self.cleaned_data["unnamed"] or 0) <= MOST_PAPERS:
            self.add_error("names", _("Give names or a number of papers, from 1 to %d in all.") % MOST_PAPERS)


def _roster_names(course: Course) -> list[str]:
    """Namesakes are told apart by their ids."""
    students = sorted(course.roster(), key=lambda one: unicodedata.normalize("NFKD", one.name).casefold())
    counts = Counter(one.name for one in students)
    return [
        one.name if counts[one.name] == 1 else f"{one.name} ({one.student_id or one.email or one.label})"
        for one in students
    ]
