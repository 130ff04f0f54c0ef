"""A database that is locked, full or away gets a plain answer, and not an error page."""

import logging

from django.db import OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

log = logging.getLogger(__name__)


class DatabaseOutage(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, OperationalError):
            return None
        log.error("The database failed: %s", error)
        why = _("The database is not available just now. Nothing was changed; try again.")
        headers = {"Retry-After": "2"}
        if request.path.startswith("/v1/"):
            return JsonResponse({"code": "UNAVAILABLE", "message": why}, status=503, headers=headers)
        if request.path.startswith("/api/"):
            return JsonResponse({"reason": "unavailable", "why": why, "field": ""}, status=503, headers=headers)
        return HttpResponse(why, content_type="text/plain; charset=utf-8", status=503, headers=headers)
