"""An instructor's forms: an assignment of questions, one of a case, and a student's extension."""

import datetime as dt
from collections import Counter
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange_sim.cases import Case
from exchange_sim.cases.documents import as_json
from exchange_sim.engine.prices import DOLLAR
from exchange_sim.exercises import TOPICS
from exchange_sim.files.lessons import shipped_lessons
from exchange_sim.language import number, translate

from ..cases.storage import owned_by
from ..core.number_fields import NumberField, WholeNumberField
from ..core.problems import ProblemError
from .content import (
    MOST_MINUTES,
    LessonCopy,
    case_from,
    copy_lessons,
    has_bots,
    least_minutes,
    lesson_titles,
    parsed,
    shipped_cases,
)
from .models import Assignment
from .times import LocalTimeField, moment

MOST_ATTEMPTS = 20
MOST_EXERCISES = 50
MOST_LESSONS = 30
MOST_DOLLARS = 10**9
LONGEST_TITLE = 100
WEEK = dt.timedelta(days=7)
# What students have been asked. These cannot change once one of them has started.
CONTENT = ("lessons", "topics", "case", "case_document", "minutes")


class AssignmentForm(forms.Form):
    """What the two kinds share. With `started`, the content is shown but cannot be changed."""

    title = forms.CharField(
        label=gettext_lazy("Title"),
        max_length=LONGEST_TITLE,
        required=False,
        help_text=gettext_lazy("Left empty, it is named after what is in it."),
    )
    opens = LocalTimeField(label=gettext_lazy("Opening time"), later=False)
    due = LocalTimeField(label=gettext_lazy("Due time"), later=True)
    attempts_allowed = WholeNumberField(label=gettext_lazy("Attempts"), min_value=1, max_value=MOST_ATTEMPTS)
    counts = forms.ChoiceField(label=gettext_lazy("Which counts"), choices=Assignment.Counts)
    instructions = forms.CharField(
        label=gettext_lazy("Instructions, if any"), required=False, max_length=5_000, widget=forms.Textarea({"rows": 3})
    )

    def __init__(self, data: Any, assignment: Assignment, user: User, *, started: bool = False) -> None:
        now = timezone.localtime().replace(second=0, microsecond=0)
        initial = {name: getattr(assignment, name) for name in AssignmentForm.base_fields}
        if assignment.pk is None:
            initial |= {"opens": now, "due": (now + WEEK).replace(hour=23, minute=59)}
        super().__init__(data, initial=initial)
        self.assignment, self.user, self.started = assignment, user, started
        self.publishing = started or bool(data and "publish" in data)
        self.add_content_fields()

    def add_content_fields(self) -> None:
        raise NotImplementedError

    def chosen(self) -> dict[str, Any]:
        """The model's values for this kind, with a `title` to use if none was given."""
        raise NotImplementedError

    def clean(self) -> None:
        opens, due = self.cleaned_data.get("opens"), self.cleaned_data.get("due")
        if opens and due and due <= opens:
            self.add_error("due", _("It must be due after it opens."))
        elif due and due <= timezone.now() and self.publishing and not self.assignment.published:
            self.add_error("due", _("This time has passed, so every student would miss it."))

    def values(self) -> dict[str, Any]:
        """For the model's fields."""
        chosen = {name: value for name, value in self.chosen().items() if not (self.started and name in CONTENT)}
        common = {name: self.cleaned_data[name] for name in AssignmentForm.base_fields}
        title = " ".join((common["title"] or chosen["title"]).split())[:LONGEST_TITLE]
        return chosen | common | {"title": title, "published": self.publishing}


class QuestionsForm(AssignmentForm):
    def add_content_fields(self) -> None:
        shipped = shipped_lessons()
        # A colleague's lesson, or one that has been deleted, stays on offer as the copy that this has.
        own = lesson_titles(self.assignment) | dict(self.user.lessons.order_by("title").values_list("slug", "title"))
        groups = {_("Your lessons"): [(slug, title) for slug, title in own.items() if slug not in shipped]}
        for slug, lesson in shipped.items():
            groups.setdefault(translate(lesson.scenario.group), []).append((slug, translate(lesson.scenario.title)))
        self.fields["lessons"] = forms.MultipleChoiceField(
            choices=[group for group in groups.items() if group[1]],
            required=False,
            widget=forms.CheckboxSelectMultiple,
            initial=list(lesson_titles(self.assignment)),
            disabled=self.started,
        )
        counts = Counter(self.assignment.topics)
        for key, topic in TOPICS.items():
            self.fields[key] = forms.IntegerField(
                label=translate(topic.title),
                required=False,
                min_value=0,
                max_value=MOST_EXERCISES,
                initial=counts[key] or None,
                disabled=self.started,
                widget=forms.NumberInput({"placeholder": "0"}),
            )

    def topic_fields(self) -> list[forms.BoundField]:
        return [self[key] for key in TOPICS]

    def clean_lessons(self) -> list[LessonCopy]:
        kept = {copy["slug"]: copy for copy in self.assignment.lessons}
        if self.started:
            return list(kept.values())
        slugs, copies = list(dict.fromkeys(self.cleaned_data["lessons"])), []
        if len(slugs) > MOST_LESSONS:
            raise forms.ValidationError(_("Choose no more lessons than %d.") % MOST_LESSONS)
        for slug in slugs:
            try:
                copies += copy_lessons([slug])
            except ProblemError as problem:
                if slug not in kept:
                    raise forms.ValidationError(problem.why) from None
                copies.append(kept[slug])
            if not parsed(copies[-1]["text"]).answers:
                raise forms.ValidationError(_("The lesson “%s” has no questions to mark.") % copies[-1]["title"])
        return copies

    def clean(self) -> None:
        if not self.errors:
            chosen = self.chosen()
            if not (chosen["lessons"] or chosen["topics"]):
                self.add_error(None, _("Choose a lesson, or give a number of exercises."))
            if len(chosen["topics"]) > MOST_EXERCISES:
                self.add_error(None, _("Ask for no more exercises than %d in all.") % MOST_EXERCISES)
        super().clean()

    def chosen(self) -> dict[str, Any]:
        lessons = self.cleaned_data["lessons"]
        topics = [key for key in TOPICS for _ in range(self.cleaned_data[key] or 0)]
        titles = [
            *lesson_titles(Assignment(lessons=lessons)).values(),
            *(translate(TOPICS[key].title) for key in topics),
        ]
        return {"lessons": lessons, "topics": topics, "title": " + ".join(list(dict.fromkeys(titles))[:3])}


def _dollars(label: Any) -> NumberField:
    """A plain text field, since a phone's keypad for numbers has no minus sign."""
    limits: dict[str, Any] = {"min_value": -MOST_DOLLARS, "max_value": MOST_DOLLARS, "decimal_places": 2}
    return NumberField(label=label, required=False, widget=forms.TextInput, **limits)


class CaseForm(AssignmentForm):
    minutes = NumberField(
        label=gettext_lazy("Minutes"),
        required=False,
        min_value=Decimal("0.05"),
        max_value=MOST_MINUTES,
        decimal_places=2,
        help_text=gettext_lazy("Left empty, it is as long as the case, or 10 minutes if that has no end."),
    )
    marking = forms.ChoiceField(choices=Assignment.Marking, widget=forms.RadioSelect)
    zero_at = _dollars(gettext_lazy("Score for no marks, in dollars"))
    full_at = _dollars(gettext_lazy("Score for full marks, in dollars"))

    def add_content_fields(self) -> None:
        assignment = self.assignment
        self.cases: dict[str, Case] = {}
        if assignment.case:
            self.cases[assignment.case] = case_from(assignment.case_document, assignment.case)
        if not self.started:
            own = (one.case for one in owned_by(self.user))
            self.cases |= {case.key: case for case in (*filter(has_bots, own), *shipped_cases())}
        self.fields["case"] = forms.ChoiceField(
            choices=[(key, str(case.title)) for key, case in self.cases.items()],
            widget=forms.RadioSelect,
            disabled=self.started,
            error_messages={"required": _("Choose a case.")},
        )
        self.fields["minutes"].disabled = self.started
        self.initial.update(case=assignment.case, marking=assignment.marking)
        self.initial["minutes"] = assignment.minutes and Decimal(f"{assignment.minutes.normalize():f}")
        if assignment.marking != Assignment.Marking.PARTICIPATION:
            self.initial.update({name: Decimal(getattr(assignment, name)) / DOLLAR for name in ("zero_at", "full_at")})

    def case_choices(self) -> list[tuple[Any, Case, Decimal]]:
        cases = self.cases.values()
        return list(zip(self["case"], cases, map(least_minutes, cases), strict=True))

    def clean(self) -> None:
        marking, zero, full = (self.cleaned_data.get(name) for name in ("marking", "zero_at", "full_at"))
        if marking != Assignment.Marking.PARTICIPATION and not self.has_error("full_at"):
            if full is None:
                self.add_error("full_at", _("Give the score that earns full marks."))
            elif marking == Assignment.Marking.SCALE and full <= (zero or 0):
                self.add_error("full_at", _("This must be above the score for no marks."))
        case, minutes = self.cases.get(self.cleaned_data.get("case", "")), self.cleaned_data.get("minutes")
        if case and minutes and not self.started and minutes < (least := least_minutes(case)):
            why = _("Give at least %s min. Any less would cut off this case's last news, tenders or other steps.")
            self.add_error("minutes", why % number(least.normalize()))
        super().clean()

    def chosen(self) -> dict[str, Any]:
        given = self.cleaned_data
        case = self.cases[given["case"]]
        return {
            "title": str(case.title),
            "case": case.key,
            "case_document": as_json(case.document),
            "minutes": given["minutes"],
            "marking": given["marking"],
            "zero_at": int((given["zero_at"] or 0) * DOLLAR),
            "full_at": int((given["full_at"] or 0) * DOLLAR),
        }


class ExtensionForm(forms.Form):
    due = LocalTimeField(label=gettext_lazy("A later due time"), later=True, required=False)
    extra_attempts = WholeNumberField(
        label=gettext_lazy("Extra attempts"), required=False, min_value=0, max_value=MOST_ATTEMPTS
    )

    def __init__(self, data: Any, assignment: Assignment, initial: dict[str, Any] | None) -> None:
        super().__init__(data, initial=initial)
        self.assignment = assignment

    def clean(self) -> None:
        due, now = self.cleaned_data.get("due"), timezone.now()
        is_new = "due" in self.changed_data
        if due and is_new and due <= self.assignment.due:
            self.add_error("due", _("Give a time after the class's, which is %s.") % moment(self.assignment.due))
        elif due and is_new and due <= now:
            self.add_error("due", _("This time has passed."))
        elif not self.errors and self.cleaned_data["extra_attempts"] and max(due or now, self.assignment.due) <= now:
            self.add_error("due", _("The due time has passed, so an extra attempt needs a later one."))
