"""The people in a market, and the keys that their programs use."""

import secrets
import textwrap
from collections.abc import Iterable

from django.conf import settings
from django.db import models

from exchange_sim.classroom.accounts import trader_account
from exchange_sim.files.identities import EMAIL, Identifier, shown_id

from .markets import Market, Member, Round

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
    # Whether a class list names this student. Anyone else is a guest.
    rostered = models.BooleanField(default=False)
    # Every id that class lists have given, as [kind, text], the latest first.
    identifiers = models.JSONField(default=list, blank=True)
    # A digest of the network address that made a guest's seat.
    address = models.CharField(max_length=32, blank=True)
    # The round in which the seat was last opened. A round's journal also knows who was in it.
    arrived_in = models.ForeignKey(Round, null=True, blank=True, on_delete=models.SET_NULL, related_name="+")
    # A merged seat is removed too. Its code opens the other seat, and its results count there.
    merged_into = models.ForeignKey("self", null=True, blank=True, on_delete=models.CASCADE, related_name="merged")
    erased = models.BooleanField(default=False)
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
    def known_as(self) -> list[Identifier]:
        return [Identifier(kind, text) for kind, text in self.identifiers]

    @property
    def spelt_code(self) -> str:
        return "-".join(textwrap.wrap(self.personal_code, 5))

    def identify(self, identifiers: Iterable[Identifier]) -> None:
        """Keeps them all. The first of each kind is the one to show."""
        latest: dict[Identifier, Identifier] = {}
        for one in identifiers:
            kept = latest.setdefault(Identifier(one.kind, one.comparable().text), one)
            # The longer spelling has the zeros that a spreadsheet dropped.
            if one.text.isdigit() and len(one.text) > len(kept.text):
                latest[Identifier(one.kind, one.comparable().text)] = one
        self.identifiers = [list(one) for one in latest.values()]
        self.student_id = shown_id(latest.values())[:60]
        self.email = next((text for kind, text in latest.values() if kind == EMAIL), "")


class Key(models.Model):
    """Only a digest is stored, so a copy of the database opens no seat."""

    trader = models.ForeignKey(Trader, on_delete=models.CASCADE, related_name="keys")
    digest = models.CharField(max_length=64, unique=True)
    hint = models.CharField(max_length=8)
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.hint}…"
