"""The home page, joining, and the trading screen."""

from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from . import demo, seats
from .models import Market
from .problems import ProblemError


@require_http_methods(["GET", "HEAD", "POST"])
def home(request: HttpRequest, code: str = "") -> HttpResponse:
    code = request.POST.get("code", code or (demo.CODE if seats.find_market(demo.CODE) else ""))
    name, problem = request.POST.get("name", ""), None
    if request.method == "POST":
        try:
            trader = seats.join(code, name)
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
        "taught": seats.taught_by(request.user),
    }
    return render(request, "home.html", context, status=problem.status if problem else 200)


@require_safe
def trade(request: HttpRequest, code: str) -> HttpResponse:
    market = market_or_404(code)
    if seats.student_seat(request.session, market):
        return _screen(request, market, instructor=False)
    return redirect("teach" if seats.instructs(request.user, market) else "join", market.code)


@require_safe
@login_required
def teach(request: HttpRequest, code: str) -> HttpResponse:
    market = market_or_404(code)
    if not seats.instructs(request.user, market):
        raise PermissionDenied
    return _screen(request, market, instructor=True)


def market_or_404(code: str) -> Market:
    if (market := seats.find_market(code)) is None:
        raise Http404
    return market


def _screen(request: HttpRequest, market: Market, *, instructor: bool) -> HttpResponse:
    page = {"code": market.code, "name": market.name, "instructor": instructor}
    return render(request, "trade.html", {"market": market, "page": page})
