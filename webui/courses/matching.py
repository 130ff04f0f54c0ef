"""Moving a market into a course and out again, and saying whose each of its seats is."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from exchange_sim.files import rosters

from ..access.courses import seat_class
from ..core import redis_client
from ..core.problems import ProblemError
from ..history.attendance import present_now
from ..models import Course, Market, Student, Trader
from ..models.people import new_personal_code
from ..roster import seat_changes
from ..roster.class_lists import placed_among, students_of
from . import seats


class Proposal(NamedTuple):
    """A seat and the student that it seems to belong to. Anyone can type a name, so an instructor confirms those."""

    seat: Trader
    student: Student | None
    by_name: bool


def unmatched(market: Market) -> QuerySet[Trader]:
    return students_of(market).filter(course_student=None)


def proposals(course: Course, market: Market) -> list[Proposal]:
    if not (found := list(unmatched(market))):
        return []
    rows = [
        rosters.Student(place, seat.name, seat.student_id, seat.email, "", identifiers=tuple(seat.known_as))
        for place, seat in enumerate(found, 1)
    ]
    placements = placed_among(course.roster(), rows, lambda _student: True)
    return [Proposal(seat, one.seat, one.by_name) for seat, one in zip(found, placements, strict=True)]


def move_in(course: Course, market: Market, chosen: Mapping[Trader, Student], new: Iterable[Trader] = ()) -> None:
    """Also mends the matches of a market that is in the course already. Each `new` seat becomes a student."""
    with transaction.atomic():
        if Market.objects.select_for_update().get(pk=market.pk).course_id not in (None, course.pk):
            raise ProblemError("in_course", _("This market is in another course."), status=409)
        market.course = course
        market.save(update_fields=["course"])
        for seat in unmatched(market).filter(pk__in=[seat.pk for seat in new]):
            seat.course_student, seat.rostered = _student_from(course, seat), True
            seat.save(update_fields=["course_student", "rostered"])
    link(market, chosen)
    for one in course.class_markets().filter(archived=False):
        seat_class(one)


def _student_from(course: Course, seat: Trader) -> Student:
    """The code that the student has for this seat becomes their code for the course, so their slip still works."""
    student = Student(course=course, name=seat.name, personal_code=seat.personal_code)
    student.identify(seat.known_as)
    student.save()
    return student


def link(market: Market, chosen: Mapping[Trader, Student]) -> None:
    """Each seat keeps its firm, its trades, its answers and its keys. A student's second seat merges with the first."""
    for seat, student in chosen.items():
        first = market.traders.filter(course_student=student).first()
        if first is None:
            unmatched(market).filter(pk=seat.pk).update(course_student=student, rostered=True)
        elif first != seat:
            if first.pk not in present_now(market):
                first.member = seat.member
            seat_changes.merge(seat, first)
    seats.update(list(chosen.values()))


def unlink(seat: Trader) -> None:
    """For a wrong match. The seat becomes a guest's, and its student gets a fresh one."""
    seat.course_student, seat.rostered = None, False
    seat.identify([])
    seat.save()
    _own_codes(seat.market.traders.filter(Q(pk=seat.pk) | Q(merged_into=seat)))
    seat_changes.dismiss(seat)
    seat_class(seat.market)


def move_out(course: Course, market: Market) -> None:
    """The seats stay, each with a code of its own, and the course's instructors go on running the market."""
    with transaction.atomic():
        linked = list(market.traders.exclude(course_student=None))
        _own_codes(market.traders.all())
        market.traders.update(course_student=None)
        market.instructors.add(*course.instructors.all())
        market.course = None
        market.save(update_fields=["course"])
    for seat in linked:
        redis_client.dismiss(market.round_id or 0, seat.account)


def _own_codes(among: QuerySet[Trader]) -> None:
    """A seat whose code became a student's needs another, since that one leads to the course."""
    for seat in among.filter(personal_code__in=Student.objects.values("personal_code")):
        seat.personal_code = new_personal_code()
        seat.save(update_fields=["personal_code"])
