"""Registered learning systems, the courses and people that they have sent, and the outbox of grades."""

import datetime as dt
import hashlib

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..homework.models import Assignment
from ..models import Course, Student
from .origins import origin_of, validate_address, validate_addresses

LONGEST_ID = 255
LONGEST_ADDRESS = 1_000
IN_USE = dt.timedelta(days=30)


class ToolKey(models.Model):
    """The exchange's private key. It is in the database so that backups and every machine have it."""

    pem = models.TextField()

    def __str__(self) -> str:
        return str(self.pk)


class Platform(models.Model):
    name = models.CharField(_("name"), max_length=60, help_text=_("What instructors and students call it."))
    issuer = models.CharField(_("issuer"), max_length=LONGEST_ID, help_text=_("Moodle calls it the platform ID."))
    client_id = models.CharField(_("client ID"), max_length=LONGEST_ID)
    deployment_ids = models.TextField(_("deployment IDs"), help_text=_("One on each line."))
    login_url = models.CharField(_("authentication address"), max_length=LONGEST_ADDRESS, validators=[validate_address])
    token_url = models.CharField(_("access token address"), max_length=LONGEST_ADDRESS, validators=[validate_address])
    key_set_url = models.CharField(_("key set address"), max_length=LONGEST_ADDRESS, validators=[validate_address])
    audience = models.CharField(
        _("token audience"), max_length=LONGEST_ID, blank=True, help_text=_("Only if the system gives you one.")
    )
    other_addresses = models.TextField(
        _("other addresses"),
        blank=True,
        validators=[validate_addresses],
        help_text=_(
            "One on each line. Add the address at which your people use the system, if it is on another host than "
            "those above. The exchange calls no other host, and lets no other show it in a frame."
        ),
    )
    trusts_emails = models.BooleanField(
        _("match students by email"),
        default=False,
        help_text=_("Tick this only if students cannot change their email address in the system."),
    )
    enabled = models.BooleanField(
        _("enabled"), default=True, help_text=_("Without it, nobody comes in from the system, and grades wait.")
    )
    # When it last gave a roster or accepted a grade.
    last_success = models.DateTimeField(_("last success"), null=True, editable=False)

    class Meta:
        verbose_name = _("learning system")
        verbose_name_plural = _("learning systems")
        constraints = [models.UniqueConstraint(fields=["issuer", "client_id"], name="one_platform_per_client")]

    def __str__(self) -> str:
        return self.name

    @property
    def deployments(self) -> list[str]:
        return [line.strip() for line in self.deployment_ids.splitlines() if line.strip()]

    @property
    def origins(self) -> list[str]:
        addresses = [self.login_url, self.token_url, self.key_set_url, *self.other_addresses.split()]
        return sorted(set(filter(None, map(origin_of, addresses))))

    def owns(self, address: str) -> bool:
        return origin_of(address) in self.origins

    def note_success(self) -> None:
        Platform.objects.filter(pk=self.pk).update(last_success=timezone.now())


class Instructor(models.Model):
    """The account here of one person in a learning system."""

    issuer = models.CharField(_("issuer"), max_length=LONGEST_ID)
    sub = models.CharField(_("ID in the system"), max_length=LONGEST_ID)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+", verbose_name=_("account"))

    class Meta:
        verbose_name = _("connected instructor")
        verbose_name_plural = _("connected instructors")
        constraints = [models.UniqueConstraint(fields=["issuer", "sub"], name="one_account_per_person")]

    def __str__(self) -> str:
        return self.sub


class Learner(models.Model):
    """A student as a learning system knows them. It outlives the course's link, so that linking again finds them."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="learners")
    issuer = models.CharField(max_length=LONGEST_ID)
    sub = models.CharField(max_length=LONGEST_ID)
    # None while they may be someone on the roster, and nobody has said so.
    student = models.ForeignKey(Student, models.CASCADE, null=True, related_name="learners")
    name = models.CharField(max_length=60, blank=True)
    email = models.CharField(max_length=254, blank=True)
    sourced_id = models.CharField(max_length=60, blank=True)
    # The system's roster dropped the student, and so may bring them back. It never undoes an instructor's drop.
    left = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["course", "issuer", "sub"], name="one_learner_per_person"),
            models.UniqueConstraint(fields=["student", "issuer"], name="one_learner_per_student"),
        ]

    def __str__(self) -> str:
        return self.name or self.email or self.sourced_id or self.label

    @property
    def label(self) -> str:
        """Stands for a name that is withheld. Classmates see it, so it does not show the id itself."""
        return f"#{hashlib.sha256(self.sub.encode()).hexdigest()[:6].upper()}"


class CourseLink(models.Model):
    """Joins a course here to one in a learning system, which LTI calls a context."""

    course = models.OneToOneField(Course, models.CASCADE, related_name="lti_link")
    platform = models.ForeignKey(Platform, models.CASCADE, related_name="links")
    deployment_id = models.CharField(max_length=LONGEST_ID)
    context_id = models.CharField(max_length=LONGEST_ID)
    title = models.CharField(max_length=80, blank=True)
    launched = models.DateTimeField(default=timezone.now)

    members_url = models.CharField(max_length=LONGEST_ADDRESS, blank=True)
    roster_due = models.DateTimeField(null=True, default=timezone.now)
    roster_read = models.DateTimeField(null=True)
    roster_empty = models.BooleanField(default=False)
    roster_tries = models.PositiveIntegerField(default=0)
    roster_failure = models.JSONField(default=list)
    # Off after an erasure. Nothing is kept of an erased student, so they cannot be told from a newcomer.
    roster_adds = models.BooleanField(default=True)

    line_items_url = models.CharField(max_length=LONGEST_ADDRESS, blank=True)
    scopes = models.JSONField(default=list)
    # When to compare the gradebook with the outbox next.
    grades_due = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name = _("connected course")
        verbose_name_plural = _("connected courses")
        constraints = [
            models.UniqueConstraint(fields=["platform", "deployment_id", "context_id"], name="one_course_per_context")
        ]

    def __str__(self) -> str:
        return self.title or self.context_id

    def later(self, when: dt.datetime) -> dt.datetime | None:
        """When to read the roster next. A course that nobody opens from the system any more is left alone."""
        return when if self.is_in_use else None

    @property
    def is_in_use(self) -> bool:
        return timezone.now() < self.launched + IN_USE

    def learners(self) -> models.QuerySet[Learner]:
        return Learner.objects.filter(course=self.course_id, issuer=self.platform.issuer)


class Column(models.Model):
    """A column of the system's gradebook, which LTI calls a line item. With no assignment, it is the course grade."""

    link = models.ForeignKey(CourseLink, models.CASCADE, related_name="columns")
    assignment = models.ForeignKey(Assignment, models.CASCADE, null=True, related_name="+")
    # Empty until a launch names it, or it is found or made in the system.
    url = models.CharField(max_length=LONGEST_ADDRESS, blank=True)
    # An instructor can pick an assignment and then not save the link. Until one is opened, no column is made for it.
    may_create = models.BooleanField(default=True)

    def __str__(self) -> str:
        return self.assignment.title if self.assignment else gettext("Course grade")


class Score(models.Model):
    """One student's latest grade for one column. It is in the outbox for as long as it has a `next_try`."""

    column = models.ForeignKey(Column, models.CASCADE, related_name="scores")
    learner = models.ForeignKey(Learner, models.CASCADE, related_name="scores")
    # None takes back a grade that was sent.
    percent = models.DecimalField(max_digits=7, decimal_places=2, null=True)
    # When the work was handed in, so that the system does not call it late.
    submitted = models.DateTimeField(null=True)
    next_try = models.DateTimeField(null=True, db_index=True)
    tries = models.PositiveIntegerField(default=0)
    failure = models.JSONField(default=list)
    # Of the latest try.
    timestamp = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["column", "learner"], name="one_score_per_learner")]

    def __str__(self) -> str:
        return f"{self.column} {self.learner}"
