"""A course's copy of the ready course: how it is dated, and what each week has made."""

from django.db import models

from ...models import Course, Market
from ..models import Assignment
from .plans import WeekPlan, week_plans


class Schedule(models.Model):
    course = models.OneToOneField(Course, models.CASCADE, related_name="+")
    first_day = models.DateField()
    due_weekday = models.PositiveSmallIntegerField()
    due_time = models.TimeField()
    # A day of each week that has no class, in ISO form.
    breaks = models.JSONField(default=list)

    def __str__(self) -> str:
        return f"{self.course} {self.first_day}"


class Week(models.Model):
    schedule = models.ForeignKey(Schedule, models.CASCADE, related_name="weeks")
    number = models.PositiveSmallIntegerField()
    key = models.SlugField()
    day = models.DateField()
    assignments = models.ManyToManyField(Assignment, related_name="+")
    # It holds the week's polls and its live case, so that students stay on one screen.
    market = models.ForeignKey(Market, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["schedule", "number"], name="one_week_per_number")]

    def __str__(self) -> str:
        return self.key

    @property
    def plan(self) -> WeekPlan:
        return week_plans()[self.key]
