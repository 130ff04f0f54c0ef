"""How assignments, attempts and marks are put into words, for students and instructors alike."""

import math
from collections import Counter
from fractions import Fraction

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from exchange_sim.engine.prices import decimal_text
from exchange_sim.exercises import TOPICS, mistake_name
from exchange_sim.files.grade_files import rounded
from exchange_sim.language import money, number, translate

from .content import case_from, least_shares, lesson_titles, minutes_of
from .marks import Mark, fraction_of
from .models import LEAST_PERCENT_STAYED, Answer, Assignment, Attempt
from .questions import title_of


def percent(fraction: Fraction | None) -> str:
    """To two decimals, as in the gradebook."""
    return "" if fraction is None else _("%s%%") % number(rounded(fraction).normalize())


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
    case, scores = (
        case_from(assignment.case_document, assignment.case),
        {"zero": dollars(assignment.zero_at), "full": dollars(assignment.full_at)},
    )
    if assignment.marking == Assignment.Marking.PARTICIPATION:
        return _("Taking part earns full marks, whatever your score.")
    if assignment.marking == Assignment.Marking.THRESHOLD:
        words = _("If you take part, a score of %(full)s or more earns full marks, and a lower one earns none.")
    else:
        words = _("If you take part, a score of %(zero)s earns no marks and %(full)s earns all, in proportion between.")
    holding = _("Your score leaves out what you would have made or lost by just keeping your starting shares.")
    return f"{words % scores} {holding}" if case.round.shares else words % scores


def taking_part(assignment: Assignment) -> str:
    if not assignment.case:
        return ""
    case = case_from(assignment.case_document, assignment.case)
    shares, seconds = least_shares(case), int(minutes_of(case, assignment.minutes) * 60)
    return ngettext(
        "To take part, trade %(shares)s share or take a tender, and stay for at least %(time)s of the round. "
        "Trades with yourself do not count.",
        "To take part, buy or sell %(shares)s shares in all or take a tender, and stay for at least %(time)s of the "
        "round. Trades with yourself do not count.",
        shares,
    ) % {"shares": number(shares), "time": duration(math.ceil(seconds * LEAST_PERCENT_STAYED / 100))}


def duration(seconds: int) -> str:
    parts = {"minutes": seconds // 60, "seconds": seconds % 60}
    if seconds < 60:
        return _("%(seconds)d s") % parts
    return (_("%(minutes)d min %(seconds)d s") if seconds % 60 else _("%(minutes)d min")) % parts


def remarks_on(attempt: Attempt) -> str:
    """How long a market ran that was ended early, and why an attempt does not count as taking part."""
    if attempt.score is None:
        return ""
    remarks = []
    if attempt.seconds_left:
        times = {"run": duration(attempt.seconds_run), "whole": duration(attempt.seconds_run + attempt.seconds_left)}
        remarks.append(_("Ended early, after %(run)s of %(whole)s.") % times)
    if not attempt.traded:
        remarks.append(_("No trade was made with anyone else, so it earns no marks."))
    elif attempt.too_few_shares:
        remarks.append(_("Too few shares were traded, so it earns no marks."))
    elif attempt.too_short:
        remarks.append(_("That is too soon, so it earns no marks."))
    return " ".join(remarks)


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
