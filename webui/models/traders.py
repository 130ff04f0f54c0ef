"""The people in a market, and the keys that their programs use."""

from django.conf import settings
from django.db import models

from exchange_sim.classroom.accounts import trader_account

from .markets import Market, Member


class Trader(models.Model):
    """A student's seat or, with `user`, an instructor's."""

    market = models.ForeignKey(Market, on_delete=models.CASCADE, related_name="traders")
    name = models.CharField(max_length=60)
    member = models.ForeignKey(Member, on_delete=models.RESTRICT, related_name="traders")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, null=True, blank=True, on_delete=models.SET_NULL)
    instructor = models.BooleanField(default=False)
    joined = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["market", "user"], name="one_seat_per_instructor")]

    def __str__(self) -> str:
        return self.name

    @property
    def account(self) -> str:
        return trader_account(self.pk)


class Key(models.Model):
    """Only a digest is stored, so a copy of the database opens no seat."""

    trader = models.ForeignKey(Trader, on_delete=models.CASCADE, related_name="keys")
    digest = models.CharField(max_length=64, unique=True)
    hint = models.CharField(max_length=8)
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.hint}…"
