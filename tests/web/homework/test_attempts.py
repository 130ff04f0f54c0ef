"""Lessons and exercises as homework, from the student's side."""

from fractions import Fraction

import pytest

from exchange_sim.exercises import make_exercise
from exchange_sim.files.lessons import shipped_lessons
from tests.web.homework.conftest import HOUR, Browser, let_time_run_out
from webui.homework.marks import marks_for
from webui.homework.models import Answer, Attempt

LESSON = "broker-priority"
RIGHT = list(shipped_lessons()[LESSON].answers.values())


def key_of(student, number, attempt=1):
    answer = Answer.objects.get(attempt__student=student.student, attempt__number=attempt, number=number)
    exercise = make_exercise(answer.topic, answer.seed)
    return {name: shares for name, shares in exercise.answer.items() if name != exercise.incoming["id"]}


def begin(student, assignment, number=1):
    """The attempt's address."""
    return student.start(assignment, number).rsplit("/", 2)[0] + "/"


def mark_of(student, assignment):
    return marks_for(assignment)[student.student.pk]


def test_each_student_and_attempt_has_its_own_secret_books_and_a_second_click_starts_nothing(taught):
    assignment, ada, ben = taught.assign(exercises={"pro-rata": 2}, attempts_allowed=2), *map(taught.student, "AB")
    first = begin(ada, assignment)
    assert begin(ada, assignment) == begin(ada, assignment, 2) == first
    ada.post(first)
    # The form that started the first attempt, sent again with the back button.
    assert ada.start(assignment, 1) == first
    ada.post(begin(ada, assignment, 2))
    begin(ben, assignment)

    third = ada.post(f"/c/{taught.course.pk}/homework/{assignment.pk}/", {"attempt": 3})

    seeds = set(Answer.objects.values_list("seed", flat=True))
    assert len(seeds) == 6
    assert min(seeds) >= 2**62
    assert third.status_code == 409
    assert "You have no attempts left." in third.text


def test_a_right_and_a_wrong_answer_look_the_same_until_the_attempt_is_in(taught):
    assignment, ada = taught.assign(exercises={"broker-priority": 1}), taught.student()
    attempt, home = begin(ada, assignment), f"/c/{taught.course.pk}/"
    key, seed = key_of(ada, 1), Answer.objects.get().seed

    def seen_after(given):
        saved, question = ada.answer(f"{attempt}1/", given), ada.page_data(f"{attempt}1/")
        assert question["asked"].pop("allocation") == given
        assert question.pop("seconds_left")
        pages = [ada.get(path).text for path in (home, f"{home}homework/{assignment.pk}/", attempt)]
        assert str(seed) not in str([question, pages])
        return (
            saved.status_code,
            saved.content,
            question,
            [[x for x in p.split("\n") if "csrf" not in x] for p in pages],
        )

    assert seen_after({next(iter(key)): 1}) == seen_after(key)
    assert ada.page_data(f"{attempt}1/")["asked"]["review"] is None
    ada.post(attempt)
    assert ada.page_data(f"{attempt}1/")["asked"]["review"]["marking"]["right"]
    assert "handed in" in ada.answer(f"{attempt}1/", {}).json()["why"]
    assert mark_of(ada, assignment).fraction == 1


def test_what_was_saved_counts_at_the_due_time_and_nothing_later(taught):
    assignment, ada, ben = taught.assign(exercises={"pro-rata": 3}), *map(taught.student, "AB")
    attempt = begin(ada, assignment)
    ada.answer(f"{attempt}1/", key_of(ada, 1))
    ada.answer(f"{attempt}2/", {next(iter(key_of(ada, 2))): 1})
    let_time_run_out(assignment)

    late = ada.answer(f"{attempt}3/", key_of(ada, 3))
    start = ben.post(f"/c/{taught.course.pk}/homework/{assignment.pk}/")

    assert late.status_code == start.status_code == 409
    assert "this answer was not saved" in late.json()["why"]
    assert "too late to start" in start.text
    mark = mark_of(ada, assignment)
    assert mark.fraction == Fraction(1, 3)
    assert [(one.right, one.mistake) for one in mark.answers] == [(True, ""), (False, "wrong_total"), (False, "")]


def test_an_extension_reopens_an_attempt_unless_its_review_was_seen(taught):
    assignment, ada, ben, cy = taught.assign(exercises={"pro-rata": 1}), *map(taught.student, "ABC")
    attempts = {student: begin(student, assignment) for student in (ada, ben, cy)}
    let_time_run_out(assignment)
    assert ben.page_data(f"{attempts[ben]}1/")["asked"]["review"]

    for student in (ada, ben):
        taught.instructor.post(
            f"{taught.path}{assignment.pk}/students/{student.student.pk}/", {"due": taught.typed(2 * HOUR)}
        )

    saved = [student.answer(f"{attempt}1/", key_of(student, 1)).status_code for student, attempt in attempts.items()]
    assert saved == [204, 409, 409]
    assert ben.answer(f"{begin(ben, assignment, 2)}1/", key_of(ben, 1, attempt=2)).status_code == 204


@pytest.mark.parametrize("body", [b"", b"\xff", b'{"given": 1}', b'{"given": {"ZZ": 1}}', b'{"given": {"A1": -1}}'])
def test_a_bad_answer_is_refused_and_leaves_the_one_before(taught, body):
    ada = taught.student()
    attempt = begin(ada, taught.assign(exercises={"pro-rata": 1}))
    ada.answer(f"{attempt}1/", key_of(ada, 1))

    assert ada.post(f"{attempt}1/", body, content_type="application/json").status_code == 400
    assert Answer.objects.get().right


def test_a_lessons_next_question_waits_until_the_answer_before_is_final(taught):
    ada = taught.student()
    attempt = begin(ada, taught.assign(lessons=[LESSON]))

    assert ada.get(f"{attempt}2/")["Location"] == f"{attempt}1/"
    assert ada.answer(f"{attempt}2/", 0).json()["reason"] == "too_soon"
    assert ada.answer(f"{attempt}1/", 99).status_code == 400
    assert [ada.answer(f"{attempt}1/", 1).status_code, ada.answer(f"{attempt}1/", 0, final=True).status_code] == [
        204
    ] * 2
    assert ada.page_data(f"{attempt}2/")["number"] == 2
    assert ada.answer(f"{attempt}1/", 1).json()["reason"] == "final"


@pytest.mark.parametrize("slug", [LESSON, "position-and-profit", "find-the-manipulator", "special-dividends"])
def test_a_lessons_question_shows_only_what_comes_before_its_step(taught, slug):
    ada, step = taught.student(), min(shipped_lessons()[slug].answers)
    public = Browser().get(f"/api/lessons/{slug}/steps/{step}").json()

    asked = ada.page_data(ada.start(taught.assign(lessons=[slug])))["asked"]

    slide = asked["slide"]
    assert asked["text"] == public["question"]["text"]
    assert slide["question"] is None
    assert slide["act"]["lines"] == []
    assert slide["act"]["frames"] == public["act"]["frames"][:1] * 2
    assert all(slide[part] == (public[part] and public[part][:1] * 2) for part in ("stake", "contracts"))
    assert not any(line["evidence"] for line in slide["tape"] or [])


def test_a_further_attempt_cannot_be_answered_from_the_lessons_review(taught):
    assignment, ada = taught.assign(lessons=[LESSON], exercises={"pro-rata": 1}, attempts_allowed=3), taught.student()
    first = begin(ada, assignment)
    ada.answer(f"{first}1/", RIGHT[0], final=True)
    ada.answer(f"{first}2/", int(not RIGHT[1]))
    ada.post(first)
    assert ada.get(f"{first}1/").status_code == 302
    assert "✓" not in ada.get(first).text
    second = begin(ada, assignment, 2)
    ada.post(first, {"show_lessons": ""})
    assert ada.get(f"{first}1/").status_code == 302
    ada.post(second)

    ada.post(first, {"show_lessons": ""})

    assert ada.page_data(f"{first}2/")["asked"]["slide"]["question"]["right"] == RIGHT[1]
    third = begin(ada, assignment, 3)
    assert ada.answer(f"{third}2/", RIGHT[1]).json()["reason"] == "final"
    assert ada.answer(f"{third}3/", key_of(ada, 3, attempt=3)).status_code == 204
    assert [one.right for one in Attempt.objects.get(number=3).answers.all()] == [True, False, True]


def test_the_public_lesson_is_closed_while_it_is_homework(taught):
    own = taught.user.lessons.create(title="Mine", text=shipped_lessons()[LESSON].text).slug
    assignment, ada, stranger = taught.assign(lessons=[LESSON, own]), taught.student(), Browser()

    def statuses(browser):
        paths = (
            "/lessons/{}/",
            "/lessons/{}/present/",
            "/lessons/{}/file/",
            "/api/lessons/{}",
            "/api/lessons/{}/steps/0",
        )
        return [{browser.get(path.format(slug)).status_code for path in paths} for slug in (LESSON, own, "icebergs")]

    assert statuses(ada) == [{403}, {403}, {200}]
    assert statuses(stranger) == [{200}, {403}, {200}]
    assert statuses(taught.instructor) == [{200}] * 3
    attempt = begin(ada, assignment)
    assert own not in ada.get(f"{attempt}3/").text + ada.get(attempt).text
    let_time_run_out(assignment)
    assert statuses(ada) == statuses(stranger) == [{200}] * 3
