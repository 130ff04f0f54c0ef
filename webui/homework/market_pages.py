"""One address for a market that is traded alone: the queue, then the trading screen, and then on to the result."""

from typing import NamedTuple

from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from msgspec.structs import asdict

from exchange_sim.worker.messages import Trouble

from ..access import seats
from ..core.problems import ProblemError, trouble
from ..models import Student
from ..routing.course_pages import student_page
from ..routing.pages import ScreenPage, render_page, screen_page
from . import practice, queue
from .attempts import Taker
from .content import case_from, minutes_of
from .models import Attempt, SoloMarket
from .taker_pages import address, taker_page

State = SoloMarket.State


class SoloPage(ScreenPage):
    back: str
    unmarked: bool


class Wait(NamedTuple):
    """What the queue's page says, which is nothing once the wait is over, and the seconds until it asks again."""

    sentence: str
    seconds: float = 1


def _solo_or_404(taker: Taker, number: int) -> SoloMarket:
    own = SoloMarket.objects.filter(student=taker.student).defer("case_document")
    return get_object_or_404(own.filter(attempt__in=taker.attempts) if taker.previewer else own, pk=number)


def _way_back(taker: Taker, solo: SoloMarket) -> str:
    if solo.attempt_id:
        return address(taker, "attempt", solo.attempt_id)
    return reverse("practice_cases", args=[taker.course.pk])


@taker_page
def market_page(request: HttpRequest, taker: Taker, number: int) -> HttpResponse:
    """A POST ends the market early, or leaves the queue."""
    solo = _solo_or_404(taker, number)
    market, attempt = solo.market, solo.attempt
    if request.method == "POST":
        if not ("leave" in request.POST and _leave_queue(solo)):
            SoloMarket.objects.filter(pk=solo.pk).update(stopping="end" in request.POST or solo.stopping)
            return redirect(request.path)
        messages.info(request, _("You have left the queue."))
        return redirect(address(taker, "assignment", attempt.assignment_id) if attempt else _way_back(taker, solo))
    if solo.state == State.ENDED:
        return redirect("results", market.code) if market and not attempt else redirect(_way_back(taker, solo))
    if (wait := _wait_of(solo)).sentence:
        case = case_from(solo.case_document, solo.case)
        context = {
            "solo": solo,
            "case": case,
            "wait": wait,
            "assignment": attempt and attempt.assignment,
        }
        return render(request, "homework/queue.html", context)
    assert market is not None
    if taker.previewer and not seats.held_in(request.session, market):
        seats.remember(request.session, market.traders.get(instructor=False))
    if (seat := seats.student_seat(request.session, market)) is None:
        messages.error(request, _("Your instructor has closed your seat in this market."))
        return redirect(_way_back(taker, solo))
    page = SoloPage(
        **asdict(screen_page(market, seat)), back=_way_back(taker, solo), unmarked=not (attempt and taker.student)
    )
    return render_page(request, "trading/trade.html", page, market=market)


@transaction.atomic
def _leave_queue(solo: SoloMarket) -> bool:
    """An attempt that has had no market yet is not used up."""
    if not SoloMarket.objects.select_for_update().filter(pk=solo.pk, market=None, state=State.WAITING).exists():
        return False
    Attempt.objects.filter(pk=solo.attempt_id or 0).delete()
    SoloMarket.objects.filter(pk=solo.pk).delete()
    return True


@taker_page
def place(request: HttpRequest, taker: Taker, number: int) -> HttpResponse:
    return JsonResponse(_wait_of(_solo_or_404(taker, number))._asdict())


def _wait_of(solo: SoloMarket) -> Wait:
    """Asking shows that the student is there."""
    market = solo.market
    if solo.state == State.ENDED:
        return Wait("")
    if market and market.round and market.round.problem:
        return Wait(trouble(Trouble(market.round.problem)).why, queue.LONGEST_ASKING_SECONDS)
    if solo.stopping:
        return Wait(_("Your market is closing…"))
    if market and solo.state != State.WAITING:
        return Wait("")
    queue.note_seen(solo, timezone.now())
    number, placed = queue.place_of(solo), SoloMarket.objects.filter(state__in=[State.READY, State.RUNNING]).count()
    if number + placed <= settings.SOLO_MARKETS:
        return Wait(_("Your market is getting ready…"), 1 + number / 2)
    return Wait(_("You are number %d in the queue.") % number, queue.seconds_to_ask(number))


@student_page
def practice_page(request: HttpRequest, student: Student) -> HttpResponse:
    if request.method == "POST":
        try:
            return redirect(
                "homework:market", student.course_id, practice.start(student, request.POST.get("case", "")).pk
            )
        except ProblemError as problem:
            messages.error(request, problem.why)
    own = SoloMarket.objects.filter(student=student, attempt=None).exclude(state=State.ENDED, market=None)
    context = {
        "cases": [(case, minutes_of(case)) for case in practice.cases_for(student.course).values()],
        "recent": [(one, case_from(one.case_document, one.case)) for one in own.order_by("-id")[:5]],
    }
    return render(request, "homework/practice.html", context)
