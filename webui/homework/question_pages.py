"""The page of one question, for answering it and for reviewing it."""

from django.http import Http404, HttpRequest, HttpResponse
from msgspec import Struct

from ..routing.pages import PageData, render_page
from . import questions
from .attempts import blocker_of
from .models import Answer, Attempt


class QuestionLink(Struct):
    number: int
    answered: bool
    reachable: bool


class QuestionPage(PageData):
    """`student` is named for an instructor. If it `gates` the next question, going on makes its answer final."""

    assignment: str
    title: str
    number: int
    links: list[QuestionLink]
    asked: questions.AskedExercise | questions.AskedLesson
    reviewing: bool
    final: bool
    gates: bool
    student: str
    due: str
    # By the server's clock. The browser only counts them down.
    seconds_left: float | None


def answer_or_404(answers: list[Answer], number: int) -> Answer:
    if not 0 < number <= len(answers):
        raise Http404
    return answers[number - 1]


def render_question(
    request: HttpRequest,
    attempt: Attempt,
    answer: Answer,
    *,
    reviewing: bool,
    with_lessons: bool = True,
    student: str = "",
    due: str = "",
    seconds_left: float | None = None,
) -> HttpResponse:
    answers = list(attempt.answers.all())

    def is_reachable(one: Answer) -> bool:
        return (with_lessons or not one.lesson) if reviewing else not blocker_of(one, answers)

    page = QuestionPage(
        assignment=attempt.assignment.title,
        title=questions.title_of(attempt.assignment, answer),
        number=answer.number,
        links=[QuestionLink(one.number, one.given is not None, is_reachable(one)) for one in answers],
        asked=questions.asked(answer, reviewing=reviewing),
        reviewing=reviewing,
        final=answer.final,
        gates=any(blocker_of(one, answers) == answer for one in answers) and not reviewing,
        student=student,
        due=due,
        seconds_left=seconds_left,
    )
    return render_page(request, "homework/question.html", page)
