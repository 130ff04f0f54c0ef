"""Lets a feature above this one keep a lesson, with its answers, from some readers."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.dispatch import Signal
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from ..core.problems import ProblemError

# Sent with `request` and `slug`. A receiver refuses by raising `WithheldError`.
lesson_requested = Signal()


class WithheldError(ProblemError):
    """`course_id` is the reader's course in which the lesson can be taken."""

    def __init__(self, reason: str, why: str, course_id: int | None = None) -> None:
        super().__init__(reason, why, status=403)
        self.course_id = course_id


def check_lesson(request: HttpRequest, slug: str) -> None:
    lesson_requested.send(None, request=request, slug=slug)


def unless_withheld(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def page(request: HttpRequest, slug: str, **options: Any) -> HttpResponse:
        try:
            check_lesson(request, slug)
        except ProblemError as problem:
            return render(request, "teaching/withheld.html", {"problem": problem}, status=problem.status)
        return view(request, slug, **options)

    return page
