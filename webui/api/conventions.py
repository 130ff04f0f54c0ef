"""What all routes share: who is asking, and how answers are written."""

from typing import Annotated, Any

import msgspec
from django.http import HttpRequest
from django.utils.translation import gettext as _
from ninja import Field
from ninja.renderers import BaseRenderer

from ..live import pacing
from ..problems import ProblemError
from ..seats import Seat, browser_seat, seat_by_key

PAGE = 1_000

Limit = Annotated[int, Field(ge=1, le=PAGE)]
Cursor = Annotated[int | None, Field(ge=0, lt=2**63)]
Json = dict[str, Any]


class SeatedRequest(HttpRequest):
    auth: Seat


class Renderer(BaseRenderer):
    media_type = "application/json"

    def render(self, request: HttpRequest, data: Any, *, response_status: int) -> bytes:
        return msgspec.json.encode(data)


def seat_of(request: HttpRequest) -> Seat | None:
    """A key, or our own pages' session. Those name their market in a header, which no other site can send."""
    scheme, _space, token = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        seat = seat_by_key(token.strip())
    elif code := request.headers.get("X-Market"):
        seat = browser_seat(request.session, request.user, code, instructor=request.headers.get("X-As") == "instructor")
    else:
        return None
    if seat:
        pacing.spend(seat)
    return seat


def require_instructor(request: SeatedRequest) -> Seat:
    if not request.auth.viewer.instructor:
        raise ProblemError("forbidden", _("Only an instructor may do this."), status=403)
    return request.auth
