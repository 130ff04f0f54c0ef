"""The one way to declare a page of a course. Its path has `<int:course_id>`, and times are in the course's zone.

An instructor's page is under `courses/ID/`, and its template extends `courses/instructor.html`.
A student's is under `c/ID/`, and extends `courses/student.html`.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from ..access import courses
from ..models import Course, Student
from . import course_parts

Page = Callable[..., HttpResponseBase]
_reads_or_posts = require_http_methods(["GET", "HEAD", "POST"])


def instructor_page(view: Callable[Concatenate[HttpRequest, Course, ...], HttpResponseBase]) -> Page:
    """Calls `view(request, course, ...)`. A stranger is sent to sign in, and another instructor gets 404."""

    @wraps(view)
    def page(request: HttpRequest, course_id: int, **parameters: Any) -> HttpResponseBase:
        course = get_object_or_404(courses.taught_by(request.user), pk=course_id)
        vars(request).update(course=course, course_tabs=course_parts.tabs_of(course, request.path))
        with timezone.override(course.zone):
            return view(request, course, **parameters)

    return never_cache(_reads_or_posts(login_required(page)))


def student_page(view: Callable[Concatenate[HttpRequest, Student, ...], HttpResponseBase]) -> Page:
    """Calls `view(request, student, ...)`. Anyone else is asked for their code, and then comes back."""

    @wraps(view)
    def page(request: HttpRequest, course_id: int, **parameters: Any) -> HttpResponseBase:
        if (student := courses.signed_in_student(request.session, course_id)) is None:
            back = "" if request.method == "POST" else f"?{urlencode({'next': request.get_full_path()})}"
            return redirect(reverse("student_home", args=[course_id]) + back)
        vars(request).update(course=student.course, student=student)
        with timezone.override(student.course.zone):
            return view(request, student, **parameters)

    return never_cache(_reads_or_posts(page))
