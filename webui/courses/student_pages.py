"""A student's page, and signing in to it."""

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from ..access import courses, seats
from ..core.problems import ProblemError
from ..models import Student
from ..routing import course_parts
from ..routing.course_pages import student_page


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def home(request: HttpRequest, course_id: int) -> HttpResponseBase:
    """The form is the same for a course that does not exist, and names none."""
    if request.method == "POST":
        return _sign_in(request)
    if courses.signed_in_student(request.session, course_id):
        return _home(request, course_id)
    return render(request, "courses/sign_in.html")


@student_page
def _home(request: HttpRequest, student: Student) -> HttpResponse:
    sections = course_parts.student_sections.render(request, student)
    return render(request, "courses/student_home.html", {"sections": sections})


def _sign_in(request: HttpRequest) -> HttpResponse:
    code = request.POST.get("code", "")
    try:
        student = seats.look_up_student(code, request.META["REMOTE_ADDR"])
    except ProblemError as problem:
        return render(request, "courses/sign_in.html", {"code": code, "problem": problem}, status=problem.status)
    courses.sign_in(request.session, student)
    back = request.GET.get("next", "")
    if back.startswith(f"/c/{student.course_id}/") and url_has_allowed_host_and_scheme(back, None):
        return redirect(back)
    return redirect("student_home", student.course_id)
