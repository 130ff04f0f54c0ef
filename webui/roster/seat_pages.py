"""The pages on which an instructor changes, merges, removes and erases seats."""

import re

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from exchange_sim.files.identities import comparable_name

from .. import jobs
from ..access import seats
from ..core.problems import ProblemError
from ..history.rows import orders_in
from ..models import Market, Trader
from ..routing.pages import taught
from . import class_lists, seat_changes

# Django reads at most 1,000 fields of a form.
GUESTS_AT_ONCE = 900
EDITED = ("member", "name", "student_id", "email")


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
@login_required
def change_seat(request: HttpRequest, code: str, number: int) -> HttpResponse:
    """With `?do`, it asks before a change that cannot be undone."""
    market, _seat = taught(request, code)
    trader = get_object_or_404(market.traders.filter(instructor=False, erased=False, merged_into=None), pk=number)
    given = request.POST if request.method == "POST" else request.GET
    action = "erase" if trader.removed and request.method != "POST" else given.get("do")
    others = list(class_lists.students_of(market).exclude(pk=number))
    into = next((one for one in others if one.account == given.get("into")), None)
    context: dict[str, object] = {"market": market, "student": trader, "do": action, "into": into}
    shown = {"member": trader.member.code, "name": trader.name, "student_id": trader.student_id, "email": trader.email}
    problem = None
    if request.method == "POST":
        try:
            messages.success(request, _carry_out(request, trader, into))
            return redirect("roster", market.code)
        except ProblemError as error:
            problem, shown = error, shown | {name: given[name] for name in EDITED if name in given}
    elif action in ("remove", "erase", "new_code") or (action == "merge" and into):
        return render(request, "roster/confirm.html", context)
    name = comparable_name(trader.name)
    others.sort(key=lambda one: (comparable_name(one.name) != name, one.rostered == trader.rostered))
    context |= {"others": others, "members": market.members.all(), "shown": shown, "problem": problem}
    context["teaches_course"] = class_lists.shows_course_codes(request.user, market)
    return render(request, "roster/seat.html", context, status=problem.status if problem else 200)


def _carry_out(request: HttpRequest, trader: Trader, into: Trader | None) -> str:
    action = request.POST.get("do")
    if action in ("erase", "remove", "new_code"):
        seat_changes.require_no_course(trader)
    if action == "erase":
        seat_changes.erase([trader])
        return _("The student's personal data was erased.")
    if action == "remove":
        seat_changes.remove([trader])
        return _("%s was removed.") % trader.name
    if trader.removed or (action == "merge" and into is None):
        raise ProblemError("unknown_student", _("This market has no such student."), "into", status=404)
    if action == "new_code":
        seat_changes.renew_code(trader)
        return _("%s has a new code. The old one, and its keys, no longer work.") % trader.name
    if action == "merge" and into:
        return _("%s has one seat, with the results of both.") % seat_changes.merge(trader, into).name
    seat_changes.edit(trader, **{name: request.POST.get(name) for name in EDITED})
    return _("The seat of %s was saved.") % trader.name


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
@login_required
@jobs.heavy(when=lambda _request, code: class_lists.is_large(code))
def guests(request: HttpRequest, code: str) -> HttpResponse:
    """Removes many seats at once, and sets how many one address may take."""
    market, _seat = taught(request, code)
    everyone = class_lists.students_of(market).filter(rostered=False).order_by("-id")
    if request.method == "POST":
        if (most := request.POST.get("seats_per_address")) is not None:
            _limit(request, market, most)
            return redirect("guests", market.code)
        ticked = set(request.POST.getlist("account"))
        chosen = [guest for guest in everyone if guest.account in ticked]
        seat_changes.remove(chosen)
        messages.success(request, _("Guests removed: %d.") % len(chosen))
        return redirect("roster", market.code)
    ordered = {account for played in market.rounds.all() for account in orders_in(played.pk).distinct("account")}
    merged = market.traders.exclude(merged_into=None).select_related("merged_into")
    ordered |= {one.merged_into.account for one in merged if one.merged_into and one.account in ordered}
    context = {
        "market": market,
        "guests": everyone[:GUESTS_AT_ONCE],
        "more": max(everyone.count() - GUESTS_AT_ONCE, 0),
        "ordered": ordered,
        "tick_idle": "idle" in request.GET,
    }
    return render(request, "roster/guests.html", context)


def _limit(request: HttpRequest, market: Market, most: str) -> None:
    try:
        seats.limit_addresses(market, int(most) if re.fullmatch(r"[0-9]{1,9}", most) else 0)
        messages.success(request, _("The limit was saved."))
    except ProblemError as problem:
        messages.error(request, problem.why)


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
@login_required
@jobs.heavy(when=jobs.is_post)
def erase_everyone(request: HttpRequest, code: str) -> HttpResponse:
    market, _seat = taught(request, code)
    if market.course_id:
        messages.error(request, _("This market is in a course. Erase the course, or take the market out of it first."))
        return redirect("roster", market.code)
    if request.method != "POST" or request.POST.get("do") != "erase_everyone":
        return render(request, "roster/confirm.html", {"market": market, "do": "erase_everyone"})
    seat_changes.erase(list(market.traders.filter(instructor=False, erased=False, merged_into=None)))
    messages.success(request, _("Every student's personal data was erased."))
    return redirect("roster", market.code)
