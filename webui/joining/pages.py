"""The home page, and joining a market in a browser."""

from contextlib import suppress

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from exchange_sim.files.identities import comparable_name

from ..access import courses, seats
from ..core.problems import ProblemError
from ..history.attendance import arrive
from ..markets import demo
from ..models import Market, Student, Trader


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def home(request: HttpRequest, code: str = "") -> HttpResponse:
    if request.method == "POST":
        try:
            return _join(request, code)
        except ProblemError as problem:
            return _form(request, code, problem)
    if (market := seats.find_market(code)) and seats.held_in(request.session, market):
        # The link or the QR code again, from someone who has a seat already.
        return redirect("trade", code.upper())
    return _form(request, code, None)


def _form(request: HttpRequest, code: str, problem: ProblemError | None) -> HttpResponse:
    # The answer shows whether the link's code is real, so a wrong one counts as a guess.
    with suppress(ProblemError):
        found = seats.look_up(code, request.META["REMOTE_ADDR"]) if code else None
        if isinstance(found, Market) and seats.has_class_list(found):
            return _ask_for_personal_code(request, found, problem)
    context = {
        "code": request.POST.get("code", code or (demo.CODE if seats.find_market(demo.CODE) else "")),
        "name": request.POST.get("name", ""),
        "problem": problem,
        "seats": seats.seats_in(request.session),
        "students": courses.students_in(request.session).order_by("-course"),
        "taught": courses.taught_by(request.user).order_by("-id"),
    }
    return render(request, "joining/home.html", context, status=problem.status if problem else 200)


def _join(request: HttpRequest, linked: str) -> HttpResponse:
    """Asks first if the person would leave a seat that they hold, or join as a guest where there is a class list."""
    address, name = request.META["REMOTE_ADDR"], request.POST.get("name", "")
    found = seats.look_up(request.POST.get("code", ""), address)
    if isinstance(found, Student):
        return _sign_in(request, found, seats.find_market(linked))
    market = found.market if isinstance(found, Trader) else found
    held = seats.held_in(request.session, market)
    if held and "leave" not in request.POST:
        if found == held or (found == market and _may_be(name, held)):
            found = held
        else:
            context = {"market": market, "held": held, "wanted": None if found == market else found}
            return render(request, "joining/second_seat.html", context | {"name": name, "code": request.POST["code"]})
    if isinstance(found, Trader):
        trader = found
    elif "guest" in request.POST or not seats.has_class_list(market):
        trader = seats.seat_guest(market, name, address)
    else:
        return _ask_for_personal_code(request, market, None)
    arrive(trader)
    if trader != held:
        if market.course_id:
            # The seat of a student who is signed in to the course would come before this one.
            courses.sign_out(request.session, market.course_id)
        seats.remember(request.session, trader)
    return redirect("trade", market.code)


def _may_be(typed: str, held: Trader) -> bool:
    """A course's student did not choose how their name is written, so part of it will do."""
    name, seated = comparable_name(typed), comparable_name(held.name)
    return set(name.split()) <= set(seated.split()) if held.course_student_id else name in ("", seated)


def _sign_in(request: HttpRequest, student: Student, linked: Market | None) -> HttpResponse:
    """Goes on to the market whose link the student came by, or else to the student's page."""
    courses.sign_in(request.session, student)
    if linked and (seat := courses.seat_of(student, linked)):
        arrive(seat)
        return redirect("trade", linked.code)
    if linked:
        why = _("The market that you came for is not in this course. It takes a code of its own.")
        messages.error(request, why)
    return redirect("student_home", student.course_id)


def _ask_for_personal_code(request: HttpRequest, market: Market, problem: ProblemError | None) -> HttpResponse:
    as_guest = "guest" in request.POST
    context = {
        "market": market,
        "name": request.POST.get("name", ""),
        "code": request.POST.get("code", "") if problem and not as_guest else "",
        "problem": problem,
        "as_guest": as_guest,
        "leave": "leave" in request.POST,
    }
    return render(request, "joining/personal_code.html", context, status=problem.status if problem else 200)
