"""For an instructor: what waits to be sent and why, and who is matched with whom."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from .. import jobs
from ..core.problems import ProblemError
from ..courses import roster
from ..models import Course, Student
from ..routing import course_parts
from ..routing.course_pages import instructor_page
from . import learners
from .failures import explain
from .matching import Matcher
from .models import CourseLink, Learner, Score

MOST_SHOWN = 50


def _waiting(link: CourseLink) -> QuerySet[Score]:
    return Score.objects.filter(column__link=link).exclude(next_try=None)


def _summary(link: CourseLink) -> dict[str, object]:
    return {
        "link": link,
        "waiting_count": _waiting(link).count(),
        "unmatched_count": link.learners().filter(student=None).count(),
        "roster_failure": explain(link.roster_failure),
    }


@course_parts.way_in_sections.add("lti/overview.html", order=10)
def _overview(course: Course) -> dict[str, object] | None:
    link = CourseLink.objects.filter(course=course).first()
    return _summary(link) | {"students": course.roster().count()} if link else None


@instructor_page
def status(request: HttpRequest, course: Course) -> HttpResponse:
    if (link := CourseLink.objects.filter(course=course).first()) is None:
        return redirect("course", course.pk)
    if request.method == "POST":
        messages.success(request, _act(link, request.POST.get("action", ""), request.POST.get("column", "")))
        return redirect("lti_course", course.pk)
    columns = link.columns.select_related("assignment").annotate(
        accepted=Count("scores", filter=Q(scores__next_try=None, scores__percent__isnull=False)),
        waiting=Count("scores", filter=Q(scores__next_try__isnull=False)),
    )
    waiting = _waiting(link).select_related("learner__student", "column__assignment").order_by("-tries", "pk")
    page = Paginator(waiting, MOST_SHOWN).get_page(request.GET.get("page"))
    context = {
        "columns": columns.order_by("assignment__due", "pk"),
        "sends_course_grade": link.columns.filter(assignment=None).exists(),
        "page": page,
        "waiting": [(score, explain(score.failure)) for score in page],
        "unknown": course.roster().exclude(learners__issuer=link.platform.issuer).count(),
    }
    return render(request, "lti/status.html", _summary(link) | context)


def _act(link: CourseLink, action: str, column: str) -> str:
    """Only marks the work as due. The background does it."""
    stored, now = CourseLink.objects.filter(pk=link.pk), timezone.now()
    if action == "disconnect":
        link.delete()
        return _("The course is disconnected. Its students and their marks stay.")
    if action == "add_everyone":
        stored.update(roster_adds=True)
    if action in ("roster", "add_everyone"):
        stored.update(roster_due=now)
        return _("The roster will be read in a moment.")
    if action == "stop":
        link.columns.filter(pk__in=_ids([column])).delete()
        return _("No more grades go to that column. Those that were sent stay there.")
    if action == "course_grade" and not link.columns.filter(assignment=None).exists():
        link.columns.create()
    scores = Score.objects.filter(column__link=link) if action == "send_all" else _waiting(link)
    scores.update(next_try=now)
    stored.update(grades_due=now)
    return _("The grades will be sent in a moment.")


def _ids(texts: list[str]) -> list[int]:
    return [int(text) for text in texts if text.isdecimal() and len(text) < 16]


@instructor_page
@jobs.heavy(when=lambda _request, course: _is_large(course))
def people(request: HttpRequest, course: Course) -> HttpResponse:
    link = get_object_or_404(CourseLink, course=course)
    if request.method == "POST":
        try:
            messages.success(request, _unmatch(request, link) if "undo" in request.POST else _match(request, link))
        except ProblemError as problem:
            messages.error(request, problem.why)
        return redirect("lti_people", course.pk)
    matcher = Matcher(link)
    free = matcher.free()
    page = Paginator(link.learners().filter(student=None).order_by("name", "pk"), MOST_SHOWN).get_page(
        request.GET.get("page")
    )
    context = {
        "link": link,
        "page": page,
        "unmatched": [(learner, _suggested(matcher, learner)) for learner in page],
        "any_withheld": any(not learner.name for learner in page),
        "free": free,
        "matched": link.learners().exclude(student=None).select_related("student").order_by("student__name"),
    }
    return render(request, "lti/people.html", context)


def _is_large(course: Course) -> bool:
    return roster.is_large(course.pk) or course.learners.filter(student=None).count() > MOST_SHOWN


def _suggested(matcher: Matcher, learner: Learner) -> Student | None:
    return suggestions[0] if len(suggestions := matcher.suggestions(learner)) == 1 else None


def _match(request: HttpRequest, link: CourseLink) -> str:
    students = {str(student.pk): student for student in link.course.roster()}
    answers = {
        learner: request.POST.get(f"learner-{learner.pk}", "") for learner in link.learners().filter(student=None)
    }
    learners.match(link, {one: students.get(key) for one, key in answers.items() if key == "new" or key in students})
    return _("The matches are saved.")


def _unmatch(request: HttpRequest, link: CourseLink) -> str:
    undone = link.learners().filter(pk__in=_ids([request.POST["undo"]]))
    Score.objects.filter(learner__in=undone).delete()
    undone.update(student=None, left=False)
    return _("The match is undone. If the wrong person has come in, give that student a new personal code too.")
