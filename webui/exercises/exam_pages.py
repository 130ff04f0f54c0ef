"""An instructor's exams, their papers and their keys."""

from collections.abc import Callable
from typing import NamedTuple

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from exchange_sim.exercises import TOPICS, Exercise, ExerciseQuestion, question_of
from exchange_sim.exercises.questions import ExerciseOrder
from exchange_sim.language import money, number, translate

from .. import jobs
from ..routing.routes import signed_in
from .exams import create_exam, paper_of, parts_of
from .forms import ExamForm
from .models import Exam


class PrintedOrder(NamedTuple):
    arrival: int
    order: ExerciseOrder
    shares: str
    price: str


class PrintedQuestion(NamedTuple):
    question: ExerciseQuestion
    rows: list[PrintedOrder]


class PrintedAnswer(NamedTuple):
    title: str
    fills: list[tuple[str, str]]


@require_http_methods(["GET", "HEAD", "POST"])
@login_required
def exams(request: HttpRequest) -> HttpResponse:
    owner = signed_in(request)
    form = ExamForm(owner, request.POST if request.method == "POST" else None, request.GET.get("course", ""))
    if form.is_valid():
        given = form.cleaned_data
        exam = create_exam(owner, given["title"], form.counts(), given["names"], given["unnamed"] or 0)
        return redirect("exam_papers", exam.pk)
    context = {"form": form, "exams": owner.exams.order_by("-pk")}
    return render(request, "exercises/exams.html", context, status=400 if form.errors else 200)


@require_safe
@login_required
@never_cache
@jobs.heavy()
def papers(request: HttpRequest, exam: int, part: int = 1) -> HttpResponse:
    return _printed(request, exam, part, "exercises/papers.html", _question)


@require_safe
@login_required
@never_cache
@jobs.heavy()
def key(request: HttpRequest, exam: int, part: int = 1) -> HttpResponse:
    return _printed(request, exam, part, "exercises/key.html", _answer)


@require_POST
@login_required
def delete(request: HttpRequest, exam: int) -> HttpResponse:
    get_object_or_404(Exam, pk=exam, owner=request.user).delete()
    return redirect("exams")


def _printed(
    request: HttpRequest, exam_id: int, part: int, template: str, shown: Callable[[Exercise], object]
) -> HttpResponse:
    exam = get_object_or_404(Exam, pk=exam_id, owner=request.user)
    if not 1 <= part <= len(parts := parts_of(exam)):
        raise Http404
    made = (paper_of(exam, number) for number in jobs.counted(parts[part - 1], _("Making the papers…")))
    sheets = [{"number": one.number, "name": one.name, "questions": list(map(shown, one.exercises))} for one in made]
    return render(request, template, {"exam": exam, "papers": sheets, "parts": parts, "part": part})


def _question(exercise: Exercise) -> PrintedQuestion:
    """Rows run as on the ladder: sells above buys, the highest price first, and at one price the oldest first."""
    question = question_of(exercise)
    rows = [
        PrintedOrder(arrival, order, number(order.quantity or 0), money(order.price) if order.price else "")
        for arrival, order in enumerate(question.orders, 1)
    ]

    def place(row: PrintedOrder) -> tuple[bool, bool, bool, int]:
        buys = row.order.side == "buy"
        return row.order.quantity is None, buys, buys == bool(row.order.price), -(row.order.price or 0)

    return PrintedQuestion(question, sorted(rows, key=place))


def _answer(exercise: Exercise) -> PrintedAnswer:
    incoming = exercise.incoming["id"] if exercise.incoming else None
    fills = [(name, number(shares)) for name, shares in exercise.answer.items() if name != incoming]
    return PrintedAnswer(translate(TOPICS[exercise.topic].title), fills)
