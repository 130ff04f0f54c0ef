"""A student's page, and signing in to it."""

from django.core.cache import cache
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from ..access import courses, seats
from ..core.problems import ProblemError
from ..models import Student
from ..routing import course_parts
from ..routing.course_pages import student_page
from .live import live_in

LIVE_KEPT_SECONDS = 2


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def home(request: HttpRequest, course_id: int) -> HttpResponseBase:
    """The form is the same for a course that does not exist, and names none."""
    if request.method == "POST":
        return _sign_in(request)
    if courses.signed_in_student(request.session, course_id):
        return _home(request, course_id)
    return render(
        request, "courses/sign_in.html", {"taught": courses.taught_by(request.user).filter(pk=course_id).first()}
    )


@student_page
def _home(request: HttpRequest, student: Student) -> HttpResponse:
    context = {
        "sections": course_parts.student_sections.render(request, student),
        "elsewhere": courses.students_in(request.session).exclude(pk=student.pk).order_by("-course"),
    }
    return render(request, "courses/student_home.html", context)


@course_parts.student_sections.add("courses/live_markets.html", order=10)
def live_markets(student: Student) -> dict[str, object]:
    return {"live": live_in(student.course), "course_id": student.course_id}


@student_page
def live(request: HttpRequest, student: Student) -> HttpResponse:
    """Every open page asks for this again and again, so the class shares one answer."""
    cards = cache.get_or_set(
        f"live:{student.course_id}:{get_language()}",
        lambda: render_to_string("courses/live_cards.html", live_markets(student)),
        LIVE_KEPT_SECONDS,
    )
    return HttpResponse(cards)


@course_parts.student_sections.add("courses/all_markets.html", order=40)
def all_markets(student: Student) -> dict[str, object] | None:
    markets = student.course.class_markets().filter(Q(archived=False) | Q(traders__course_student=student)).distinct()
    return {"markets": markets} if markets else None


def _sign_in(request: HttpRequest) -> HttpResponse:
    """A code for another course leads to that course."""
    code = request.POST.get("code", "")
    try:
        student = _look_up(code, request.META["REMOTE_ADDR"])
    except ProblemError as problem:
        return render(request, "courses/sign_in.html", {"code": code, "problem": problem}, status=problem.status)
    courses.sign_in(request.session, student)
    if "shared" in request.POST:
        request.session.set_expiry(0)
    back = request.GET.get("next", "")
    if back.startswith(f"/c/{student.course_id}/") and url_has_allowed_host_and_scheme(back, None):
        return redirect(back)
    return redirect("student_home", student.course_id)


def _look_up(code: str, address: str) -> Student:
    try:
        found = seats.look_up(code, address)
    except ProblemError as problem:
        if problem.status != 404:
            raise
        raise ProblemError("unknown_student", _("No student of a course has this code."), status=404) from None
    if not isinstance(found, Student):
        raise ProblemError("unknown_student", _("This code is for one market. Type your code for the course."))
    return found


@require_POST
def sign_out(request: HttpRequest, course_id: int) -> HttpResponse:
    """Out of every course, since whoever comes next to this computer must find none of them open."""
    for number in {course_id, *(student.course_id for student in courses.students_in(request.session))}:
        seats.forget_course(request.session, number)
    return redirect("student_home", course_id)
