"""Puts the features' routes together as the REST API, and documents it."""

from typing import Any

from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent
from django.http import HttpRequest
from django.urls import URLPattern, re_path
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, HttpError, ValidationError
from ninja.operation import Operation
from ninja.renderers import BaseRenderer

from exchange_sim.views.plain import encoded

from ..cases import api as cases
from ..clearing import api as clearing
from ..core.problems import ProblemError
from ..courses import api as courses
from ..exercises import api as exercises
from ..gradebook import api as gradebook
from ..joining import api as joining
from ..markets import api as markets
from ..markets import old_rounds
from ..projector import api as projector
from ..recordings import api as recordings
from ..results import api as results
from ..results import experiment
from ..roster import api as roster
from ..routing import errors
from ..surveillance import api as surveillance
from ..teaching.api import lesson_drafts, lessons, polls, rewind, rule_sets, sandbox, unplanned_polls, why
from ..trading.api import account, market, orders

# In the order of the reference page.
FEATURES = (
    *(joining, market, orders, account, markets, old_rounds, cases, roster, lessons, results, experiment, surveillance),
    *(courses, gradebook),
    *(
        exercises,
        sandbox,
        lesson_drafts,
        rule_sets,
        why,
        rewind,
        polls,
        unplanned_polls,
        projector,
        clearing,
        recordings,
    ),
)


class Renderer(BaseRenderer):
    media_type = "application/json"

    def render(self, request: HttpRequest, data: Any, *, response_status: int) -> bytes:
        return encoded(data)


class Api(NinjaAPI):
    @property
    def urls(self) -> Any:
        """Adds answers in JSON for a path or a method that no route has."""
        routes, application, namespace = super().urls
        for route in routes:
            if isinstance(route, URLPattern):
                route.callback = errors.refusing_methods_in_json(route.callback)
        return [*routes, re_path("", errors.unknown_route)], application, namespace

    def get_openapi_operation_id(self, operation: Operation) -> str:
        return operation.view_func.__name__


api = Api(
    title="Exchange Sim",
    version="1",
    description="All that a student or an instructor can do. Prices are decimal text.",
    renderer=Renderer(),
    docs_url=None,
    openapi_url=None,
    urls_namespace="api",
)
for feature in FEATURES:
    api.add_router("", feature.router.ninja)

for failure in (ProblemError, AuthenticationError, ValidationError, HttpError, RequestDataTooBig, TooManyFieldsSent):
    api.add_exception_handler(failure, errors.answer)
