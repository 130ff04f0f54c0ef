"""The pages on which a market moves into a course, has its seats matched to students, and moves out."""

from collections.abc import Iterable

from django.contrib import messages
from django.db.models import Count, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from .. import jobs
from ..access import seats
from ..core.problems import ProblemError
from ..markets import demo
from ..models import Course, Market, Student, Trader
from ..routing import course_parts
from ..routing.course_pages import instructor_page
from . import matching

# Django reads at most 1,000 fields of a form. The other seats can be matched afterwards.
SEATS_AT_ONCE = 900


@course_parts.overview_sections.add("courses/markets.html", order=10)
def markets(course: Course) -> dict[str, object]:
    guests = Q(traders__instructor=False, traders__removed=False, traders__course_student=None)
    found = course.class_markets().select_related("round").annotate(unmatched=Count("traders", filter=guests))
    return {"course": course, "markets": sorted(found, key=lambda market: market.archived)}


def _movable(request: HttpRequest) -> Iterable[Market]:
    """The demo is for anyone to try."""
    return (
        seats.taught_by(request.user).filter(course=None, round__isnull=False).exclude(code=demo.CODE).order_by("-id")
    )


@instructor_page
def choose_market(request: HttpRequest, course: Course) -> HttpResponse:
    return render(request, "courses/choose_market.html", {"markets": _movable(request)})


@instructor_page
@jobs.heavy(when=jobs.is_post)
def match_seats(request: HttpRequest, course: Course, code: str) -> HttpResponse:
    """For a market of the course, or for one that moves into it when the form is sent."""
    market = next((one for one in (*course.class_markets(), *_movable(request)) if one.code == code), None)
    if market is None:
        raise Http404
    labels = {_label(student): student for student in course.roster()}
    found = matching.proposals(course, market)
    certain = {one.seat: one.student for one in found if one.student and not one.by_name}
    asked = [one for one in found if one.seat not in certain][:SEATS_AT_ONCE]
    typed = {one.seat: _label(one.student) if one.student else "" for one in asked}
    unknown = []
    if request.method == "POST":
        # A seat that was taken after the form was drawn has no field, and is left alone.
        typed = {seat: request.POST[seat.account].strip() for seat in typed if seat.account in request.POST}
        unknown = [seat for seat, text in typed.items() if text and text not in labels]
        if not unknown:
            chosen = certain | {seat: labels[text] for seat, text in typed.items() if text}
            new = [seat for seat, text in typed.items() if not text and "add" in request.POST]
            return _move_in(request, course, market, chosen, new)
    seated = {one.student for one in found}
    context = {
        "market": market,
        "labels": labels,
        "certain": certain,
        "typed": typed,
        "unknown": unknown,
        "seatless": [one for one in labels.values() if one not in seated],
        "matched": market.traders.filter(removed=False).exclude(course_student=None).order_by("name", "id"),
    }
    return render(request, "courses/match_seats.html", context, status=400 if unknown else 200)


def _label(student: Student) -> str:
    return f"{student.name} ({student.student_id or student.email or student.label})"


def _move_in(
    request: HttpRequest, course: Course, market: Market, chosen: dict[Trader, Student], new: list[Trader]
) -> HttpResponse:
    is_new = market.course_id is None
    try:
        matching.move_in(course, market, chosen, new)
    except ProblemError as problem:
        messages.error(request, problem.why)
    else:
        if is_new:
            course_parts.moved_in.send(Course, market=market, past_counts=request.POST.get("past") != "left_out")
        counts = {"matched": len(chosen), "added": len(new), "left": matching.unmatched(market).count()}
        told = _("Seats matched: %(matched)d. Students added: %(added)d. Seats left as guests: %(left)d.")
        messages.success(request, told % counts)
    return redirect("course", course.pk)


@instructor_page
def unmatch_seat(request: HttpRequest, course: Course, code: str) -> HttpResponse:
    market = get_object_or_404(course.class_markets(), code=code)
    for seat in market.traders.filter(removed=False).exclude(course_student=None):
        if seat.account == request.POST.get("account"):
            matching.unlink(seat)
            messages.success(request, _("The seat is a guest's. Say below whose it is."))
    return redirect("course_market", course.pk, market.code)


@instructor_page
def move_out(request: HttpRequest, course: Course, code: str) -> HttpResponse:
    market = get_object_or_404(course.class_markets(), code=code)
    if request.method != "POST":
        return render(request, "courses/move_out.html", {"market": market})
    matching.move_out(course, market)
    messages.success(request, _("The market is out of the course. Its students need the codes below."))
    return redirect("roster", market.code)
