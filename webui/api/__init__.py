"""The REST API. It speaks the vocabulary of scenario files."""

from typing import Any

from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent
from django.urls import URLPattern, re_path
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, HttpError, ValidationError
from ninja.operation import Operation

from ..problems import ProblemError
from . import account, errors, lessons, market, markets, orders, people
from .conventions import Renderer, seat_of


class Api(NinjaAPI):
    @property
    def urls(self) -> Any:
        """With an answer in JSON for a path or a method that no route has."""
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
    auth=seat_of,
    renderer=Renderer(),
    docs_url=None,
    openapi_url=None,
    urls_namespace="api",
)
for part in (market, orders, account, markets, people, lessons):
    api.add_router("", part.router)
api.add_router("", "webui.classes.api.router")
api.add_router("", "webui.teaching.api.router")
api.add_router("", "webui.clearing.api.router")
api.add_router("", "webui.recordings.api.router")

for failure in (ProblemError, AuthenticationError, ValidationError, HttpError, RequestDataTooBig, TooManyFieldsSent):
    api.add_exception_handler(failure, errors.answer)
