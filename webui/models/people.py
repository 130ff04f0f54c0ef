"""What a student of a course and a seat in a market both have: a name, ids and a personal code."""

import secrets
import textwrap
from collections.abc import Iterable

from django.db import models

from exchange_sim.files.identities import EMAIL, Identifier, Identity, shown_id

# Nothing that can be misread from the back of a hall, and no vowels to spell a word with.
LEGIBLE = "BCDFGHJKMNPQRSTVWXZ2346789"
# Longer than any market's code, so that one field takes both.
PERSONAL_CODE_LENGTH = 15


def new_code(length: int) -> str:
    return "".join(secrets.choice(LEGIBLE) for _ in range(length))


def new_personal_code() -> str:
    return new_code(PERSONAL_CODE_LENGTH)


class Person(models.Model):
    name = models.CharField(max_length=60)
    # Lets the person in from any device. The instructor can read it, to hand it out again.
    personal_code = models.CharField(max_length=PERSONAL_CODE_LENGTH, unique=True, default=new_personal_code)
    student_id = models.CharField(max_length=60, blank=True)
    email = models.CharField(max_length=254, blank=True)
    # Every id that class lists have given, as [kind, text], the latest first.
    identifiers = models.JSONField(default=list, blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    @property
    def label(self) -> str:
        """Tells apart people who have one name and no id."""
        return f"#{self.pk}"

    @property
    def known_as(self) -> list[Identifier]:
        return [Identifier(kind, text) for kind, text in self.identifiers]

    @property
    def identity(self) -> Identity:
        return Identity(self.name, self.known_as)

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
