"""Who is asking in a course: one of its instructors, or a student who has typed their code."""

from django.contrib.auth.models import AnonymousUser, User
from django.contrib.sessions.backends.base import SessionBase
from django.db import transaction
from django.db.models import QuerySet

from ..models import Course, Market, Student, Trader
from .members import member_for, smallest_member

SESSION_STUDENTS = "students"


def taught_by(user: User | AnonymousUser | None) -> QuerySet[Course]:
    if not (isinstance(user, User) and user.is_active):
        return Course.objects.none()
    return Course.objects.all() if user.is_superuser else user.courses.all()


def instructs(user: User | AnonymousUser | None, course: Course) -> bool:
    return taught_by(user).filter(pk=course.pk).exists()


def sign_in(session: SessionBase, student: Student) -> None:
    """A browser holds one student in each course."""
    session.cycle_key()
    # By personal code, so that giving a student a new one shuts out whoever had the old.
    session[SESSION_STUDENTS] = {**session.get(SESSION_STUDENTS, {}), str(student.course_id): student.personal_code}


def students_in(session: SessionBase) -> QuerySet[Student]:
    codes = list(session.get(SESSION_STUDENTS, {}).values())
    return Student.objects.filter(personal_code__in=codes, removed=False).select_related("course")


def signed_in_student(session: SessionBase, course_id: int | str) -> Student | None:
    code = session.get(SESSION_STUDENTS, {}).get(str(course_id))
    return students_in(session).filter(personal_code=code).first() if code else None


def seat_of(student: Student, market: Market) -> Trader | None:
    """The student's seat in a market of their course, which is made if they have none.

    None if the market is another student's alone, or if an instructor has closed the seat.
    """
    if market.course_id != student.course_id or market.solo_student_id not in (None, student.pk):
        return None
    seats = Trader.objects.filter(market=market, course_student=student).select_related("market", "member", "user")
    if (seat := seats.first()) is None:
        with transaction.atomic():
            # Locked, so that two tabs make one seat, and two teammates one firm.
            Market.objects.select_for_update().get(pk=market.pk)
            seat = seats.first() or new_seat(student, market)
    return None if seat.removed else seat


def new_seat(student: Student, market: Market) -> Trader:
    member = member_for(market, student.team) if student.team else smallest_member(market)
    seat = Trader(market=market, course_student=student, name=student.name, member=member, rostered=True)
    seat.identify(student.known_as)
    seat.save()
    return seat


def seat_class(market: Market) -> None:
    """Gives a seat to each student of the market's course who has none, so that results list the absent too."""
    if market.course is None or market.solo_student_id:
        return
    with transaction.atomic():
        Market.objects.select_for_update().get(pk=market.pk)
        for student in market.course.roster().exclude(seats__market=market):
            new_seat(student, market)
