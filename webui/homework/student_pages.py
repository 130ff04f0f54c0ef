"""A student's pages of an assignment: starting it, answering, handing in and the review."""

import msgspec
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from ..access import rate_limits
from ..core.problems import ProblemError
from ..routing import errors
from . import attempts, summaries
from .assignments import published_in
from .attempts import Taker
from .content import case_from
from .marks import close_overdue, mark_of
from .models import Answer, Attempt
from .practice import cases_for
from .question_pages import answer_or_404, render_question
from .questions import Given
from .taker_pages import address, taker_page
from .times import moment

# Marking plays the book under several other rules.
SAVING_COST = 20


class Saving(msgspec.Struct, forbid_unknown_fields=True):
    given: Given
    final: bool = False


@taker_page
def assignment_page(request: HttpRequest, taker: Taker, number: int) -> HttpResponse:
    visible = taker.course.assignments if taker.previewer else published_in(taker.course)
    assignment, problem = get_object_or_404(visible, pk=number), None
    if request.method == "POST":
        wanted = request.POST.get("attempt", "")
        try:
            started = attempts.start(assignment, taker, int(wanted[:4]) if wanted.isdecimal() else 1)
            return redirect(_way_into(taker, started))
        except ProblemError as error:
            problem = error
    close_overdue(assignment)
    terms, made, now = taker.terms(assignment), list(taker.attempts.filter(assignment=assignment)), timezone.now()
    mark, is_open = mark_of(assignment, made, terms), bool(taker.previewer or made or now >= assignment.opens)
    case = case_from(assignment.case_document, assignment.case) if assignment.case and is_open else None
    context = {
        "assignment": assignment,
        "terms": terms,
        "is_open": is_open,
        "contents": summaries.contents_of(assignment),
        "marking": summaries.marking_of(assignment),
        "case": case,
        "practisable": case and taker.student and case.key in cases_for(taker.course),
        "rows": [summaries.attempt_row(one, mark) for one in made],
        "mark": summaries.percent(mark.fraction) if taker.student else "",
        "left": terms.attempts_left(made),
        "lessons_stand": taker.student and any(one.lessons_shown for one in made),
        "next_number": made[-1].number + 1 if made else 1,
        "continue_at": mark.open_attempt and _way_into(taker, mark.open_attempt),
        "refusal": problem or (taker.student and attempts.why_not_start(assignment, terms, made, now)),
        "refused": problem,
    }
    return render(request, "homework/assignment.html", context, status=problem.status if problem else 200)


def _way_into(taker: Taker, attempt: Attempt) -> str:
    if attempt.finished is None and attempt.assignment.case:
        return address(taker, "market", attempt.solo.pk)
    if attempt.finished is None and (first := attempt.answers.filter(saved=None, final=False).first()):
        return address(taker, "question", attempt.pk, first.number)
    return address(taker, "attempt", attempt.pk)


def _attempt_or_404(taker: Taker, number: int) -> Attempt:
    attempt = get_object_or_404(taker.attempts.select_related("assignment"), pk=number)
    if attempt.finished is None and taker.student and timezone.now() >= attempt.assignment.due:
        close_overdue(attempt.assignment)
        attempt.refresh_from_db(fields=["finished", "timed_out"])
    return attempt


def _begin_review(attempt: Attempt) -> bool:
    """Whether the attempt is in. If so it stays in, even if the instructor is putting its due time off just now."""
    if attempt.finished is None or attempt.reviewed:
        return attempt.reviewed
    with attempts.changing(attempt.assignment):
        return bool(Attempt.objects.filter(pk=attempt.pk, finished__isnull=False).update(reviewed=True))


def _lessons_are_shown(taker: Taker, attempt: Attempt) -> bool:
    return taker.attempts.filter(assignment=attempt.assignment, lessons_shown=True).exists()


@taker_page
def attempt_page(request: HttpRequest, taker: Taker, number: int) -> HttpResponse:
    attempt = _attempt_or_404(taker, number)
    assignment = attempt.assignment
    if request.method == "POST":
        try:
            if "show_lessons" in request.POST:
                attempts.show_lessons(attempt, taker)
            elif not assignment.case:
                attempts.hand_in(attempt)
        except ProblemError as problem:
            messages.error(request, problem.why)
        return redirect(address(taker, "attempt", attempt.pk))
    is_in, shown, terms = _begin_review(attempt), _lessons_are_shown(taker, attempt), taker.terms(assignment)
    answers, made = list(attempt.answers.all()), list(taker.attempts.filter(assignment=assignment))
    rows = []
    for answer in answers:
        marked = is_in and (shown or not answer.lesson)
        reachable = marked if is_in else not attempts.blocker_of(answer, answers)
        rows.append(summaries.answer_row(assignment, answer, marked=marked) | {"reachable": reachable})
    context = summaries.attempt_row(attempt) | {
        "assignment": assignment,
        "terms": terms,
        "answers": rows,
        "unanswered": sum(answer.given is None for answer in answers),
        "marking": summaries.marking_of(assignment),
        "lessons_hidden": is_in and assignment.lessons and not shown,
        "may_try_again": not attempts.why_not_start(assignment, terms, made, timezone.now()),
    }
    return render(request, "homework/attempt.html", context)


@taker_page
def question_page(request: HttpRequest, taker: Taker, number: int, question: int) -> HttpResponse:
    """A POST saves the answer, and says nothing of whether it is right."""
    attempt = _attempt_or_404(taker, number)
    answers = list(attempt.answers.all())
    answer = answer_or_404(answers, question)
    if request.method == "POST":
        return _save(request, taker, answer)
    if _begin_review(attempt):
        shown = _lessons_are_shown(taker, attempt)
        if answer.lesson and not shown:
            return redirect(address(taker, "attempt", attempt.pk))
        return render_question(request, attempt, answer, reviewing=True, with_lessons=shown)
    if blocker := attempts.blocker_of(answer, answers):
        return redirect(address(taker, "question", attempt.pk, blocker.number))
    due = taker.terms(attempt.assignment).due
    left = (due - timezone.now()).total_seconds() if taker.student else None
    return render_question(request, attempt, answer, reviewing=False, due=moment(due), seconds_left=left)


def _save(request: HttpRequest, taker: Taker, answer: Answer) -> HttpResponse:
    try:
        if taker.student:
            rate_limits.spend(taker.student, SAVING_COST)
        saving = msgspec.json.decode(request.body, type=Saving)
        attempts.save_answer(answer, saving.given, final=saving.final)
    except (msgspec.DecodeError, UnicodeDecodeError):
        return errors.answer(request, ProblemError("bad_request", _("This request cannot be read.")))
    except ProblemError as problem:
        return errors.answer(request, problem)
    return HttpResponse(status=204)
