"""Homework in a course's export: two tables for people, and each assignment whole for programs."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import msgspec
from django.forms import model_to_dict
from django.utils.translation import gettext as _

from exchange_sim.engine.prices import decimal_text
from exchange_sim.exercises import mistake_name
from exchange_sim.files.grade_files import rounded
from exchange_sim.files.sheets import Cell, write_csv
from exchange_sim.teaching.questions import labels_of

from ..courses.export import file_name
from ..models import Course
from .content import lesson_of
from .marks import close_overdue, fraction_of
from .models import Answer, Assignment, Attempt
from .questions import title_of


def files_of(course: Course) -> Iterator[tuple[str, bytes]]:
    attempt_rows: list[list[Cell]] = []
    answer_rows: list[list[Cell]] = []
    for assignment in course.assignments.all():
        close_overdue(assignment)
        made = assignment.attempts.filter(student__isnull=False).select_related("student", "solo__market")
        attempts = list(made.prefetch_related("answers").order_by("student", "number"))
        whole = model_to_dict(assignment, exclude=["course"]) | {
            "extensions": list(assignment.extensions.values("student", "student__name", "due", "extra_attempts")),
            "attempts": [_exported(one) for one in attempts],
        }
        yield (
            f"homework/{assignment.pk}-{file_name(assignment.title)}.json",
            msgspec.json.format(msgspec.json.encode(whole)),
        )
        for one in attempts:
            assert one.student is not None
            whose: list[Cell] = [assignment.pk, assignment.title, one.student.name, one.student.student_id, one.number]
            attempt_rows.append([*whose, *_attempt_cells(one, course.zone)])
            answer_rows += ([*whose, *_answer_cells(assignment, answer)] for answer in one.answers.all())
    if attempt_rows:
        header = [_("Number"), _("Assignment"), _("Name"), _("Student ID"), _("Attempt")]
        of_attempts = [_("Started at"), _("Handed in at"), _("Mark (%)"), _("Score")]
        of_answers = [_("Question"), _("Topic or lesson"), _("Answer"), _("Answered rightly"), _("Mistake")]
        yield "homework/attempts.csv", write_csv([*header, *of_attempts], attempt_rows)
        yield "homework/answers.csv", write_csv([*header, *of_answers], answer_rows)


def _attempt_cells(attempt: Attempt, zone: dt.tzinfo) -> list[Cell]:
    return [
        *(f"{at.astimezone(zone):%Y-%m-%d %H:%M}" if at else None for at in (attempt.started, attempt.finished)),
        rounded(fraction_of(attempt)) if attempt.finished else None,
        None if attempt.score is None else Decimal(decimal_text(attempt.score)),
    ]


def _answer_cells(assignment: Assignment, answer: Answer) -> list[Cell]:
    title, given = title_of(assignment, answer), None
    if answer.lesson and (question := lesson_of(assignment, answer.lesson).scenario.steps[answer.step].question):
        title = f"{title}: {question.text}"
        given = None if answer.given is None else labels_of(question, str)[answer.given]
    elif answer.given:
        given = ", ".join(f"{order}: {shares}" for order, shares in answer.given.items())
    mistake = mistake_name(answer.mistake) if answer.mistake else None
    return [answer.number, title, given, _("Yes") if answer.right else _("No"), mistake]


def _exported(attempt: Attempt) -> dict[str, Any]:
    """A seed is text, since a reader of JSON may round so large a number. `./run exercise` makes its book again."""
    market = attempt.solo.market if attempt.assignment.case else None
    return model_to_dict(attempt, exclude=["id", "assignment", "previewer"]) | {
        "name": str(attempt.student),
        "mark": float(fraction_of(attempt)) if attempt.finished else None,
        "market": market and market.code,
        "answers": [
            model_to_dict(one, exclude=["id", "attempt"])
            | {"seed": str(one.seed) if one.topic and attempt.finished else None}
            for one in attempt.answers.all()
        ],
    }
