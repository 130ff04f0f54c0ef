"""How assignments, attempts and marks are put into words, for students and instructors alike."""

from collections import Counter
from fractions import Fraction

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from exchange_sim.engine.prices import decimal_text
from exchange_sim.exercises import TOPICS, mistake_name
from exchange_sim.language import money, number, translate

from .content import case_from, lesson_titles, minutes_of
from .marks import Mark, fraction_of
from .models import Answer, Assignment, Attempt
from .questions import title_of


def percent(fraction: Fraction | None) -> str:
    """Only a perfect mark is rounded to 100."""
    if fraction is None:
        return ""
    return _("%d%%") % (100 if fraction == 1 else min(round(100 * fraction), 99))


def dollars(amount: int) -> str:
    return money(decimal_text(round(amount, -2)))


def contents_of(assignment: Assignment) -> list[str]:
    if assignment.case:
        case = case_from(assignment.case_document, assignment.case)
        facts = {"case": case.title, "minutes": number(minutes_of(case, assignment.minutes).normalize())}
        return [_("%(case)s, alone against bots for %(minutes)s min") % facts]
    lessons = [_("Lesson: %s") % title for title in lesson_titles(assignment).values()]
    return lessons + [
        ngettext("%(count)d exercise: %(topic)s", "%(count)d exercises: %(topic)s", count)
        % {"count": count, "topic": translate(TOPICS[topic].title)}
        for topic, count in Counter(assignment.topics).items()
    ]


def marking_of(assignment: Assignment) -> str:
    if not assignment.case:
        return _("Every question counts the same.")
    scores = {"zero": dollars(assignment.zero_at), "full": dollars(assignment.full_at)}
    if assignment.marking == Assignment.Marking.THRESHOLD:
        return _("Full marks for trading to a score of %(full)s or more, and none otherwise.") % scores
    if assignment.marking == Assignment.Marking.SCALE:
        return _("If you trade, marks rise evenly from none at a score of %(zero)s to all at %(full)s.") % scores
    return _("Full marks for making a trade or taking a tender.")


def state_of(assignment: Assignment) -> str:
    now = timezone.now()
    if not assignment.published:
        return _("Draft")
    return _("Not open yet") if now < assignment.opens else _("Open now") if now < assignment.due else _("Past due")


def status_of(mark: Mark) -> str:
    if mark.open_attempt:
        return _("In progress")
    if mark.counted:
        return _("Handed in")
    return _("Not started") if mark.fraction is None else _("Missed")


def attempt_row(attempt: Attempt, mark: Mark | None = None) -> dict[str, object]:
    """It has no mark until it is in."""
    return {
        "attempt": attempt,
        "mark": percent(fraction_of(attempt)) if attempt.finished else "",
        "score": "" if attempt.score is None else dollars(attempt.score),
        "counts": mark and len(mark.attempts) > 1 and attempt == mark.counted,
    }


def answer_row(assignment: Assignment, answer: Answer, *, marked: bool) -> dict[str, object]:
    """`right` is None unless the reader may see it `marked`."""
    return {
        "number": answer.number,
        "title": title_of(assignment, answer),
        "answered": answer.given is not None,
        "right": answer.right if marked else None,
        "mistake": mistake_name(answer.mistake) if marked and answer.mistake else "",
    }
