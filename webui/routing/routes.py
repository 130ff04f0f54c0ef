"""What all routes share: who is asking, how bodies are read, and how answers are written."""

from collections.abc import Callable, Sequence
from typing import Annotated, Any, NamedTuple, TypeVar

import msgspec
from django.contrib.auth.models import User
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext as _
from msgspec import Struct
from ninja import Field
from ninja.renderers import BaseRenderer

from exchange_sim.files.errors import FieldError
from exchange_sim.files.fields import read_struct
from exchange_sim.views.plain import plain

from ..access import rate_limits
from ..access.seats import Seat, browser_seat, seat_by_key
from ..core.problems import ProblemError
from ..live import gateway
from ..models import Market

S = TypeVar("S", bound=Struct)
M = TypeVar("M", bound=Model)
View = TypeVar("View", bound=Callable[..., Any])

PAGE = 1_000
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
SHEET_TYPES = ("text/csv", XLSX)
SCENARIO_TYPES = ("application/yaml",)

Limit = Annotated[int, Field(ge=1, le=PAGE)]
Cursor = Annotated[int | None, Field(ge=0, lt=2**63)]
Json = dict[str, Any]


class SeatedRequest(HttpRequest):
    auth: Seat


class Renderer(BaseRenderer):
    media_type = "application/json"

    def render(self, request: HttpRequest, data: Any, *, response_status: int) -> bytes:
        return msgspec.json.encode(plain(data) if isinstance(data, Struct) else data)


class Body(NamedTuple):
    """What a route reads: one of some structs, less the fields that the route supplies, or a file of some type."""

    kinds: Sequence[type[Struct]] = ()
    without: Sequence[str] = ()
    files: Sequence[str] = ()


BODIES: dict[Callable[..., Any], Body] = {}


def takes(*kinds: type[Struct], without: Sequence[str] = (), files: Sequence[str] = ()) -> Callable[[View], View]:
    """Names a route's body for the OpenAPI file. Its answer comes from the return annotation."""

    def noted(view: View) -> View:
        BODIES[view] = Body(kinds, without, files)
        return view

    return noted


def read_body(request: HttpRequest, kind: type[S]) -> S:
    try:
        return read_struct(kind, gateway.read_json(request.body))
    except FieldError as fault:
        raise gateway.bad_field(fault) from None


def newest_first(rows: QuerySet[M], before: int | None, limit: int, by: str = "id") -> tuple[list[M], int | None]:
    """A page, and the `before` of the page after it."""
    earlier = rows if before is None else rows.filter(**{f"{by}__lt": before})
    page = list(earlier.order_by(f"-{by}")[: limit + 1])
    return page[:limit], getattr(page[limit - 1], by) if len(page) > limit else None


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
        rate_limits.spend(seat)
    return seat


def require_instructor(request: SeatedRequest) -> Seat:
    if not request.auth.viewer.instructor:
        raise ProblemError("forbidden", _("Only an instructor may do this."), status=403)
    return request.auth


def taught(request: SeatedRequest) -> Market:
    return Market.objects.get(pk=require_instructor(request).market_id)


def teacher(request: SeatedRequest) -> User:
    return User.objects.get(trader=require_instructor(request).trader_id)
