"""The home page, and joining a market in a browser."""

from contextlib import suppress

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from exchange_sim.files.identities import comparable_name

from ..access import seats
from ..core.problems import ProblemError
from ..history.attendance import arrive
from ..markets import demo
from ..models import Market, Trader


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def home(request: HttpRequest, code: str = "") -> HttpResponse:
    if request.method == "POST":
        try:
            return _join(request)
        except ProblemError as problem:
            return _form(request, code, problem)
    if any(seat.market.code == code.upper() for seat in seats.seats_in(request.session)):
        # The link or the QR code again, from someone who has a seat already.
        return redirect("trade", code.upper())
    return _form(request, code, None)


def _form(request: HttpRequest, code: str, problem: ProblemError | None) -> HttpResponse:
    # The answer shows whether the link's code is real, so a wrong one counts as a guess.
    with suppress(ProblemError):
        found = seats.look_up(code, request.META["REMOTE_ADDR"]) if code else None
        if isinstance(found, Market) and seats.has_class_list(found):
            return _ask_for_personal_code(request, found, problem)
    context = {
        "code": request.POST.get("code", code or (demo.CODE if seats.find_market(demo.CODE) else "")),
        "name": request.POST.get("name", ""),
        "problem": problem,
        "seats": seats.seats_in(request.session),
    }
    return render(request, "joining/home.html", context, status=problem.status if problem else 200)


def _join(request: HttpRequest) -> HttpResponse:
    """Asks first if the person would leave a seat that they hold, or join as a guest where there is a class list."""
    address, name = request.META["REMOTE_ADDR"], request.POST.get("name", "")
    found = seats.look_up(request.POST.get("code", ""), address)
    market = found.market if isinstance(found, Trader) else found
    held = seats.held_in(request.session, market)
    if held and "leave" not in request.POST:
        if found == held or (found == market and comparable_name(name) in ("", comparable_name(held.name))):
            found = held
        else:
            context = {"market": market, "held": held, "wanted": None if found == market else found}
            return render(request, "joining/second_seat.html", context | {"name": name, "code": request.POST["code"]})
    if isinstance(found, Trader):
        trader = found
    elif "guest" in request.POST or not seats.has_class_list(market):
        trader = seats.seat_guest(market, name, address)
    else:
        return _ask_for_personal_code(request, market, None)
    arrive(trader)
    seats.remember(request.session, trader)
    return redirect("trade", market.code)


def _ask_for_personal_code(request: HttpRequest, market: Market, problem: ProblemError | None) -> HttpResponse:
    as_guest = "guest" in request.POST
    context = {
        "market": market,
        "name": request.POST.get("name", ""),
        "code": request.POST.get("code", "") if problem and not as_guest else "",
        "problem": problem,
        "as_guest": as_guest,
        "leave": "leave" in request.POST,
    }
    return render(request, "joining/personal_code.html", context, status=problem.status if problem else 200)
