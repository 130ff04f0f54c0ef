"""The ready course's tab: its weeks, the form that dates them, and the buttons that start a class."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from exchange_sim.cases import CASES
from exchange_sim.exercises import TOPICS
from exchange_sim.files.lessons import shipped_lessons
from exchange_sim.language import translate
from exchange_sim.teaching.rule_set_names import rule_set_names

from ...live import class_time
from ...models import Course
from ...routing.course_pages import instructor_page
from ...routing.routes import signed_in
from .. import summaries
from . import scheduling
from .forms import TermForm
from .models import Schedule, Week
from .plans import WeekPlan, week_plans


@instructor_page
def weeks(request: HttpRequest, course: Course) -> HttpResponse:
    dated = Schedule.objects.filter(course=course).first()
    form = TermForm(request.POST if request.method == "POST" else None, course, dated)
    if form.is_valid():
        counts = scheduling.schedule(course, form.term(), publish=form.cleaned_data["publish"])
        messages.success(request, _("The weeks and their homework are dated."))
        if counts["started"]:
            told = ngettext(
                "%d assignment keeps its dates, because a student has started it.",
                "%d assignments keep their dates, because students have started them.",
                counts["started"],
            )
            messages.warning(request, told % counts["started"])
        if counts["past"]:
            told = ngettext(
                "%d assignment is past due, so it is a draft.",
                "%d assignments are past due, so they are drafts.",
                counts["past"],
            )
            messages.warning(request, told % counts["past"])
        return redirect("ready_course", course.pk)
    if dated:
        rows = [dated_row(week) for week in dated.weeks.select_related("market").prefetch_related("assignments")]
    else:
        rows = [_row(number, plan) for number, plan in enumerate(week_plans().values(), 1)]
    context = {"form": form, "dated": dated, "rows": rows}
    return render(request, "ready_course/weeks.html", context, status=400 if form.errors else 200)


@instructor_page
@require_POST
def start(request: HttpRequest, course: Course, number: int) -> HttpResponse:
    """Presents one of the week's lessons to its market or, with no `lesson`, opens that market's console.

    In any other week than its own the instructor is taken to be preparing, and students are told nothing.
    """
    week, lesson = get_object_or_404(scheduling.weeks_of(course), number=number), request.POST.get("lesson")
    if lesson and lesson not in week.plan.lessons:
        raise Http404
    market, in_class = scheduling.market_for(signed_in(request), course, week), week == scheduling.this_week(course)
    if lesson:
        back = f"{reverse('ready_course', args=[course.pk])}#week-{number}"
        query = {"class" if in_class else "rehearse": market.code, "back": back}
        return redirect(f"{reverse('present', args=[lesson])}?{urlencode(query)}")
    if in_class:
        class_time.note_seating(market.round_id or 0)
    return redirect("console", market.code)


@instructor_page
@require_POST
def remove(request: HttpRequest, course: Course) -> HttpResponse:
    scheduling.remove(course)
    messages.success(request, _("The weeks are removed, with the homework that nobody had started."))
    return redirect("ready_course", course.pk)


def dated_row(week: Week) -> dict[str, object]:
    assignments = [(one, summaries.state_of(one), summaries.contents_of(one)) for one in week.assignments.all()]
    return _row(week.number, week.plan) | {"week": week, "assignments": assignments}


def _row(number: int, plan: WeekPlan) -> dict[str, object]:
    def title(lesson: str) -> str:
        return translate(shipped_lessons()[lesson].scenario.title)

    homework = [_("Lesson: %s") % title(lesson) for lesson in plan.homework.lessons]
    if topics := [translate(TOPICS[topic].title) for topic in plan.homework.exercises]:
        homework.append(_("Exercises: %s") % " · ".join(topics))
    if plan.homework.solo:
        homework.append(_("Alone against bots: %s") % CASES[plan.homework.solo].title)
    return {
        "number": number,
        "plan": plan,
        "lessons": [(lesson, title(lesson)) for lesson in plan.lessons],
        "case": CASES[plan.case],
        "rules": dict(rule_set_names()).get(plan.rules or ""),
        "homework": homework,
    }
