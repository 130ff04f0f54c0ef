"""An instructor's list of assignments, and the form that makes or changes one."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from ..core.problems import ProblemError
from ..models import Course
from ..routing.course_pages import instructor_page
from ..routing.routes import signed_in
from . import summaries
from .attempts import changing, follow_due_times
from .forms import CONTENT, AssignmentForm, CaseForm, QuestionsForm
from .marks import announce
from .models import Assignment


@instructor_page
def assignments(request: HttpRequest, course: Course) -> HttpResponse:
    enrolled = Q(attempts__student__removed=False)
    counted = course.assignments.annotate(
        started=Count("attempts__student", distinct=True, filter=enrolled),
        handed_in=Count("attempts__student", distinct=True, filter=enrolled & Q(attempts__finished__isnull=False)),
    )
    rows = [(one, summaries.state_of(one), summaries.contents_of(one)) for one in counted.order_by("due", "id")]
    return render(request, "homework/assignments.html", {"rows": rows, "students": course.roster().count()})


@instructor_page
def new(request: HttpRequest, course: Course, *, of_a_case: bool = False) -> HttpResponse:
    form = (CaseForm if of_a_case else QuestionsForm)(request.POST or None, Assignment(), signed_in(request))
    if not form.is_valid():
        return _form_page(request, form)
    values = form.values()
    with transaction.atomic():
        Course.objects.select_for_update().get(pk=course.pk)
        # A second click sends the same form again.
        made = course.assignments.filter(**values).first() or course.assignments.create(**values)
    return _saved(request, made)


@instructor_page
def edit(request: HttpRequest, course: Course, number: int) -> HttpResponse:
    assignment = get_object_or_404(course.assignments, pk=number)
    kind, started = CaseForm if assignment.case else QuestionsForm, has_started(assignment)
    form = kind(request.POST or None, assignment, signed_in(request), started=started)
    if form.is_valid():
        try:
            # The form may have been opened before the first student started.
            if started and "unstarted" in request.POST:
                raise _started_meanwhile()
            return _saved(request, _change(assignment, form.values()))
        except ProblemError as problem:
            form.add_error(None, problem.why)
    return _form_page(request, form)


def has_started(assignment: Assignment) -> bool:
    return assignment.attempts.filter(student__isnull=False).exists()


def _change(assignment: Assignment, values: dict[str, Any]) -> Assignment:
    with changing(assignment) as assignment:
        changed = {name for name, value in values.items() if getattr(assignment, name) != value}
        if changed & {*CONTENT, "published"} and has_started(assignment):
            raise _started_meanwhile()
        if changed & set(CONTENT):
            # Only previews are left, and their questions would no longer fit.
            assignment.attempts.all().delete()
        for name in changed:
            setattr(assignment, name, values[name])
        assignment.save()
        follow_due_times(assignment)
        if changed - {"title", "instructions"}:
            announce(assignment)
    return assignment


def _started_meanwhile() -> ProblemError:
    return ProblemError(
        "started", _("A student has just started, so what is asked stays as it was. Check and save again.")
    )


def _form_page(request: HttpRequest, form: AssignmentForm) -> HttpResponse:
    template = "homework/case_form.html" if isinstance(form, CaseForm) else "homework/questions_form.html"
    return render(request, template, {"form": form}, status=400 if form.errors else 200)


def _saved(request: HttpRequest, assignment: Assignment) -> HttpResponse:
    told = _("Saved. Students can see it.") if assignment.published else _("Saved as a draft, which no student sees.")
    messages.success(request, told)
    return redirect("assignment", assignment.course_id, assignment.pk)
