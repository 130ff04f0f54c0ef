"""An instructor's list of markets, the form for a new one, the console, and the list of rounds."""

import io
from urllib.parse import urlsplit

import segno
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext, gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe
from django_stubs_ext import StrOrPromise

from exchange_sim.cases import CASES, Case
from exchange_sim.cases.case import Group
from exchange_sim.views.plain import Inline

from ..access import courses, seats
from ..cases import storage
from ..cases.pages import case_or_404
from ..core.network import lan_address
from ..core.problems import ProblemError
from ..models import Market
from ..routing.pages import PageData, ScreenPage, screen, screen_page, taught
from . import lifecycle, old_rounds
from .forms import NewMarketForm

LOOPBACK = ("localhost", "127.0.0.1", "::1")
GROUPS: dict[Group, StrOrPromise] = {
    "trading": gettext_lazy("Learning to trade"),
    "structure": gettext_lazy("How markets are built"),
    "experiments": gettext_lazy("Classic experiments"),
    "algorithms": gettext_lazy("For programs, with RIT's tickers"),
    "open": gettext_lazy("With no task"),
}


class ConsolePage(PageData):
    screen: Inline[ScreenPage]
    link: str
    reachable: bool
    joinable: bool


@require_safe
@login_required
def markets(request: HttpRequest) -> HttpResponse:
    own = list(seats.taught_by(request.user).select_related("round", "course").order_by("-created"))
    taught_courses = courses.taught_by(request.user).order_by("-id")
    context = {
        "courses": taught_courses,
        # A course's page asks for a new market with `?course`.
        "for_course": next((one for one in taught_courses if str(one.pk) == request.GET.get("course")), None),
        "markets": [market for market in own if not market.archived],
        "archived": [market for market in own if market.archived],
        "own_cases": [_told(own.case) for own in storage.owned_by(request.user)],
        "groups": [
            (heading, [_told(case) for case in CASES.values() if case.group == group])
            for group, heading in GROUPS.items()
        ],
    }
    return render(request, "markets/markets.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
@login_required
def new_market(request: HttpRequest, case: str) -> HttpResponse:
    found = case_or_404(request, case)
    form = NewMarketForm(found, request.POST if request.method == "POST" else None, courses.taught_by(request.user))
    form.initial["course"] = request.GET.get("course")
    if form.is_valid() and isinstance(request.user, User):
        chosen = form.cleaned_data
        market = lifecycle.create(request.user, chosen["name"], form.chosen_case(), chosen.get("course"))
        return redirect("console", market.code)
    return render(request, "markets/new_market.html", {"form": form, "case": _told(found), "own": case not in CASES})


@require_safe
@login_required
def console(request: HttpRequest, code: str) -> HttpResponse:
    market, seat = taught(request, code)
    link = join_link(request, market)
    reachable = urlsplit(link).hostname not in LOOPBACK
    page = ConsolePage(screen_page(market, seat), link, reachable, market.joinable)
    return screen(request, market, "markets/console.html", page)


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
@login_required
def rounds(request: HttpRequest, code: str) -> HttpResponse:
    """Ticked rounds lead to a question, and only its answer deletes them."""
    market, _seat = taught(request, code)
    everything = market.rounds.order_by("-number")
    if request.method != "POST":
        stored = [old_rounds.described(market, played) for played in everything]
        context = {"market": market, "rounds": stored, "any_deletable": any(one.deletable for one in stored)}
        return render(request, "markets/rounds.html", context | {"bytes": sum(one.bytes for one in stored)})
    chosen = [played for played in everything if str(played.number) in request.POST.getlist("round")]
    try:
        old_rounds.check(market, chosen)
        if not chosen:
            messages.error(request, gettext("Tick the rounds that you want to delete."))
        elif "confirm" in request.POST:
            old_rounds.delete(market, chosen)
            messages.success(request, gettext("Rounds deleted: %d. Their room is freed in a moment.") % len(chosen))
        else:
            stored = [old_rounds.described(market, played) for played in chosen]
            context = {"market": market, "rounds": stored, "consequences": old_rounds.consequences(market, chosen)}
            return render(request, "markets/delete_rounds.html", context)
    except ProblemError as problem:
        messages.error(request, problem.why)
    return redirect("rounds", market.code)


@require_safe
@login_required
def qr_code(request: HttpRequest, code: str) -> HttpResponse:
    market, _ = taught(request, code)
    picture = io.BytesIO()
    segno.make_qr(join_link(request, market), error="m").save(
        picture, kind="svg", light="#fff", border=3, omitsize=True
    )
    return HttpResponse(picture.getvalue(), content_type="image/svg+xml")


def join_link(request: HttpRequest, market: Market) -> str:
    return public_link(request, "join", market.code)


def public_link(request: HttpRequest, url_name: str, *arguments: object) -> str:
    """The instructor's own browser may be on localhost, which is no use to the class."""
    link = urlsplit(request.build_absolute_uri(reverse(url_name, args=arguments)))
    if link.hostname in LOOPBACK and settings.ON_LAN:
        link = link._replace(netloc=f"{lan_address()}:{link.port or 80}")
    return link.geturl()


def _told(case: Case) -> dict[str, object]:
    return {
        "key": case.key,
        "title": str(case.title),
        "summary": str(case.summary),
        "brief": [str(paragraph) for paragraph in case.brief],
        "debrief": [str(paragraph) for paragraph in case.debrief],
        "symbols": [symbol.symbol for symbol in case.symbols],
        "venues": list(case.venues),
    }
