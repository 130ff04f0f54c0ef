"""The results page."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from ..access import seats
from ..routing.pages import MarketPage, render_page


class ResultsPage(MarketPage):
    archived: bool


@require_safe
def results(request: HttpRequest, code: str) -> HttpResponse:
    market = seats.find_market(code)
    instructor = market is not None and seats.instructs(request.user, market)
    if market is None or not (instructor or seats.student_seat(request.session, market)):
        return redirect("join", code.upper())
    page = ResultsPage(market.code, market.title, instructor, market.archived)
    return render_page(request, "results/results.html", page, market=market)
