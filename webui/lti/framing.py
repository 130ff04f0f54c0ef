"""The few pages that a learning system may show in a frame. None of them uses a cookie."""

import logging
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from redis import RedisError

from ..core.middleware import POLICY
from ..core.problems import ProblemError
from .models import Platform

log = logging.getLogger(__name__)

View = Callable[..., HttpResponse]


def is_framed(request: HttpRequest) -> bool:
    return request.headers.get("Sec-Fetch-Dest") in ("iframe", "frame")


def frameable(response: HttpResponse, platforms: Iterable[Platform]) -> HttpResponse:
    """Lets these systems frame the page, and lets its forms go to them."""
    if origins := " ".join(sorted({origin for platform in platforms for origin in platform.origins})):
        policy = POLICY.replace("frame-ancestors 'none'", f"frame-ancestors {origins}")
        response["Content-Security-Policy"] = policy.replace("form-action 'self'", f"form-action 'self' {origins}")
        vars(response).update(xframe_options_exempt=True)
    return response


def offer_return(request: HttpRequest, address: str, platforms: Iterable[Platform]) -> None:
    """Has an error page link back to the address, if it is one of these systems' own."""
    if any(platform.owns(address) for platform in platforms):
        vars(request).update(return_url=address)


def explaining(view: View) -> View:
    """Shows a `ProblemError` as a page. It holds only a sentence, so any registered system may frame it."""

    @wraps(view)
    def page(request: HttpRequest, **parameters: Any) -> HttpResponse:
        try:
            return view(request, **parameters)
        except ProblemError as problem:
            why, status = problem.why, problem.status
            # Not the path, which may hold the launch's state.
            log.warning("A launch was refused at %s: %r", view.__name__, why)
        except RedisError:
            why, status = _("The exchange is starting. Try again in a moment."), 503
        return frameable(render(request, "lti/problem.html", {"why": why}, status=status), Platform.objects.all())

    return never_cache(page)
