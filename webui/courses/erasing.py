"""Erasing a course, or one of its students, so that no name, id, email or code of theirs remains."""

import re
from collections.abc import Callable
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext as _

from exchange_sim.files.identities import Directory, comparable_name

from .. import jobs
from ..exercises.models import Exam
from ..history import deleting
from ..history.redacting import Redaction, redact
from ..models import Course, Market, Member, Round, Student, Trader
from ..roster import seat_changes
from ..routing import course_parts
from ..surveillance.erasing import mentions
from ..teaching.models import Poll
from . import wiping

# What stands in a text for the name that it had.
GAP = "***"
# A shorter id in a text is more likely to be a quantity.
SHORTEST_ID = 4


def erase_course(course: Course, user: User) -> bool:
    """Its markets go with it. Returns whether the database's free space was wiped too.

    The course itself goes last, so an erasure that was interrupted can be done again.
    """
    students = list(course.students.all())
    # First, so that nobody starts anything new meanwhile.
    course.students.update(removed=True)
    _erase_copies(course, students, user, whole=True)
    _delete_markets(course.markets.all())
    course.delete()
    return _wipe()


def erase_student(student: Student, user: User) -> bool:
    """Their trades stay on the record under an account number, since their classmates' results depend on them."""
    course = student.course
    Student.objects.filter(pk=student.pk).update(removed=True)
    _erase_copies(course, [student], user, whole=False)
    _delete_markets(student.solo_markets.all())
    for market in course.class_markets():
        _erase_from(market, student)
    _rename_teams(student)
    student.delete()
    return _wipe()


def _wipe() -> bool:
    wiping.prune_sessions()
    return wiping.wipe_free_space()


def _delete_markets(markets: QuerySet[Market]) -> None:
    found = list(markets)
    with wiping.away_from_workers([market.round_id for market in found if market.round_id]):
        rounds = Round.with_deleted.filter(market__in=found)
        rounds.update(finished=True, edits=F("edits") + 1)
        # Their journals go first and a little at a time, since other classes' orders wait for a long transaction.
        for round_id in jobs.counted(list(rounds.values_list("pk", flat=True)), _("Erasing personal data…")):
            deleting.remove(round_id)
        for market in found:
            market.delete()


def _erase_copies(course: Course, students: list[Student], user: User, *, whole: bool) -> None:
    course_parts.load_features()
    course_parts.erasing.send(Course, course=course, students=students, whole=whole)
    for owner in {user, *course.instructors.all()}:
        others = Student.objects.filter(course__instructors=owner).exclude(pk__in=[one.pk for one in students])
        _erase_from_exams(owner, students, others)


def _erase_from_exams(owner: User, students: list[Student], others: QuerySet[Student]) -> None:
    """An exam's names are lines that its owner typed. One stays if it could be that of another of their students."""
    erased, kept = set().union(*map(_spellings, students)), set().union(*map(_spellings, others))
    for exam in Exam.objects.filter(owner=owner):
        lines = [(line, _words(line)) for line in exam.names]
        names = [
            "" if any(found <= words and not any(found <= one <= words for one in kept) for found in erased) else line
            for line, words in lines
        ]
        if names != exam.names:
            Exam.objects.filter(pk=exam.pk).update(names=names)


def _spellings(student: Student) -> set[frozenset[str]]:
    ids = (text for _kind, text in student.known_as if len(text) >= SHORTEST_ID)
    return {words for text in (student.name, *ids) if (words := _words(text))}


def _words(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", comparable_name(text)))


def _erase_from(market: Market, student: Student) -> None:
    own = _seats_of(student, market)
    # First, so that the cancels of their orders are in the journal when it is cleaned.
    seat_changes.remove([seat for seat in own if not seat.removed])
    # A word that two seats share is spared, so the student's own seats must not count as two.
    market.traders.filter(pk__in=[seat.pk for seat in own]).update(name=student.name)
    # A student can be named in a market in which they never had a seat.
    named = Trader(market=market, name=student.name)
    named.identify(student.known_as)
    patterns = [mentions(one, SHORTEST_ID).pattern for one in (named, *own)]
    mention = re.compile("|".join([*patterns, *map(re.escape, (student.spelt_code, student.personal_code))]))

    def clean(text: str) -> str:
        return mention.sub(GAP, text)

    accounts = [one.account for seat in own for one in (seat, *seat.merged.all())] or [named.account]
    redaction = Redaction(accounts, clean, _is_about(student))
    rounds = Round.with_deleted.filter(market=market).values_list("pk", flat=True)
    if changed := [number for number in rounds if redaction.changes(number)]:
        with wiping.away_from_workers(changed):
            for number in changed:
                redact(number, redaction)
    for poll in Poll.objects.filter(market=market, lesson=""):
        texts = {name: _cleaned(getattr(poll, name), clean) for name in ("question", "explanation", "wordings")}
        Poll.objects.filter(pk=poll.pk).update(**texts)
    seat_changes.erase(list(market.traders.filter(pk__in=[seat.pk for seat in own])))


def _seats_of(student: Student, market: Market) -> list[Trader]:
    """Also those that were never matched, if they have the student's id, or a name that no classmate has."""
    directory: Directory[Trader] = Directory()
    for seat in market.traders.filter(instructor=False, erased=False, merged_into=None, course_student=None):
        directory.add(seat, seat.identity)
    found = directory.sharing(student.identity, across_kinds=True)
    if not any(one.identity.name == student.identity.name for one in student.course.students.exclude(pk=student.pk)):
        found += directory.namesakes(student.identity)
    return list(market.traders.filter(Q(course_student=student) | Q(pk__in=[match.entry.pk for match in found])))


def _is_about(student: Student) -> Callable[[str], bool]:
    """Whether an order's name, which a program may have made from anything, holds part of the student's name or id."""
    ids = [text for _kind, text in student.known_as if len(text) >= SHORTEST_ID]
    parts = [comparable_name(text) for text in (*ids, student.spelt_code, student.personal_code)]
    parts += [word for word in _words(student.name) if len(word) > 2]
    return lambda name: any(part in comparable_name(name) for part in parts)


def _cleaned(value: Any, clean: Callable[[str], str]) -> Any:
    if isinstance(value, dict):
        return {key: _cleaned(item, clean) for key, item in value.items()}
    if isinstance(value, list):
        return [_cleaned(item, clean) for item in value]
    return clean(value) if isinstance(value, str) else value


@transaction.atomic
def _rename_teams(student: Student) -> None:
    """A team may be named after one of its students, and so may its firm."""
    name = re.compile(rf"(?<!\w){re.escape(student.name)}(?!\w)", re.IGNORECASE)
    for team in set(student.course.students.values_list("team", flat=True)):
        if name.search(team):
            student.course.students.filter(team=team).update(team=name.sub(GAP, team))
    for member in Member.objects.filter(market__course=student.course):
        if name.search(member.name):
            Member.objects.filter(pk=member.pk).update(name=name.sub(GAP, member.name))
