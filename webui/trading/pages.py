"""The trading screen, for a student and for an instructor."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from ..access import seats
from ..routing.pages import screen, screen_page, taught


@require_safe
def trade(request: HttpRequest, code: str) -> HttpResponse:
    market = seats.find_market(code)
    if market and (seat := seats.student_seat(request.session, market)):
        return screen(request, market, "trading/trade.html", screen_page(market, seat))
    # A real code and a wrong one get the same answer, so that codes cannot be guessed here.
    return redirect("teach" if market and seats.instructs(request.user, market) else "join", code.upper())


@require_safe
@login_required
def teach(request: HttpRequest, code: str) -> HttpResponse:
    market, seat = taught(request, code)
    return screen(request, market, "trading/trade.html", screen_page(market, seat))
