"""RIT's conventions: the key, parameters in the query string, numbers as numbers, and its shape of error."""

import base64
import math
import re
from collections.abc import Awaitable, Callable
from decimal import Decimal, InvalidOperation
from functools import partial

import msgspec
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import URLPattern, re_path
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt

from exchange_sim.engine.prices import DOLLAR, decimal_text
from exchange_sim.engine.symbols import Symbol

from ..access import rate_limits
from ..access.seats import Seat, seat_by_key
from ..core.problems import ProblemError
from ..live.journal_reader import JournalReader, finish
from ..live.readers import Reader
from ..routing import errors, short_path

LARGEST = 10**15
MOST_ROWS = 10_000
CODES = {"rate_limited": "RATE_LIMIT_EXCEEDED"}

# It takes a `Call` and the numbers in the path, and reaches the market only through the call's reader.
Handler = Callable[..., Awaitable[object]]


class Call:
    """A script's request. Parameters that mean nothing here are passed over, as scripts expect."""

    # Set once a key has opened a seat.
    reader: Reader

    def __init__(self, request: HttpRequest) -> None:
        form = request.POST.dict() if request.content_type == "application/x-www-form-urlencoded" else {}
        query = request.GET.dict() if request.META.get("QUERY_STRING") else {}
        self._given = {name.lower(): str(value).strip() for name, value in (form | query).items()}
        # A script for RIT's server mode often still has the header of the other mode, with a key that opens nothing.
        keys = (request.META.get("HTTP_X_API_KEY", "").strip() or self.text("key"), _basic_password(request))
        self.keys = [key for key in keys if key]
        self.ref: str | None = request.META.get("HTTP_IDEMPOTENCY_KEY")

    @property
    def seat(self) -> Seat:
        return self.reader.seat

    def has(self, name: str) -> bool:
        return name in self._given

    def text(self, name: str) -> str:
        return self._given.get(name, "")

    def choice(self, name: str, choices: tuple[str, ...], default: str = "") -> str:
        if (word := self.text(name).upper() or default) not in choices:
            raise bad_parameter(name, _("must be one of: %(expected)s") % {"expected": ", ".join(choices)})
        return word

    def switch(self, name: str) -> bool:
        return self.choice(name, ("0", "1", "FALSE", "TRUE"), "0") in ("1", "TRUE")

    def number(self, name: str) -> Decimal | None:
        return read_number(self.text(name), name) if self.text(name) else None

    def whole(self, name: str) -> int | None:
        """RIT gives quantities as floats, so scripts send 100.0 back."""
        number = self.number(name)
        if number is not None and number != number.to_integral_value():
            raise bad_parameter(name, _("must be a whole number"))
        return None if number is None else int(number)

    def limit(self, default: int) -> int:
        if (limit := self.whole("limit")) is not None and limit < 1:
            raise bad_parameter("limit", _("must be at least %(ge)s") % {"ge": 1})
        return min(limit or default, MOST_ROWS)


def _basic_password(request: HttpRequest) -> str:
    """A 401 never asks for it: a browser that was asked would go on sending it, with other sites' forms too."""
    scheme, _space, encoded = request.META.get("HTTP_AUTHORIZATION", "").strip().partition(" ")
    try:
        return base64.b64decode(encoded).partition(b":")[2].decode().strip() if scheme.lower() == "basic" else ""
    except ValueError:
        return ""


def read_number(text: str, name: str) -> Decimal:
    try:
        number = Decimal(text)
        if number.is_finite() and number.copy_abs() < LARGEST:
            return number
    except InvalidOperation:
        pass
    raise bad_parameter(name, _("must be a number"))


def bad_parameter(name: str, cause: str) -> ProblemError:
    return ProblemError("bad_request", f"{name}: {cause}", name)


def in_dollars(price: int) -> float:
    return price / DOLLAR


def on_tick(price: Decimal, symbol: Symbol, side: str) -> str:
    """Scripts work prices out in floats and leave the rounding to RIT. This way is never past their limit."""
    exact = int((price * DOLLAR).quantize(Decimal(1)))
    return decimal_text(symbol.round_inward(1 if side == "buy" else -1, exact))


def route(path: str, **handlers: Handler) -> URLPattern:
    """A handler for each method. Each is served by Django and on the short path."""
    pattern = f"v1/{path}/?"
    for method, handler in handlers.items():
        short = short_path.ShortRoute(re.compile(f"/{pattern}"), partial(_read, handler), _failure)
        short_path.routes.setdefault(method, []).append(short)

    @csrf_exempt
    def view(request: HttpRequest, **parts: str) -> HttpResponse:
        try:
            if request.method not in handlers:
                response = _failure(request, errors.wrong_method(", ".join(handlers)))
                response["Allow"] = ", ".join(handlers)
                return response
            call = Call(request)
            call.reader = JournalReader(_seat_of(call))
            if request.method == "GET":
                rate_limits.wait_for_turn(call.seat)
            else:
                rate_limits.spend(call.seat)
            answer = finish(_answer(handlers[request.method], call, parts))
        except (ProblemError, RequestDataTooBig, TooManyFieldsSent) as error:
            return _failure(request, errors.as_problem(error))
        return HttpResponse(answer, content_type="application/json")

    return re_path(f"^{pattern}$", view)


@csrf_exempt
def unknown_route(request: HttpRequest) -> HttpResponse:
    return _failure(request, ProblemError("not_found", _("There is no such route."), status=404))


def _seat_of(call: Call) -> Seat:
    if seat := next(filter(None, map(seat_by_key, call.keys)), None):
        return seat
    why = _("Send a valid key in the X-API-Key header. Make one under 'Your seat' on the trading screen.")
    raise ProblemError("unauthorized", why, status=401)


def _read(handler: Handler, request: HttpRequest, parts: dict[str, str]) -> short_path.Asked | None:
    call = Call(request)

    async def answer(reader: Reader) -> bytes:
        call.reader = reader
        if request.method != "GET":
            rate_limits.spend(call.seat)
        elif (wait := rate_limits.take_turn(call.seat)) > 0:
            await reader.sleep(wait)
        return await _answer(handler, call, parts)

    return short_path.Asked(call.keys, answer) if call.keys else None


async def _answer(handler: Handler, call: Call, parts: dict[str, str]) -> bytes:
    return msgspec.json.encode(await handler(call, *map(int, parts.values())))


def _failure(request: HttpRequest, problem: ProblemError) -> HttpResponse:
    told: dict[str, object] = {"code": CODES.get(problem.reason, problem.reason.upper()), "message": problem.why}
    headers = problem.headers()
    if problem.status == 429:
        told["wait"] = math.ceil(problem.retry_after * 1_000) / 1_000
        # Despite its name, scripts read it as a number of seconds.
        headers["X-Wait-Until"] = str(told["wait"])
    return JsonResponse(told, status=problem.status, headers=headers)
