"""Finds a student in text that someone typed."""

import re
from collections.abc import Callable, Collection, Sequence
from typing import Any

from exchange_sim.files.identities import comparable_name

from ..models import Student, Trader
from ..surveillance.erasing import mentions, words_in

# What stands in a text for the name that it had.
GAP = "***"
# A shorter id in a text is more likely to be a quantity.
SHORTEST_ID = 4


def words_of(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", comparable_name(text)))


def ids_of(student: Student) -> list[str]:
    return [text for _kind, text in student.known_as if len(text) >= SHORTEST_ID]


def kept_apart(names: Collection[str], clean: Callable[[str], str]) -> dict[str, str]:
    """New names for those that `clean` changes. Two teams must not become one by losing what told them apart."""
    taken, renamed = set(names), {}
    for name in sorted(one for one in names if clean(one) != one):
        numbered = (f"{clean(name)} {number}" for number in range(2, len(taken) + 3))
        renamed[name] = next(one for one in (clean(name), *numbered) if one not in taken)
        taken.add(renamed[name])
    return renamed


class Mentions:
    """Of a student's name, ids and code, and of the names that their `seats` have."""

    def __init__(self, student: Student, seats: Sequence[Trader]) -> None:
        names = {student.name, *(seat.name for seat in seats)}
        ids = [*ids_of(student), student.spelt_code, student.personal_code]
        classmates = student.course.students.exclude(pk=student.pk).values_list("name", flat=True)
        self._pattern = mentions([*names, *ids], words_in(" ".join(names)) - words_in(" ".join(classmates)))
        self._parts = [*map(comparable_name, ids), *(word for word in words_of(" ".join(names)) if len(word) > 2)]

    def removed_from(self, value: Any) -> Any:
        """Of a text, or of the texts in a value of JSON."""
        if isinstance(value, dict):
            return {key: self.removed_from(item) for key, item in value.items()}
        if isinstance(value, list):
            return [self.removed_from(item) for item in value]
        return self._pattern.sub(GAP, value) if isinstance(value, str) else value

    def are_in(self, order_name: str) -> bool:
        """A program runs words together in an order's name, so any part counts."""
        plain = comparable_name(order_name)
        return any(part in plain for part in self._parts)
