"""Keeps a lesson's public pages, which hold its answers, from those who have it as homework."""

from typing import Any

from django.db.models import Q
from django.dispatch import receiver
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _

from exchange_sim.files.lessons import shipped_lessons

from ..access import courses
from ..models import Student, Trader
from ..routing.routes import seat_of
from ..teaching.withholding import WithheldError, lesson_requested
from .assignments import terms_for
from .models import Assignment


@receiver(lesson_requested)
def refuse_homework(request: HttpRequest, slug: str, **_kwargs: Any) -> None:
    """A shipped lesson is kept from the course's students. An instructor's own is kept from strangers too."""
    now, students = timezone.now(), {one.course_id: one for one in courses.students_in(request.session)}
    is_shipped = slug in shipped_lessons()
    if request.user.is_authenticated or not slug.isprintable():
        return
    if seat := seat_of(request):
        if seat.viewer.instructor:
            return
        seated = Trader.objects.filter(pk=seat.trader_id).values("course_student")
        students |= {one.course_id: one for one in Student.objects.filter(pk__in=seated)}
    if is_shipped and not students:
        return
    still_due = Q(due__gt=now) | Q(extensions__due__gt=now)
    found = Assignment.objects.filter(still_due, published=True, opens__lte=now, lessons__icontains=f'"slug": "{slug}"')
    for assignment in (found.filter(course__in=students) if is_shipped else found).only(
        "course", "due", "attempts_allowed"
    ):
        if student := students.get(assignment.course_id):
            has_seen = student.attempts.filter(assignment=assignment, lessons_shown=True).exists()
            if has_seen or (is_shipped and now >= terms_for(assignment, student).due):
                continue
        why = _("This lesson is homework just now. Take it from your course's page.")
        raise WithheldError("homework", why, course_id=student.course_id if student else None)
