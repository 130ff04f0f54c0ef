"""Puts a route of the API on the short path, where its parameters are read without Ninja."""

import inspect
import re
from collections.abc import Awaitable, Callable, Sequence

from django.http import HttpRequest
from pydantic import TypeAdapter, ValidationError

from exchange_sim.views.plain import encoded

from ..access import rate_limits
from ..live.readers import Reader
from . import errors, short_path


def bearer_key(request: HttpRequest) -> str | None:
    scheme, _space, token = request.META.get("HTTP_AUTHORIZATION", "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else None


def add(
    method: str, path: str, view: Callable[..., Awaitable[object]], parameters: Sequence[inspect.Parameter]
) -> None:
    """Each of the view's parameters after the request is in the path, or has a default."""
    checks = {one.name: TypeAdapter(one.annotation).validate_python for one in parameters[1:]}

    def read(request: HttpRequest, parts: dict[str, str]) -> short_path.Asked | None:
        given = (request.GET.dict() if request.META["QUERY_STRING"] else {}) | parts
        try:
            values = {name: check(given[name]) for name, check in checks.items() if name in given}
        except ValidationError:
            return None

        async def answer(reader: Reader) -> bytes:
            rate_limits.spend(reader.seat)
            vars(request).update(auth=reader.seat, reader=reader)
            return encoded(await view(request, **values))

        return short_path.Asked([key], answer) if (key := bearer_key(request)) else None

    pattern = re.compile("/api" + re.sub(r"\{(\w+)\}", r"(?P<\1>[^/]+)", path))
    short_path.routes.setdefault(method, []).append(short_path.ShortRoute(pattern, read, errors.answer))
