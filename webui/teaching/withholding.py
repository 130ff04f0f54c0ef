"""Lets a feature above this one keep a lesson, with its answers, from some readers."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.dispatch import Signal
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from ..core.problems import ProblemError

# Sent with `request` and `slug`. A receiver refuses by raising `ProblemError`.
lesson_requested = Signal()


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
