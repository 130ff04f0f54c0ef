"""The clearing page, its report as a file, and the adjustment calculator."""

import csv
from itertools import chain

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from exchange_sim.views.plain import plain

from .. import jobs
from ..access import seats
from ..core.problems import ProblemError
from ..routing.pages import MarketPage, market_or_404, render_page
from .reports import Line, Reports

COLUMNS = [name for name in Line.__struct_fields__ if name != "time"]
TEXT_COLUMNS = ("buyer", "seller")


@require_safe
def clearing(request: HttpRequest, code: str, *, instructor: bool) -> HttpResponse:
    if not seats.browser_seat(request.session, request.user, code, instructor=instructor):
        return _turn_away(request, code.upper(), instructor=instructor)
    market = market_or_404(code)
    page = MarketPage(market.code, market.title, instructor)
    return render_page(request, "clearing/clearing.html", page, market=market)


@require_safe
@jobs.heavy(when=lambda request, code, instructor: instructor and request.user.is_authenticated)
def unsettled_file(request: HttpRequest, code: str, *, instructor: bool) -> HttpResponse:
    if not (seat := seats.browser_seat(request.session, request.user, code, instructor=instructor)):
        return _turn_away(request, code.upper(), instructor=instructor)
    market = market_or_404(code)
    try:
        reports = Reports.of(seat, whole_market=instructor)
    except ProblemError as problem:
        return HttpResponse(problem.why, status=problem.status, content_type="text/plain; charset=utf-8")
    response = HttpResponse("\ufeff", content_type="text/csv; charset=utf-8")
    response["Content-Disposition"] = f'attachment; filename="{market.code}-unsettled-{reports.today}.csv"'
    writer = csv.DictWriter(response, COLUMNS, extrasaction="ignore")
    writer.writeheader()
    for line in chain(reports.off_exchange(), map(reports.line, reports.unsettled_trades())):
        row = plain(line)
        writer.writerow(row | {name: _as_text(row[name] or "") for name in TEXT_COLUMNS})
    return response


@require_safe
def calculator(request: HttpRequest) -> HttpResponse:
    return render(request, "clearing/calculator.html")


def _turn_away(request: HttpRequest, code: str, *, instructor: bool) -> HttpResponse:
    if not instructor:
        return redirect("join", code)
    if request.user.is_authenticated:
        market_or_404(code)
        raise PermissionDenied
    return redirect_to_login(request.get_full_path())


def _as_text(cell: str) -> str:
    """A spreadsheet would run a name that starts like a formula."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) else cell
