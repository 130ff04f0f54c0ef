"""The people in a market, and the keys that their programs use."""

from django.conf import settings
from django.db import models

from exchange_sim.classroom.accounts import trader_account

from .courses import Student
from .markets import Market, Member, Round
from .people import Person, new_personal_code

# Migrations name the default of a personal code by this module.
__all__ = ["Key", "Trader", "new_personal_code"]


class Trader(Person):
    """A student's seat or, with `user`, an instructor's."""

    market = models.ForeignKey(Market, on_delete=models.CASCADE, related_name="traders")
    # In a course's market, whose seat this is. A merged seat has none: `merged_into` leads to its student.
    # It cannot be named `student`, since `student_id` is the id that the class list gives.
    course_student = models.ForeignKey(Student, null=True, blank=True, on_delete=models.SET_NULL, related_name="seats")
    member = models.ForeignKey(Member, on_delete=models.RESTRICT, related_name="traders")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, null=True, blank=True, on_delete=models.SET_NULL)
    instructor = models.BooleanField(default=False)
    # Whether a class list names this student. Anyone else is a guest.
    rostered = models.BooleanField(default=False)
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
        constraints = [
            models.UniqueConstraint(fields=["market", "user"], name="one_seat_per_instructor"),
            models.UniqueConstraint(fields=["market", "course_student"], name="one_seat_per_student"),
        ]

    @property
    def account(self) -> str:
        return trader_account(self.pk)

    @property
    def label(self) -> str:
        return self.account


class Key(models.Model):
    """Only a digest is stored, so a copy of the database opens no seat."""

    trader = models.ForeignKey(Trader, on_delete=models.CASCADE, related_name="keys")
    digest = models.CharField(max_length=64, unique=True)
    hint = models.CharField(max_length=8)
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.hint}…"
