from typing import get_args

import pytest

from exchange_sim.files.errors import FieldError
from exchange_sim.files.lesson_drafts import draft_of, read_draft
from exchange_sim.files.lessons import parse_lesson, shipped_lessons
from exchange_sim.files.writing import yaml_text
from exchange_sim.teaching.questions import Ask, labels_of

BIDS = [
    {"id": "A1", "member": "A", "side": "buy", "quantity": "1000", "price": "9.90"},
    {"id": "C1", "member": "C", "side": "buy", "quantity": "600", "price": "9.90"},
    {"id": "D1", "member": "D", "side": "sell", "quantity": "800", "price": "9.93"},
]
SELL = {"id": "C2", "member": "C", "side": "sell", "quantity": "700", "price": "9.90"}


def draft(question, rules="tsx", book=BIDS):
    return read_draft({"rules": rules, "steps": [*book, SELL | {"question": question}]})


def checked(question, **options):
    [only] = draft(question, **options).questions
    return only


def test_suggested_choices_have_the_answer_and_what_other_rules_would_give():
    asked = checked({"ask": "shares", "order": "A1"})

    assert (asked.usual_text, asked.answer) == ("How many shares does A1 trade?", "100")
    assert (asked.labels, asked.right) == (["100", "700", "900", "1,000"], 0)


def test_the_answer_follows_the_book_and_the_rules():
    answers = [checked({}, **options).answer for options in ({}, {"rules": "price-time"}, {"book": BIDS[2:]})]

    assert answers == ["Order C1", "Order A1", "Nobody"]


@pytest.mark.parametrize("book", [BIDS, BIDS[:1], BIDS[2:], []], ids=["full", "a bid", "an ask", "empty"])
@pytest.mark.parametrize("ask", get_args(Ask))
def test_every_kind_of_question_can_be_saved_with_nothing_typed(ask, book):
    made = draft({"ask": ask, "path": "books.0.phase"}, book=book)

    lesson = parse_lesson(yaml_text(made.finished()), "draft")

    assert labels_of(lesson.scenario.steps[-1].question)[lesson.answers[len(book)]] == made.questions[0].answer


def test_choices_are_read_as_people_type_them():
    assert checked({"ask": "shares", "choices": ["1,000", "700"]}).choices == ["1000", "700"]
    assert checked({"ask": "price", "choices": ["$9.80", "9,9 $", "none"]}).right == 1


@pytest.mark.parametrize(
    ("question", "problem"),
    [
        ({"choices": ["A1", "D1"]}, "The engine's answer is not among the choices."),
        ({"choices": ["C1"]}, "Give from 2 to 8 choices."),
        ({"ask": "shares", "choices": ["700", "700.0"]}, "Two of the choices are the same."),
        ({"ask": "shares", "choices": ["700", " "]}, "Fill in each choice, or remove it."),
        ({"ask": "shares", "choices": ["700", "many"]}, "is not a number"),
        ({"choices": ["A1", "C1"], "labels": ["The first", ""]}, "Give each choice its words."),
        ({"order": "Z9"}, "Choose an order of this step or an earlier one"),
        ({"ask": "result", "path": "nowhere"}, "the result has no 'nowhere'"),
        ("Who?", "must be a set of keys"),
    ],
)
def test_a_faulty_question_is_noted_and_stops_only_the_saving(question, problem):
    made = draft(question)

    assert problem in made.questions[0].problem
    with pytest.raises(FieldError, match=r"^Step 4: ") as refused:
        made.finished()
    assert refused.value.path == ("steps", 3, "question")


def test_what_the_engine_suggested_follows_the_book_again_when_the_lesson_is_opened():
    own = {"text": "Who?", "choices": ["C1", "A1"]}
    saved = [parse_lesson(yaml_text(draft(question).finished()), "draft") for question in ({"ask": "open"}, own)]

    assert [draft_of(lesson)["steps"][-1]["question"] for lesson in saved] == [{"ask": "open"}, own]


def as_played(lesson):
    steps = lesson.scenario.steps
    asked = [(one.text, labels_of(one), one.explain) for one in (step.question for step in steps) if one]
    return [(step.command, step.note) for step in steps], asked, lesson.answers


def test_a_copy_of_each_shipped_lesson_is_the_same_lesson():
    for slug, lesson in shipped_lessons().items():
        copy = parse_lesson(yaml_text(read_draft(draft_of(lesson)).finished()), slug)

        assert as_played(copy) == as_played(lesson), slug
