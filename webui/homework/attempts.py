"""Starting an attempt, saving its answers and handing it in. Only the server's clock says what is late."""

import datetime as dt
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from ..core.problems import ProblemError
from ..models import Course, Student
from ..routing.turns import arrival
from . import questions
from .assignments import Terms, terms_for
from .content import lesson_of
from .marks import announce, close_overdue, locked
from .models import Answer, Assignment, Attempt, SoloMarket
from .times import moment

# SQLite's waiting writers poll and give up after seconds, so a crowd at a due time lines up here instead.
_one_at_a_time = threading.Lock()


@dataclass(frozen=True)
class Taker:
    """A student, or an instructor who previews as one. No due time or limit on attempts holds for a preview."""

    course: Course
    student: Student | None = None
    previewer: User | None = None

    @property
    def attempts(self) -> QuerySet[Attempt]:
        return Attempt.objects.filter(assignment__course=self.course, student=self.student, previewer=self.previewer)

    def terms(self, assignment: Assignment) -> Terms:
        return terms_for(assignment, self.student) if self.student else Terms.of(assignment, None)


@contextmanager
def changing(assignment: Assignment) -> Iterator[Assignment]:
    """A transaction in which nobody else changes the assignment or its attempts. Gives the assignment as it is now."""
    with _one_at_a_time, transaction.atomic():
        try:
            assignment = locked(assignment)
        except Assignment.DoesNotExist:
            raise _gone() from None
        yield assignment


def why_not_start(assignment: Assignment, terms: Terms, made: list[Attempt], now: dt.datetime) -> str:
    """Empty if the student may start another attempt."""
    if not assignment.published:
        return _("This assignment is not open.")
    if now < assignment.opens:
        return _("This assignment opens on %s.") % moment(assignment.opens)
    if now >= terms.due and made:
        return _("You started in time. The due time has passed, so there are no further attempts.")
    if now >= terms.due:
        return _("This assignment was due on %s, so it is too late to start.") % moment(terms.due)
    if not terms.attempts_left(made):
        return _("You have no attempts left.")
    if not assignment.topics and any(one.lessons_shown for one in made):
        return _("You have seen the answers, so you cannot try again.")
    return ""


def start(assignment: Assignment, taker: Taker, number: int) -> Attempt:
    """Starts the attempt with this number. A second click, tab or old form gets the attempt that exists."""
    # Time spent waiting for a turn or for the lock is not the student's fault.
    now = arrival()
    close_overdue(assignment)
    with changing(assignment) as assignment:
        made = list(taker.attempts.filter(assignment=assignment))
        if made and (made[-1].finished is None or made[-1].number >= number):
            return made[-1]
        if taker.student and (why := why_not_start(assignment, taker.terms(assignment), made, now)):
            raise ProblemError("not_open", why, status=409)
        if taker.previewer:
            taker.attempts.filter(assignment=assignment).delete()
        attempt = assignment.attempts.create(
            student=taker.student, previewer=taker.previewer, number=made[-1].number + 1 if made else 1, started=now
        )
        if assignment.case:
            SoloMarket.objects.create(
                attempt=attempt,
                student=taker.student,
                case=assignment.case,
                case_document=assignment.case_document,
                minutes=assignment.minutes,
            )
        else:
            shown = next((one for one in made if one.lessons_shown and taker.student), None)
            Answer.objects.bulk_create(_fresh_answers(attempt, shown))
    return attempt


def _fresh_answers(attempt: Attempt, shown: Attempt | None) -> list[Answer]:
    """Exercises are drawn afresh. Lessons cannot be, so once their answers have been `shown`, the student's stand."""
    assignment = attempt.assignment
    if shown:
        answers = list(shown.answers.filter(topic=""))
        for answer in answers:
            answer.pk, answer.final = None, True
    else:
        slugs = [copy["slug"] for copy in assignment.lessons]
        answers = [Answer(lesson=slug, step=step) for slug in slugs for step in lesson_of(assignment, slug).answers]
    answers += [Answer(topic=topic) for topic in assignment.topics]
    for number, answer in enumerate(answers, 1):
        answer.attempt, answer.number = attempt, number
    return answers


def blocker_of(answer: Answer, answers: list[Answer]) -> Answer | None:
    """A lesson's later questions show what became of the earlier ones, so those must be final first."""
    earlier = (one for one in answers if one.number < answer.number and one.lesson == answer.lesson)
    return next((one for one in earlier if not one.final), None) if answer.lesson else None


def save_answer(answer: Answer, given: questions.Given, *, final: bool = False) -> None:
    now, attempt = arrival(), answer.attempt
    marked = questions.marked(answer, given)
    with changing(attempt.assignment) as assignment:
        _require_open(attempt, assignment, now)
        answers = list(attempt.answers.all())
        stored = answers[answer.number - 1]
        if stored.final and stored.given != marked.given:
            raise ProblemError("final", _("You have moved on from this question, so its answer is final."), status=409)
        if blocker_of(stored, answers):
            raise ProblemError("too_soon", _("Answer this lesson's questions in order."), status=409)
        if not stored.final:
            is_final = final and bool(answer.lesson)
            attempt.answers.filter(pk=answer.pk).update(**marked._asdict(), saved=now, final=is_final)


def _require_open(attempt: Attempt, assignment: Assignment, now: dt.datetime) -> None:
    if (stored := Attempt.objects.filter(pk=attempt.pk).first()) is None:
        raise _gone()
    if stored.finished and not stored.timed_out:
        raise ProblemError("handed_in", _("This attempt has been handed in, so its answers are final."), status=409)
    due = terms_for(assignment, stored.student_id).due if stored.student_id else None
    if ended := stored.finished or (due if due and now >= due else None):
        why = _("This was due on %s, so this answer was not saved. The answers that you gave in time count.")
        raise ProblemError("late", why % moment(ended), status=409)


def hand_in(attempt: Attempt) -> None:
    """Does nothing to an attempt that is in, by an earlier click or by its due time."""
    close_overdue(attempt.assignment)
    with changing(attempt.assignment) as assignment:
        if Attempt.objects.filter(pk=attempt.pk, finished=None).update(finished=timezone.now()):
            announce(assignment, [attempt.student_id])


def show_lessons(attempt: Attempt, taker: Taker) -> None:
    with changing(attempt.assignment) as assignment:
        made = taker.attempts.filter(assignment=assignment)
        if made.filter(finished=None).exists():
            raise ProblemError("not_in", _("Hand in the attempt that you have open first."), status=409)
        if not made.filter(lessons_shown=True).exists():
            made.filter(pk=attempt.pk).update(lessons_shown=True, reviewed=True)


def follow_due_times(assignment: Assignment) -> None:
    """Reopens the questions that a due time closed, if it has been put off and the student has seen no results."""
    now = timezone.now()
    for attempt in assignment.attempts.filter(timed_out=True, reviewed=False, assignment__case=""):
        is_last = not assignment.attempts.filter(student=attempt.student_id, number__gt=attempt.number).exists()
        if is_last and terms_for(assignment, attempt.student_id or 0).due > now:
            Attempt.objects.filter(pk=attempt.pk).update(finished=None, timed_out=False)


def _gone() -> ProblemError:
    return ProblemError("deleted", _("Your instructor has deleted this."), status=404)
