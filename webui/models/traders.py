"""The people in a market, and the keys that their programs use."""

import secrets
import textwrap

from django.conf import settings
from django.db import models

from exchange_sim.classroom.accounts import trader_account

from .markets import Market, Member

# Nothing that can be misread from the back of a hall, and no vowels to spell a word with.
LEGIBLE = "BCDFGHJKMNPQRSTVWXZ2346789"
# Longer than any market's code, so that one field takes both.
PERSONAL_CODE_LENGTH = 15


def new_code(length: int) -> str:
    return "".join(secrets.choice(LEGIBLE) for _ in range(length))


def new_personal_code() -> str:
    return new_code(PERSONAL_CODE_LENGTH)


class Trader(models.Model):
    """A student's seat or, with `user`, an instructor's."""

    market = models.ForeignKey(Market, on_delete=models.CASCADE, related_name="traders")
    name = models.CharField(max_length=60)
    member = models.ForeignKey(Member, on_delete=models.RESTRICT, related_name="traders")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, null=True, blank=True, on_delete=models.SET_NULL)
    instructor = models.BooleanField(default=False)
    # Opens the seat from any device. The instructor can read it, to hand it out again.
    personal_code = models.CharField(max_length=PERSONAL_CODE_LENGTH, unique=True, default=new_personal_code)
    student_id = models.CharField(max_length=60, blank=True)
    email = models.CharField(max_length=254, blank=True)
    # A removed student's seat opens no more, and their trades stay on the record.
    removed = models.BooleanField(default=False)
    joined = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["market", "user"], name="one_seat_per_instructor")]

    def __str__(self) -> str:
        return self.name

    @property
    def account(self) -> str:
        return trader_account(self.pk)

    @property
    def spelt_code(self) -> str:
        return "-".join(textwrap.wrap(self.personal_code, 5))


class Key(models.Model):
    """Only a digest is stored, so a copy of the database opens no seat."""

    trader = models.ForeignKey(Trader, on_delete=models.CASCADE, related_name="keys")
    digest = models.CharField(max_length=64, unique=True)
    hint = models.CharField(max_length=8)
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.hint}…"
