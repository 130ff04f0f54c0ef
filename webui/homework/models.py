"""Assignments, students' attempts and answers, and the markets that students trade alone."""

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from exchange_sim.exercises import secret_seed

from ..models import Course, Market, Student

# Short of the whole round, so that a connection lost near its end costs nothing.
LEAST_PERCENT_STAYED = 80


class Assignment(models.Model):
    """Either questions, from lessons and exercises, or a case. It keeps its own copy of each lesson and of the case."""

    class Counts(models.TextChoices):
        BEST = "best", _("The best attempt")
        LAST = "last", _("The last attempt")

    class Marking(models.TextChoices):
        PARTICIPATION = "participation", _("Full marks for taking part")
        THRESHOLD = "threshold", _("Full marks from a score up, and none below it")
        SCALE = "scale", _("In proportion, between two scores")

    course = models.ForeignKey(Course, models.CASCADE, related_name="assignments")
    title = models.CharField(max_length=100)
    instructions = models.TextField(blank=True)
    opens = models.DateTimeField()
    due = models.DateTimeField()
    # Students see nothing of a draft.
    published = models.BooleanField(default=False)
    attempts_allowed = models.PositiveSmallIntegerField(default=1)
    counts = models.CharField(max_length=4, choices=Counts, default=Counts.BEST)

    # Each is {"slug", "title", "text"}, where the text is the lesson's file.
    lessons = models.JSONField(default=list)
    # The topic of each exercise, in order.
    topics = models.JSONField(default=list)

    case = models.CharField(max_length=20, blank=True)
    case_document = models.TextField(blank=True)
    # In place of the case's own length.
    minutes = models.DecimalField(max_digits=4, decimal_places=2, null=True)
    marking = models.CharField(max_length=13, choices=Marking, default=Marking.PARTICIPATION)
    # The scores that earn no marks and full marks, in ten-thousandths of a dollar.
    zero_at = models.BigIntegerField(default=0)
    full_at = models.BigIntegerField(default=0)

    class Meta:
        ordering = ["due", "id"]

    def __str__(self) -> str:
        return self.title


class Extension(models.Model):
    """One student's later due time, extra attempts, or both."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="extensions")
    student = models.ForeignKey(Student, models.CASCADE, related_name="extensions")
    due = models.DateTimeField(null=True)
    extra_attempts = models.PositiveSmallIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["assignment", "student"], name="one_extension_per_student")]

    def __str__(self) -> str:
        return f"{self.student} {self.assignment}"


class Attempt(models.Model):
    """A student's or, with a `previewer` in place of one, an instructor's preview. It is in once it is `finished`."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="attempts")
    student = models.ForeignKey(Student, models.CASCADE, null=True, related_name="attempts")
    previewer = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    number = models.PositiveSmallIntegerField()
    started = models.DateTimeField(default=timezone.now)
    finished = models.DateTimeField(null=True, db_index=True)
    # The due time ended it, and not the student.
    timed_out = models.BooleanField(default=False)
    # The student has seen which exercises were right, and has asked for the lessons' answers.
    reviewed = models.BooleanField(default=False)
    lessons_shown = models.BooleanField(default=False)
    # For a case, in ten-thousandths of a dollar: the adjusted profit, less what `holding` the starting shares made.
    score = models.BigIntegerField(null=True)
    holding = models.BigIntegerField(default=0)
    # With someone else, or by taking a tender.
    traded = models.BooleanField(default=False)
    too_few_shares = models.BooleanField(default=False)
    # How long the market ran, and how long it had left if the student ended or abandoned it.
    seconds_run = models.PositiveIntegerField(default=0)
    seconds_left = models.PositiveIntegerField(default=0)
    # None until surveillance has read the market. Only instructors may see it.
    open_alerts = models.PositiveIntegerField(null=True)

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["assignment", "student", "number"], name="one_attempt_per_number"),
            models.UniqueConstraint(
                fields=["assignment", "student"], condition=Q(finished=None), name="one_open_attempt"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.assignment} {self.number}"

    @property
    def too_short(self) -> bool:
        return 100 * self.seconds_run < LEAST_PERCENT_STAYED * (self.seconds_run + self.seconds_left)

    @property
    def took_part(self) -> bool:
        return self.traded and not (self.too_few_shares or self.too_short)


class Answer(models.Model):
    """One question of an attempt: an exercise, with a `topic`, or a step of one of the assignment's lessons.

    It is marked as it is saved, so that the due time has nothing left to work out.
    """

    attempt = models.ForeignKey(Attempt, models.CASCADE, related_name="answers")
    number = models.PositiveSmallIntegerField()
    topic = models.CharField(max_length=40, blank=True)
    seed = models.BigIntegerField(default=secret_seed, editable=False)
    lesson = models.SlugField(blank=True)
    step = models.PositiveIntegerField(default=0)
    # Shares by order, or the position of a choice. None until the student answers.
    given = models.JSONField(null=True)
    saved = models.DateTimeField(null=True)
    # It cannot change, because the student has seen something that gives it away.
    final = models.BooleanField(default=False)
    right = models.BooleanField(default=False)
    # A key for `exchange_sim.exercises.mistake_name`. Only a wrong answer to an exercise has one.
    mistake = models.CharField(max_length=40, blank=True)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["attempt", "number"], name="one_answer_per_number")]

    def __str__(self) -> str:
        return f"{self.attempt} {self.number}"


class SoloMarket(models.Model):
    """One person's market against bots, from the moment that it joins the queue. With no `attempt` it is practice."""

    class State(models.TextChoices):
        # In the queue. If it has a market already, that is paused.
        WAITING = "waiting"
        # It has a place, and starts when the student's screen connects.
        READY = "ready"
        RUNNING = "running"
        ENDED = "ended"

    attempt = models.OneToOneField(Attempt, models.CASCADE, null=True, related_name="solo")
    student = models.ForeignKey(Student, models.CASCADE, null=True, related_name="+")
    case = models.CharField(max_length=20)
    case_document = models.TextField()
    minutes = models.DecimalField(max_digits=4, decimal_places=2, null=True)
    market = models.OneToOneField(Market, models.SET_NULL, null=True, related_name="solo_market")
    state = models.CharField(max_length=7, choices=State, default=State.WAITING, db_index=True)
    # When the state last changed, and when the student was last seen in the queue or in the market.
    changed = models.DateTimeField(default=timezone.now)
    seen = models.DateTimeField(default=timezone.now)
    # The student has asked to end it early.
    stopping = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.case} {self.state}"
