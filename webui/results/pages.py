"""The results page."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from ..access import seats


@require_safe
def results(request: HttpRequest, code: str) -> HttpResponse:
    market = seats.find_market(code)
    instructor = market is not None and seats.instructs(request.user, market)
    if market is None or not (instructor or seats.student_seat(request.session, market)):
        return redirect("join", code.upper())
    page = {"code": market.code, "name": market.name, "instructor": instructor, "archived": market.archived}
    return render(request, "results/results.html", {"market": market, "page": page})
