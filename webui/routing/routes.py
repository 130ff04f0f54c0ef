"""The one way to declare a route of the API."""

import inspect
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, Literal, NamedTuple, TypeVar, cast, get_type_hints

import ninja
from django.contrib.auth.models import User
from django.http import HttpRequest
from django.utils.translation import gettext as _
from msgspec import Struct

from ..access import courses, rate_limits
from ..access.seats import Seat, browser_seat, seat_by_key
from ..core.problems import ProblemError
from ..live.journal_reader import JournalReader, finish
from ..live.readers import Reader
from ..models import Course, Market, Round
from . import short_routes
from .bodies import Body, struct_body

View = TypeVar("View", bound=Callable[..., Any])
# A `user` is an instructor who need not have a market yet.
Role = Literal["anyone", "seat", "instructor", "user"]


class SeatedRequest(HttpRequest):
    auth: Seat
    # Only for a view that is a coroutine.
    reader: Reader


class Nothing(Struct, forbid_unknown_fields=True):
    """An empty object."""


class Route(NamedTuple):
    """What the OpenAPI file needs beyond a view's name, docstring and parameters."""

    answer: Any
    body: Body | None
    query: Sequence[type[Struct]]
    repeatable: bool


class Router:
    """A module's routes, under one heading of the API's reference."""

    def __init__(self, tag: str) -> None:
        self.ninja = ninja.Router(tags=[tag])

    def route(
        self,
        method: str,
        path: str,
        *,
        role: Role = "seat",
        body: type[Struct] | Body | None = None,
        cost: int = 0,
        query: Sequence[type[Struct]] = (),
        repeatable: bool = False,
    ) -> Callable[[View], View]:
        """Checks the role, reads the body into the view's parameter `body`, and then charges the cost.

        The view's other parameters come from the path and the query string, and it returns the struct that its
        annotation names. `cost` is taken from the seat's rate limit, beyond the 1 that every request costs.
        `query` describes a query string that the view reads itself. A `repeatable` view honours Idempotency-Key.

        A view that is a coroutine reaches the market only through `request.reader`, and is on the short path too.
        """
        takes = struct_body(body) if isinstance(body, type) else body

        def register(view: View) -> View:
            @wraps(view)
            def checked(request: SeatedRequest, **parameters: object) -> Any:
                if role == "instructor" or (role == "user" and isinstance(request.auth, Seat)):
                    require_instructor(request)
                if takes:
                    parameters["body"] = takes.read(request)
                if cost:
                    rate_limits.spend(request.auth, cost)
                return view(request, **parameters)

            @wraps(view)
            def with_reader(request: SeatedRequest, **parameters: object) -> object:
                request.reader = JournalReader(request.auth)
                return finish(checked(request, **parameters))

            # Ninja would look for `body` in the query string.
            parameters = [one for one in inspect.signature(view).parameters.values() if one.name != "body"]
            route = Route(get_type_hints(view, include_extras=True)["return"], takes, query, repeatable)
            is_short = inspect.iscoroutinefunction(view)
            if is_short:
                short_routes.add(method, path, checked, parameters)
            operation = with_reader if is_short else checked
            vars(operation).update(__signature__=inspect.Signature(parameters), route=route)
            auth = {"anyone": None, "user": user_of}.get(role, seat_of)
            self.ninja.add_api_operation(path, [method], operation, auth=auth)
            return view

        return register


def route_of(view: Callable[..., Any]) -> Route:
    route: Route = vars(view)["route"]
    return route


def seat_of(request: HttpRequest) -> Seat | None:
    """Finds the seat by key or by session. A session needs the X-Market header, which no other site can send."""
    if (token := short_routes.bearer_key(request)) is not None:
        seat = seat_by_key(token)
    elif code := request.headers.get("X-Market"):
        seat = browser_seat(request.session, request.user, code, instructor=request.headers.get("X-As") == "instructor")
    else:
        return None
    if seat:
        rate_limits.spend(seat)
    return seat


def user_of(request: HttpRequest) -> Seat | User | None:
    """A seat, or with neither a key nor a market the signed-in user. No other site can send the X-As header."""
    if "Authorization" in request.headers or "X-Market" in request.headers:
        return seat_of(request)
    if request.headers.get("X-As") != "instructor" or not isinstance(request.user, User):
        return None
    rate_limits.spend(request.user)
    return request.user


def taught_course(request: HttpRequest, course_id: int) -> Course:
    """For a route whose role is `user`. Another instructor's course is answered like one that does not exist."""
    if (course := courses.taught_by(signed_in(request)).filter(pk=course_id).first()) is None:
        raise ProblemError("unknown_course", _("You teach no such course."), "course_id", status=404)
    return course


def signed_in(request: HttpRequest) -> User:
    """The instructor behind a route for a `user`, or behind a page that needs signing in."""
    if isinstance(seat := getattr(request, "auth", None), Seat):
        return User.objects.get(trader=seat.trader_id)
    return cast("User", request.user)


def require_instructor(request: SeatedRequest) -> Seat:
    if not request.auth.viewer.instructor:
        raise ProblemError("forbidden", _("Only an instructor may do this."), status=403)
    return request.auth


def taught(request: SeatedRequest) -> Market:
    return Market.objects.get(pk=require_instructor(request).market_id)


def teacher(request: SeatedRequest) -> User:
    return User.objects.get(trader=require_instructor(request).trader_id)


def round_of(seat: Seat, number: int | None) -> Round:
    """The round with this number, or with None the present one."""
    rounds = Round.objects.filter(market_id=seat.market_id).select_related("market")
    if (found := (rounds.filter(pk=seat.round_id) if number is None else rounds.filter(number=number)).first()) is None:
        raise ProblemError("unknown_round", _("This market has no such round."), "round", status=404)
    return found
