"""The questions that the class was asked in one round."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ..models import Round, Student
from ..teaching import poll_wording
from ..teaching.models import Poll, Prediction
from ..teaching.poll_results import turnouts
from .items import Item, Sources, Status, round_title
from .models import Category
from .records import rounds_of


class Question(NamedTuple):
    """A revealed poll, without its words. `present` and `choices` are by student, and an opinion has no `right`."""

    id: int
    round: Round
    asked: dt.datetime
    right: int | None
    scored: bool
    answered: bool
    present: set[int]
    choices: dict[int, int]


class Vote(NamedTuple):
    question: str
    answer: str | None
    right_answer: str | None
    counts: bool


class PollItem(Item):
    category = Category.POLLS
    template = "gradebook/evidence/polls.html"

    def __init__(self, sources: Sources, played: Round, questions: list[Question]) -> None:
        super().__init__(sources, f"polls-{played.pk}", round_title(played), questions[0].asked)
        self.questions = questions
        self.over = sources.class_is_over(played, self.when)

    def earned(self, student: Student) -> Fraction | Status:
        if not (asked := self._asked_of(student)):
            return Status.JOINED_LATER
        if not any(student.pk in one.choices for one in asked):
            came = any(student.pk in one.present for one in asked)
            return Status.MISSED if came or self.over else Status.PENDING
        return Fraction(sum(self._counts(one, student) for one in asked), len(asked))

    def _asked_of(self, student: Student) -> list[Question]:
        joined_after = self.sources.joined_after
        return [one for one in self.questions if student.pk in one.choices or not joined_after(student, one.asked)]

    def _counts(self, question: Question, student: Student) -> bool:
        choice = question.choices.get(student.pk)
        return choice is not None and (self.sources.grading.any_answer_counts or question.right in (None, choice))

    def evidence(self, student: Student) -> dict[str, object]:
        asked, votes = self._asked_of(student), []
        polls = Poll.objects.in_bulk([one.id for one in asked])
        for one in asked:
            words = poll_wording.read(polls[one.id]).question
            given, right = (
                None if at is None else words.choices[at] for at in (one.choices.get(student.pk), one.right)
            )
            votes.append(Vote(words.text, given, right, self._counts(one, student)))
        return {"votes": votes, "right": sum(vote.counts for vote in votes)}


def questions_of(sources: Sources) -> list[Question]:
    """Oldest first. One student's page reads only that student's votes."""
    rounds, student_of = rounds_of(sources.course).in_bulk(), sources.student_of_seat
    polls = Poll.objects.filter(round__in=list(rounds)).order_by("asked", "pk")
    attended, questions = turnouts(polls, student_of), {}
    for pk, played, asked, right, scored in polls.values_list("pk", "round", "asked", "right", "scored"):
        if turnout := attended.get(pk):
            present = {student_of[seat] for seat in turnout.present}
            questions[pk] = Question(pk, rounds[played], asked, right, scored, turnout.answered, present, {})
    votes = Prediction.objects.filter(poll__in=list(questions))
    if sources.only is not None:
        votes = votes.filter(trader__in=[seat for seat, student in student_of.items() if student in sources.only])
    # Of two merged seats that both answered, the one that was kept comes last, and so counts.
    for poll, seat, choice in votes.order_by("-trader__removed", "pk").values_list("poll", "trader", "choice"):
        if seat in student_of:
            questions[poll].choices[student_of[seat]] = choice
    return list(questions.values())


def poll_items(sources: Sources, questions: list[Question]) -> Iterator[Item]:
    by_round = defaultdict(list)
    for question in (one for one in questions if one.scored):
        by_round[question.round].append(question)
    return (PollItem(sources, played, asked) for played, asked in by_round.items())
