"""How a course is graded, what instructors have overridden, and what is kept of each round. Marks are not stored."""

from fractions import Fraction

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from ..models import Course, Round, Student

# In place of an item's key, for an override of the whole course grade.
COURSE_GRADE = "course"
LONGEST_NOTE = 500


class Category(models.TextChoices):
    ASSIGNMENTS = "assignments", _("Assignments")
    CASES = "cases", _("Cases")
    POLLS = "polls", _("Polls")
    ATTENDANCE = "attendance", pgettext_lazy("in a gradebook", "Attendance")


class CaseMarking(models.TextChoices):
    PARTICIPATION = "participation", _("By participation")
    RANK = "rank", _("By rank")
    THRESHOLD = "threshold", _("By threshold")


def usual_weights() -> dict[str, int]:
    return {"assignments": 50, "cases": 30, "polls": 10, "attendance": 10}


class CaseRule(models.Model):
    """How a round that the class traded is marked."""

    marking = models.CharField(max_length=13, choices=CaseMarking, default=CaseMarking.PARTICIPATION)
    # In ten-thousandths of a dollar.
    threshold = models.BigIntegerField(default=0)
    last_place_percent = models.PositiveSmallIntegerField(default=50)
    by_team = models.BooleanField(default=False)

    class Meta:
        abstract = True


class Grading(CaseRule):
    """A course has no row until its instructor changes something. `weights` and `drops` are by category."""

    course = models.OneToOneField(Course, models.CASCADE, related_name="+")
    weights = models.JSONField(default=usual_weights)
    drops = models.JSONField(default=dict)
    any_answer_counts = models.BooleanField(default=False)

    def __str__(self) -> str:
        return str(self.course)


class ItemSetting(CaseRule):
    """For one item, by its key. A round with no `marking` of its own is marked as the course's `Grading` says."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="+")
    key = models.CharField(max_length=40)
    left_out = models.BooleanField(default=False)
    weight = models.PositiveSmallIntegerField(default=1)
    marking = models.CharField(max_length=13, choices=CaseMarking, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["course", "key"], name="one_setting_per_item")]

    def __str__(self) -> str:
        return self.key


class Override(models.Model):
    """A mark that an instructor gave or, with no `percent`, an excusal. The latest that is not undone counts."""

    student = models.ForeignKey(Student, models.CASCADE, related_name="overrides")
    key = models.CharField(max_length=40)
    percent = models.DecimalField(max_digits=5, decimal_places=2, null=True)
    note = models.TextField()
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    made = models.DateTimeField(auto_now_add=True)
    undone_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    undone = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.student} {self.key}"

    @property
    def fraction(self) -> Fraction | None:
        return None if self.percent is None else Fraction(self.percent) / 100


class RoundRecord(models.Model):
    """What the gradebook needs of a round, so that its journal is read again only when its `version` changes."""

    round = models.OneToOneField(Round, models.CASCADE, primary_key=True, related_name="+")
    version = models.CharField(max_length=64)
    read = models.DateTimeField(auto_now=True)
    # When the class played it, which can be days after it was set up.
    held = models.DateTimeField(null=True)
    over = models.BooleanField(default=False)
    damaged = models.BooleanField(default=False)
    # What students were allowed to see of each other: named, anonymous or hidden.
    leaderboard = models.CharField(max_length=12, blank=True)
    # The ids of the seats that came.
    present = models.JSONField(default=list)
    # For each of those, [seat, adjusted profit, whether it traded, its member's name].
    scores = models.JSONField(default=list)
    # By seat, what its adjusted profit is made of: [profit, fines, dropped gains, luck, adjustments].
    parts = models.JSONField(default=dict)
    # For each open alert, the ids of its seats.
    alerts = models.JSONField(default=list)

    def __str__(self) -> str:
        return str(self.round)


class ErasedStudents(models.Model):
    """The little that classmates' marks need of those who were erased. None of it says who they were."""

    course = models.OneToOneField(Course, models.CASCADE, related_name="+")
    # For each student, the ids of the seats that they had.
    seats = models.JSONField(default=list)
    # When the roster began, which may have been with one of them.
    first_joined = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return str(self.course)
