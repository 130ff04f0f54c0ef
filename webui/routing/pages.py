"""What pages share: their data for the browser, and finding their market."""

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from msgspec import Struct

from exchange_sim.views.plain import plain

from ..access import seats
from ..models import Market, Trader
from ..models.cases import case_of


class PageData(Struct):
    """What a page gives its script as JSON. Every subclass gets a TypeScript type."""


class MarketPage(PageData):
    code: str
    name: str
    instructor: bool


class ScreenPage(MarketPage):
    brief: list[str]
    personal_code: str | None


def market_or_404(code: str) -> Market:
    if (market := seats.find_market(code)) is None:
        raise Http404
    return market


def taught(request: HttpRequest, code: str) -> tuple[Market, seats.Seat]:
    market = market_or_404(code)
    if (seat := seats.instructor_seat(request.user, market)) is None:
        raise PermissionDenied
    return market, seat


def render_page(request: HttpRequest, template: str, page: PageData, **context: object) -> HttpResponse:
    return render(request, template, {"page": plain(page), **context})


def screen_page(market: Market, seat: seats.Seat) -> ScreenPage:
    case, instructor = case_of(market.round_id, market.case), seat.viewer.instructor
    # A course's student has one code for the term, and the seat's own would be a second.
    trader = Trader.objects.get(pk=seat.trader_id)
    return ScreenPage(
        code=market.code,
        name=market.title,
        instructor=instructor,
        brief=[str(paragraph) for paragraph in case.brief] if case else [],
        personal_code=None if instructor or trader.course_student_id else trader.spelt_code,
    )


def screen(request: HttpRequest, market: Market, template: str, page: PageData) -> HttpResponse:
    """A page that opens a socket. An archived market has only its results."""
    if market.archived:
        return redirect("results", market.code)
    return render_page(request, template, page, market=market)
