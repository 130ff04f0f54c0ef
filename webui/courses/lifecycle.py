"""Making a course, copying one, and who teaches it."""

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from ..core.problems import ProblemError
from ..markets import lifecycle as markets
from ..models import Course, Market
from ..routing import course_parts


@transaction.atomic
def create(user: User, name: str, time_zone: str) -> Course:
    course = Course.objects.create(name=name, time_zone=time_zone)
    course.instructors.add(user)
    return course


@transaction.atomic
def copy(user: User, original: Course, name: str, time_zone: str, *, with_markets: bool) -> Course:
    """With no students, no results and no other instructors."""
    course = create(user, name, time_zone)
    for market in original.class_markets().reverse() if with_markets else ():
        markets.clone(user, market, market.name, course)
    course_parts.load_features()
    course_parts.copied.send(Course, original=original, course=course, user=user)
    return course


def add_instructor(course: Course, typed: str) -> User:
    """By username or by email. Only an admin makes accounts."""
    active, typed = User.objects.filter(is_active=True), typed.strip()
    for users in (
        active.filter(username=typed),
        active.filter(username__iexact=typed),
        active.filter(email__iexact=typed),
    ):
        if typed and users.count() == 1:
            course.instructors.add(user := users.get())
            return user
    why = _("This matches no account, or more than one. Try the username, or ask the admin to make an account.")
    raise ProblemError("unknown_user", why, "username", status=404)


@transaction.atomic
def remove_instructor(course: Course, user: User) -> None:
    """They lose the course's markets too, with any that they brought into it."""
    Course.objects.select_for_update().get(pk=course.pk)
    if not course.instructors.filter(is_active=True).exclude(pk=user.pk).exists():
        raise ProblemError("last_instructor", _("A course needs an instructor. Add another first."), status=409)
    course.instructors.remove(user)
    user.markets.remove(*Market.objects.filter(course=course))
