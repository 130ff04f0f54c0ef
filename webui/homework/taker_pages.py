"""Declares a page that a student and a previewing instructor both use. Its URLs are included once for each."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate

from django.http import HttpRequest, HttpResponseBase
from django.urls import reverse

from ..models import Course, Student
from ..routing.course_pages import Page, instructor_page, student_page
from ..routing.routes import signed_in
from .attempts import Taker

PREVIEW = "preview"


def taker_page(view: Callable[Concatenate[HttpRequest, Taker, ...], HttpResponseBase]) -> Page:
    @student_page
    def for_student(request: HttpRequest, student: Student, /, **parameters: Any) -> HttpResponseBase:
        return view(request, Taker(student.course, student=student), **parameters)

    @instructor_page
    def for_instructor(request: HttpRequest, course: Course, /, **parameters: Any) -> HttpResponseBase:
        return view(request, Taker(course, previewer=signed_in(request)), **parameters)

    @wraps(view)
    def page(request: HttpRequest, **parameters: Any) -> HttpResponseBase:
        is_preview = request.resolver_match and request.resolver_match.namespace == PREVIEW
        return (for_instructor if is_preview else for_student)(request, **parameters)

    return page


def address(taker: Taker, name: str, *numbers: int) -> str:
    return reverse(f"{PREVIEW if taker.previewer else 'homework'}:{name}", args=[taker.course.pk, *numbers])
