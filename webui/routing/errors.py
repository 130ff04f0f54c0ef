"""Every failure of the API in one shape: `reason`, `why` and `field`."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from ninja.errors import AuthenticationError, ValidationError

from exchange_sim.files.errors import FieldError
from exchange_sim.views.plain import plain

from ..core.problems import ProblemError
from ..live.gateway import bad_field


def answer(request: HttpRequest, error: Any) -> HttpResponse:
    problem = as_problem(error)
    challenge = {"WWW-Authenticate": "Bearer"} if problem.status == 401 else {}
    return JsonResponse(plain(problem.told()), status=problem.status, headers=problem.headers() | challenge)


def as_problem(error: Exception) -> ProblemError:
    match error:
        case ProblemError():
            return error
        case AuthenticationError():
            why = _("Send a valid key as 'Authorization: Bearer KEY'. POST /api/join gives one.")
            return ProblemError("unauthorized", why, status=401)
        case ValidationError():
            field = str(error.errors[0]["loc"][-1])
            return bad_field(FieldError(_cause(error.errors[0]), (field,)))
        case RequestDataTooBig():
            return ProblemError("too_large", _("This request is too large."), status=413)
    return ProblemError("bad_request", _("This request cannot be read."))


@csrf_exempt
def unknown_route(request: HttpRequest) -> HttpResponse:
    why = _("There is no such route. They are listed at /api/docs.")
    return answer(request, ProblemError("not_found", why, status=404))


def refusing_methods_in_json(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def wrapped(request: HttpRequest, **parameters: str) -> HttpResponse:
        response = view(request, **parameters)
        if isinstance(response, HttpResponseNotAllowed):
            allowed = response["Allow"]
            response = answer(request, wrong_method(allowed))
            response["Allow"] = allowed
        return response

    return wrapped


def wrong_method(allowed: str) -> ProblemError:
    return ProblemError("method_not_allowed", _("This route takes only %s.") % allowed, status=405)


def _cause(fault: dict[str, Any]) -> str:
    """The validator's own sentences are in English only."""
    causes = {
        "missing": _("is missing"),
        "int_parsing": _("must be a whole number"),
        "bool_parsing": _("must be true or false"),
        "greater_than_equal": _("must be at least %(ge)s"),
        "less_than_equal": _("must be at most %(le)s"),
        "less_than": _("must be less than %(lt)s"),
        "literal_error": _("must be one of: %(expected)s"),
    }
    facts = {name: str(value).replace("' or '", "', '") for name, value in fault.get("ctx", {}).items()}
    return causes.get(fault["type"], _("is not valid")) % facts
