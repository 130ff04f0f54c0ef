"""Instructors' own lessons and rule sets, the predictions that a class is asked for, and what is on the projector."""

import secrets

import msgspec
from django.conf import settings
from django.db import models

from exchange_sim.engine.rules import RuleSet

from ..models import Market, Round, Trader


def new_slug() -> str:
    return secrets.token_hex(8)


class UploadedLesson(models.Model):
    """An instructor's own lesson, from a file or the editor. It is listed only for its owner."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, on_delete=models.CASCADE, related_name="lessons")
    slug = models.SlugField(unique=True, default=new_slug)
    title = models.CharField(max_length=120)
    text = models.TextField()
    # Its address, which cannot be guessed, opens it and its answers for anyone.
    shared = models.BooleanField(default=True)
    # Goes up with each save, so that one tab cannot overwrite another's work unseen.
    version = models.PositiveIntegerField(default=1)

    def __str__(self) -> str:
        return self.title


class SavedRuleSet(models.Model):
    """A rule set that an instructor has named. Only its owner sees it, and a venue that uses it gets a copy."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, on_delete=models.CASCADE, related_name="saved_rule_sets")
    name = models.CharField(max_length=60)
    switches = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["owner", "name"], name="one_rule_set_per_name")]

    def __str__(self) -> str:
        return self.name

    @property
    def rules(self) -> RuleSet:
        return msgspec.convert(self.switches, RuleSet)


class Poll(models.Model):
    """A question put to a class. It keeps what was asked, so that scores outlive the lesson's file.

    An unplanned one has no `lesson`. Until a held order is sent, `right` is only what the visible book would give.
    An opinion has no `right`.
    """

    market = models.ForeignKey(Market, on_delete=models.CASCADE, related_name="polls")
    round = models.ForeignKey(Round, on_delete=models.CASCADE, related_name="polls")
    lesson = models.SlugField()
    step = models.PositiveIntegerField()
    question = models.JSONField()
    right = models.PositiveSmallIntegerField(null=True)
    # The step of allocation that decided a held order's fills.
    rule = models.CharField(max_length=40, blank=True)
    explanation = models.JSONField()
    # The question and the explanation again, by language.
    wordings = models.JSONField(default=dict)
    revealed = models.BooleanField(default=False)
    closed = models.BooleanField(default=False)
    # Voting is over, but the answer is not known yet.
    locked = models.BooleanField(default=False)
    # Whether it counts. The instructor can change this at any time.
    scored = models.BooleanField(default=True)
    # The ids of the seats that had come to the round by the reveal.
    present = models.JSONField(default=list)
    asked = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.lesson} {self.step}"


class Prediction(models.Model):
    poll = models.ForeignKey(Poll, on_delete=models.CASCADE, related_name="predictions")
    trader = models.ForeignKey(Trader, on_delete=models.CASCADE, related_name="predictions")
    choice = models.PositiveSmallIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["poll", "trader"], name="one_prediction_per_poll")]

    def __str__(self) -> str:
        return f"choice {self.choice}"


class HeldOrder(models.Model):
    """The order on a round's projector. It stays after it is sent, so that its fills can be shown until dismissed."""

    round = models.OneToOneField(Round, on_delete=models.CASCADE, related_name="+")
    order = models.JSONField()
    poll = models.ForeignKey(Poll, null=True, on_delete=models.SET_NULL, related_name="held_orders")
    # What each of the poll's choices stands for.
    outcomes = models.JSONField(default=list)
    # The journal's last entry when the order was sent, and the entry in which it reached the book.
    sent_after = models.PositiveBigIntegerField(null=True)
    entry = models.PositiveBigIntegerField(null=True)

    def __str__(self) -> str:
        return str(self.order["id"])


class StoppedBot(models.Model):
    """A bot that made way for a lesson's book, with the command that brings it back."""

    round = models.ForeignKey(Round, on_delete=models.CASCADE, related_name="+")
    name = models.TextField()
    command = models.JSONField()

    def __str__(self) -> str:
        return self.name
