"""Keeps a lesson's public pages, which hold its answers, from those who have it as homework."""

from typing import Any

from django.db.models import Q
from django.dispatch import receiver
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _

from exchange_sim.files.lessons import shipped_lessons

from ..access import courses
from ..core.problems import ProblemError
from ..routing.routes import seat_of
from ..teaching.withholding import lesson_requested
from .assignments import terms_for
from .models import Assignment


@receiver(lesson_requested)
def refuse_homework(request: HttpRequest, slug: str, **_kwargs: Any) -> None:
    """A shipped lesson is kept from the course's students. An instructor's own is kept from strangers too."""
    now, students = timezone.now(), {one.course_id: one for one in courses.students_in(request.session)}
    is_shipped = slug in shipped_lessons()
    if request.user.is_authenticated or (is_shipped and not students) or not slug.isprintable():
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
        if not ((seat := seat_of(request)) and seat.viewer.instructor):
            why = _("This lesson is homework just now. Take it from your course's page.")
            raise ProblemError("homework", why, status=403)
