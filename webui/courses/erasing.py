"""Erasing a course, or one of its students, so that no name, id, email or code of theirs remains."""

import re
from collections.abc import Iterable

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext as _

from exchange_sim.files.identities import Directory

from .. import jobs
from ..exercises.models import Exam
from ..history import deleting
from ..history.redacting import Redaction, redact
from ..models import Course, Market, Member, Round, Student, Trader
from ..roster import seat_changes
from ..routing import course_parts
from ..teaching.models import Poll
from . import wiping
from .mentions import GAP, Mentions, ids_of, kept_apart, words_of

Words = frozenset[str]


def erase_course(course: Course, user: User) -> bool:
    """Its markets go with it. Returns whether the database's free space was wiped too.

    The course itself goes last, so an erasure that was interrupted can be done again.
    """
    students = list(course.students.all())
    # First, so that nobody starts anything new meanwhile.
    course.students.update(removed=True)
    course_parts.load_features()
    course_parts.erasing.send(Course, course=course, students=students, whole=True)
    _erase_from_exams(course, students, user)
    _delete_markets(course.markets.all())
    _delete(course)
    return _wipe()


def erase_student(student: Student, user: User) -> bool:
    """Their trades stay on the record under an account number, since their classmates' results depend on them."""
    course = student.course
    Student.objects.filter(pk=student.pk).update(removed=True)
    seats = {market: _seats_of(student, market) for market in course.class_markets()}
    mentions = Mentions(student, [seat for own in seats.values() for seat in own])
    course_parts.load_features()
    course_parts.erasing.send(Course, course=course, students=[student], whole=False, clean=mentions.removed_from)
    _erase_from_exams(course, [student], user)
    _delete_markets(student.solo_markets.all())
    for market, own in seats.items():
        _erase_from(market, own, mentions)
    _rename_teams(student)
    _delete(student)
    return _wipe()


@transaction.atomic
def _delete(row: Course | Student | Market) -> None:
    """Django lists what hangs from a row before it deletes it. A chore must not add to that in between."""
    type(row).objects.select_for_update().filter(pk=row.pk).exists()
    row.delete()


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
            _delete(market)


def _erase_from_exams(course: Course, students: list[Student], user: User) -> None:
    """An exam's names are lines that its owner typed. One stays if it could be that of another of their students."""
    erased = _spellings(students)
    for exam in Exam.objects.filter(owner__in={user, *course.instructors.all()}):
        others = Student.objects.filter(course__instructors=exam.owner).exclude(pk__in=[one.pk for one in students])
        kept = _spellings(others)
        names = ["" if _names_only(words_of(line), erased, kept) else line for line in exam.names]
        Exam.objects.filter(pk=exam.pk).update(names=names)


def _spellings(students: Iterable[Student]) -> set[Words]:
    return {words for one in students for text in (one.name, *ids_of(one)) if (words := words_of(text))}


def _names_only(line: Words, erased: set[Words], kept: set[Words]) -> bool:
    return any(found <= line and not any(found <= other <= line for other in kept) for found in erased)


def _erase_from(market: Market, seats: list[Trader], mentions: Mentions) -> None:
    # First, so that the cancels of their orders are in the journal when it is cleaned.
    seat_changes.remove([seat for seat in seats if not seat.removed])
    accounts = [one.account for seat in seats for one in (seat, *seat.merged.all())]
    redaction = Redaction(accounts, mentions.removed_from, mentions.are_in)
    rounds = Round.with_deleted.filter(market=market).values_list("pk", flat=True)
    if changed := [number for number in rounds if redaction.changes(number)]:
        with wiping.away_from_workers(changed):
            for number in changed:
                redact(number, redaction)
    for poll in Poll.objects.filter(market=market, lesson=""):
        texts = {"question": poll.question, "explanation": poll.explanation, "wordings": poll.wordings}
        Poll.objects.filter(pk=poll.pk).update(**mentions.removed_from(texts))
    seat_changes.erase(list(market.traders.filter(pk__in=[seat.pk for seat in seats])))


def _seats_of(student: Student, market: Market) -> list[Trader]:
    """Also those that were never matched, if they have the student's id, or a name that no classmate has."""
    directory: Directory[Trader] = Directory()
    for seat in market.traders.filter(instructor=False, erased=False, merged_into=None, course_student=None):
        directory.add(seat, seat.identity)
    found = directory.sharing(student.identity, across_kinds=True)
    if not any(one.identity.name == student.identity.name for one in student.course.students.exclude(pk=student.pk)):
        found += directory.namesakes(student.identity)
    return list(market.traders.filter(Q(course_student=student) | Q(pk__in=[match.entry.pk for match in found])))


@transaction.atomic
def _rename_teams(student: Student) -> None:
    """A team may be named after one of its students, and so may its firm."""
    name = re.compile(rf"(?<!\w){re.escape(student.name)}(?!\w)", re.IGNORECASE)
    students, members = student.course.students, Member.objects.filter(market__course=student.course)
    names = {*students.values_list("team", flat=True), *members.values_list("name", flat=True)}
    for old, new in kept_apart(names, lambda text: name.sub(GAP, text)).items():
        students.filter(team=old).update(team=new)
        members.filter(name=old).update(name=new)
