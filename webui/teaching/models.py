"""Instructors' own lessons, and the predictions that a class is asked for."""

import secrets

from django.conf import settings
from django.db import models

from ..models import Market, Trader


def new_slug() -> str:
    return secrets.token_hex(8)


class UploadedLesson(models.Model):
    """Listed only for its owner. Its address cannot be guessed, and opens it for anyone who is given it."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, on_delete=models.CASCADE, related_name="lessons")
    slug = models.SlugField(unique=True, default=new_slug)
    title = models.CharField(max_length=120)
    text = models.TextField()

    def __str__(self) -> str:
        return self.title


class Poll(models.Model):
    """A lesson's question, put to a class. It keeps what was asked, so that scores outlive the lesson's file."""

    market = models.ForeignKey(Market, on_delete=models.CASCADE, related_name="polls")
    lesson = models.SlugField()
    step = models.PositiveIntegerField()
    question = models.JSONField()
    right = models.PositiveSmallIntegerField()
    explanation = models.JSONField()
    revealed = models.BooleanField(default=False)
    closed = models.BooleanField(default=False)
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
