"""Who is asking in a course: one of its instructors, or a student who has typed their code."""

from contextlib import suppress

from django.contrib.auth.models import AnonymousUser, User
from django.contrib.sessions.backends.base import SessionBase
from django.db.models import QuerySet

from .. import jobs
from ..core import redis_client
from ..models import Course, Market, Student, Trader
from ..models.bulk import Rows
from .members import LARGE_CLASS, Firms, Seating, save_seating

SESSION_STUDENTS = "students"


def taught_by(user: User | AnonymousUser | None) -> QuerySet[Course]:
    if not (isinstance(user, User) and user.is_active):
        return Course.objects.none()
    return Course.objects.all() if user.is_superuser else user.courses.all()


def instructs(user: User | AnonymousUser | None, course: Course) -> bool:
    return taught_by(user).filter(pk=course.pk).exists()


def sign_in(session: SessionBase, student: Student) -> None:
    """A browser holds one student in each course."""
    if signed_in_student(session, student.course_id) != student:
        sign_out(session, student.course_id)
    session.cycle_key()
    # By personal code, so that giving a student a new one shuts out whoever had the old.
    session[SESSION_STUDENTS] = {**session.get(SESSION_STUDENTS, {}), str(student.course_id): student.personal_code}


def sign_out(session: SessionBase, course_id: int) -> None:
    """Also closes the student's sockets, since a tab that is open would go on trading. Other devices reconnect."""
    if (student := signed_in_student(session, course_id)) is None:
        return
    session[SESSION_STUDENTS] = {key: code for key, code in session[SESSION_STUDENTS].items() if key != str(course_id)}
    # Saved at once, or a socket could reconnect before the request ends.
    session.save()
    for seat in student.seats.filter(market__archived=False).select_related("market"):
        redis_client.dismiss(seat.market.round_id or 0, seat.account)


def students_in(session: SessionBase) -> QuerySet[Student]:
    codes = list(session.get(SESSION_STUDENTS, {}).values())
    return Student.objects.filter(personal_code__in=codes, removed=False).select_related("course")


def signed_in_student(session: SessionBase, course_id: int | str) -> Student | None:
    code = session.get(SESSION_STUDENTS, {}).get(str(course_id))
    return students_in(session).filter(personal_code=code).first() if code else None


def seat_of(student: Student, market: Market) -> Trader | None:
    """The student's seat in a market of their course, which is made if they have none.

    None if the market is another student's alone, or if the seat is closed.
    """
    if market.course_id != student.course_id or market.solo_student_id not in (None, student.pk):
        return None
    seats = Trader.objects.filter(market=market, course_student=student).select_related("market", "member", "user")
    if (seat := seats.first()) is None:
        _seat(market, pk=student.pk)
        seat = seats.first()
    return seat if seat and not seat.removed else None


def seat_class(market: Market) -> None:
    """Gives a seat to each student of the market's course who has none, so that results list the absent too."""
    if market.course is None or market.solo_student_id:
        return
    if market.course.roster().exclude(seats__market=market).count() > LARGE_CLASS:
        # If this fails, each student still gets a seat on coming in.
        with suppress(jobs.JobError):
            jobs.run(_seat, market)
    else:
        _seat(market)


def _seat(market: Market, **which: object) -> None:
    students = Student.objects.filter(course=market.course_id, removed=False, **which).exclude(seats__market=market)

    def plan() -> Seating:
        firms, seats = Firms(market), []
        for student in students.order_by("name", "id"):
            seats.append(seat := Trader(market=market, course_student=student, name=student.name, rostered=True))
            seat.identify(student.known_as)
            firms.place(seat, student.team)
        return Seating(firms.new, Rows(Trader, seats))

    # Two tabs must make one seat, and two teammates one firm.
    save_seating(market, plan, students.order_by("id").values_list("id", "name", "team"))
