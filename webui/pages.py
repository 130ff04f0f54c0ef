"""The home page, joining, and the trading screen."""

from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from exchange_sim.cases import CASES
from exchange_sim.language import translate

from . import demo, seats
from .models import Market, Trader
from .problems import ProblemError


@require_http_methods(["GET", "HEAD", "POST"])
def home(request: HttpRequest, code: str = "") -> HttpResponse:
    if request.method != "POST" and any(seat.market.code == code.upper() for seat in seats.seats_in(request.session)):
        # The link or the QR code again, from someone who has a seat already.
        return redirect("trade", code.upper())
    code = request.POST.get("code", code or (demo.CODE if seats.find_market(demo.CODE) else ""))
    name, problem = request.POST.get("name", ""), None
    if request.method == "POST":
        try:
            trader = seats.join(code, name, request.META["REMOTE_ADDR"])
        except ProblemError as error:
            problem = error
        else:
            seats.remember(request.session, trader)
            return redirect("trade", trader.market.code)
    context = {
        "code": code,
        "name": name,
        "problem": problem,
        "seats": seats.seats_in(request.session),
    }
    return render(request, "home.html", context, status=problem.status if problem else 200)


@require_safe
def trade(request: HttpRequest, code: str) -> HttpResponse:
    market = seats.find_market(code)
    if market and (seat := seats.student_seat(request.session, market)):
        return screen(request, market, seat, "trade.html")
    # The same answer for a code that is real and one that is not, so that none can be guessed here.
    return redirect("teach" if market and seats.instructs(request.user, market) else "join", code.upper())


@require_safe
@login_required
def teach(request: HttpRequest, code: str) -> HttpResponse:
    market, seat = taught(request, code)
    return screen(request, market, seat, "trade.html")


def market_or_404(code: str) -> Market:
    if (market := seats.find_market(code)) is None:
        raise Http404
    return market


def taught(request: HttpRequest, code: str) -> tuple[Market, seats.Seat]:
    market = market_or_404(code)
    if (seat := seats.instructor_seat(request.user, market)) is None:
        raise PermissionDenied
    return market, seat


def screen(request: HttpRequest, market: Market, seat: seats.Seat, template: str, **extra: object) -> HttpResponse:
    """A page that opens a socket. An archived market has only its results."""
    if market.archived:
        return redirect("results", market.code)
    case, instructor = CASES.get(market.case), seat.viewer.instructor
    page = {
        "code": market.code,
        "name": market.name,
        "instructor": instructor,
        "brief": [translate(paragraph) for paragraph in case.brief] if case else [],
        "personal_code": None if instructor else Trader.objects.get(pk=seat.trader_id).spelt_code,
        **extra,
    }
    return render(request, template, {"market": market, "page": page})
