"""The project's own middleware."""

import logging
from collections.abc import Callable

from django.db import OperationalError
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from exchange_sim.views.plain import plain
from exchange_sim.views.problems import Problem

log = logging.getLogger(__name__)

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)

View = Callable[[HttpRequest], HttpResponseBase]


def content_security_policy(get_response: View) -> View:
    """Lets a page load and run only the files that this server sends."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return middleware


class DatabaseErrorMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return database_failure(request, error) if isinstance(error, OperationalError) else None


def database_failure(request: HttpRequest, error: OperationalError) -> HttpResponse:
    """Answers 503 with a plain sentence when the database is locked, full or unreachable."""
    log.error("The database failed: %s", error)
    why = _("The database is not available just now. Nothing was changed; try again.")
    headers = {"Retry-After": "2"}
    if request.path.startswith("/v1/"):
        return JsonResponse({"code": "UNAVAILABLE", "message": why}, status=503, headers=headers)
    if request.path.startswith("/api/"):
        return JsonResponse(plain(Problem("unavailable", why, "")), status=503, headers=headers)
    return HttpResponse(why, content_type="text/plain; charset=utf-8", status=503, headers=headers)
