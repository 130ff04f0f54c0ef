"""What the pages of a market share."""

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from exchange_sim.cases import CASES
from exchange_sim.language import translate

from ..access import seats
from ..models import Market, Trader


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
