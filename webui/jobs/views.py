"""Answering a whole request in a job process."""

from collections.abc import Callable, Hashable
from functools import cache, wraps
from io import BytesIO
from typing import Any, TypeVar, cast

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler, WSGIRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from .pool import JobError, run
from .progress import watched_by

View = TypeVar("View", bound=Callable[..., Any])


def heavy(
    *, when: Callable[..., object] | None = None, group: Callable[..., Hashable] | None = None
) -> Callable[[View], View]:
    """Has a job process answer a page or a route. Put it under the decorators that check who is asking.

    The request goes through Django again there, so sessions, messages, uploads and errors work as usual.
    `when` says whether this request is heavy, and `group` gives `run` its `group`. Both get the view's arguments.
    """

    def decorate(view: View) -> View:
        @wraps(view)
        def forwarding(request: HttpRequest, *arguments: object, **named: object) -> object:
            if not settings.JOB_PROCESSES or (when and not when(request, *arguments, **named)):
                return view(request, *arguments, **named)
            its_group = group(request, *arguments, **named) if group else None
            with watched_by(request):
                return run(_answer, _environment(request), _whole_body(request), group=its_group)

        return cast("View", forwarding)

    return decorate


class JobErrorMiddleware(MiddlewareMixin):
    """Tells a page's reader why a job did not finish. The API tells of it as it does of any other problem."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, JobError):
            return None
        return render(request, "jobs/failed.html", {"why": error.why}, status=error.status)


def is_post(request: HttpRequest, *_arguments: object, **_named: object) -> bool:
    """A `when` for a page whose form is the heavy part."""
    return request.method == "POST"


def _environment(request: HttpRequest) -> dict[str, Any]:
    """WSGI carries a path and a query string as Latin-1."""
    plain = {name: value for name, value in request.META.items() if isinstance(value, str | int)}
    address = {name: plain.get(name, "") for name in ("PATH_INFO", "QUERY_STRING")}
    in_latin = {name: str(text).encode().decode("latin-1") for name, text in address.items()}
    return plain | in_latin | {"wsgi.url_scheme": request.scheme}


def _whole_body(request: HttpRequest) -> bytes:
    """The check of a form's token may have read the body already, and Django has no public way to read it again."""
    stream = vars(request)["_stream"]
    if stream.seekable():
        stream.seek(0)
    return cast("bytes", stream.read())


@cache
def _handler() -> WSGIHandler:
    return WSGIHandler()


def _answer(environment: dict[str, Any], body: bytes) -> HttpResponse:
    request = WSGIRequest(environment | {"wsgi.input": BytesIO(body), "CONTENT_LENGTH": str(len(body))})
    response = _handler().get_response(request)
    # A plain copy, since a stream or a template's context cannot be pickled.
    plain = HttpResponse(response.getvalue(), status=response.status_code)
    plain.headers, plain.cookies = response.headers, response.cookies
    response.close()
    return plain
