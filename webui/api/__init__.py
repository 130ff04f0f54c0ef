"""The REST API. It speaks the vocabulary of scenario files."""

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, ValidationError

from ..problems import ProblemError
from . import market, orders
from .conventions import Renderer, seat_of

api = NinjaAPI(title="Exchange Sim", auth=seat_of, renderer=Renderer(), docs_url=None, urls_namespace="api")
api.add_router("", market.router)
api.add_router("", orders.router)
api.add_router("", "webui.classes.api.router")
api.add_router("", "webui.teaching.api.router")
api.add_router("", "webui.clearing.api.router")


@api.exception_handler(ProblemError)
def problem(request: HttpRequest, error: ProblemError) -> HttpResponse:
    response = api.create_response(request, error.told(), status=error.status)
    if error.retry_after:
        response["Retry-After"] = error.retry_after
    return response


@api.exception_handler(AuthenticationError)
def no_seat(request: HttpRequest, error: AuthenticationError) -> HttpResponse:
    why = _("Send a valid key as 'Authorization: Bearer KEY'. POST /api/join gives one.")
    response = problem(request, ProblemError("unauthorized", why, status=401))
    response["WWW-Authenticate"] = "Bearer"
    return response


@api.exception_handler(ValidationError)
def bad_parameter(request: HttpRequest, error: ValidationError) -> HttpResponse:
    fault = error.errors[0]
    field = str(fault["loc"][-1])
    return problem(request, ProblemError("bad_request", f"{field}: {fault['msg']}", field))
