"""A course and its students."""

from zoneinfo import ZoneInfo

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from .markets import Market
from .people import Person


def default_time_zone() -> str:
    return settings.TIME_ZONE


class Course(models.Model):
    name = models.CharField(_("name"), max_length=80)
    time_zone = models.CharField(_("time zone"), max_length=64, default=default_time_zone)
    instructors = models.ManyToManyField(
        settings.AUTH_USER_MODEL,
        blank=True,
        related_name="courses",
        verbose_name=_("instructors"),
        help_text=_("They run the course and all its markets. Superusers always can."),
    )
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = _("course")
        verbose_name_plural = _("courses")

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def roster(self) -> "models.QuerySet[Student]":
        """The students who have not been dropped."""
        return self.students.filter(removed=False).order_by("name", "id")

    def class_markets(self) -> models.QuerySet[Market]:
        """The markets that the whole class trades in, newest first."""
        return self.markets.filter(solo_student=None, round__isnull=False).order_by("-id")


class Student(Person):
    """Erasing a student deletes this row, and with it every row that has a cascading key to it."""

    course = models.ForeignKey(Course, on_delete=models.CASCADE, related_name="students")
    team = models.CharField(max_length=60, blank=True)
    # A dropped student cannot come in. Their code and their marks wait for them, in case they come back.
    removed = models.BooleanField(default=False)
    joined = models.DateTimeField(auto_now_add=True)
