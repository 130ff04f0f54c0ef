"""Decides whether two entries in class lists are the same student."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")

STUDENT_ID = "student_id"
# An id of unknown kind, such as one in a 'User ID' column. It could be any of the other kinds.
UNKNOWN = "unknown"
# A learning system's internal number. It can be equal to a different student's student ID.
SYSTEM_ID = "id"
INTEGRATION_ID = "integration_id"
USERNAME = "username"
EMAIL = "email"


class Identifier(NamedTuple):
    kind: str
    text: str

    def comparable(self) -> "Identifier":
        """Normalises the identifier, since spreadsheets drop leading zeros and a login is often an email address."""
        text = unicodedata.normalize("NFKC", self.text).casefold()
        if text.isdecimal():
            text = text.lstrip("0") or "0"
        return Identifier(EMAIL if "@" in text else self.kind, text)


def shown_id(identifiers: Iterable[Identifier]) -> str:
    """Returns the id to show in a gradebook: the student ID if there is one, or else the next best identifier."""
    firsts = dict(reversed(list(identifiers)))
    return next((firsts[kind] for kind in (STUDENT_ID, UNKNOWN, SYSTEM_ID, USERNAME) if kind in firsts), "")


def comparable_name(name: str) -> str:
    """Normalises a name's order, case and accents, so that 'Côté, Élise' equals 'Elise Cote'."""
    last, _comma, first = name.partition(",")
    letters = unicodedata.normalize("NFKD", f"{first} {last}").casefold()
    return " ".join("".join(one for one in letters if not unicodedata.combining(one)).split())


class Identity:
    def __init__(self, name: str, identifiers: Iterable[Identifier]) -> None:
        self.name = comparable_name(name)
        self.identifiers = {one.comparable() for one in identifiers}

    def texts(self, *kinds: str) -> set[str]:
        return {text for kind, text in self.identifiers if kind in kinds}

    def differs_in(self, other: "Identity", *kinds: str) -> bool:
        """Whether both entries have identifiers of these kinds, but none in common."""
        ours, theirs = self.texts(*kinds), other.texts(*kinds)
        return bool(ours and theirs and ours.isdisjoint(theirs))

    def contradicts(self, other: "Identity") -> bool:
        kinds = (STUDENT_ID, UNKNOWN, SYSTEM_ID, INTEGRATION_ID, USERNAME, EMAIL)
        return any(self.differs_in(other, kind) for kind in kinds)

    def may_be(self, other: "Identity") -> bool:
        """Whether these could be one student: no identifier conflicts, or the names have a word in common."""
        return not self.contradicts(other) or not set(self.name.split()).isdisjoint(other.name.split())


class Match(NamedTuple, Generic[T]):
    """An entry that matches. `shared` is the identifier in common, and is empty if only the names match."""

    entry: T
    identity: Identity
    shared: str


class Directory(Generic[T]):
    """An index of students by name and by each of their identifiers."""

    def __init__(self) -> None:
        self._by_text: defaultdict[str, list[tuple[str, T, Identity]]] = defaultdict(list)
        self._by_name: defaultdict[str, list[tuple[T, Identity]]] = defaultdict(list)

    def add(self, entry: T, identity: Identity) -> None:
        self._by_name[identity.name].append((entry, identity))
        for kind, text in identity.identifiers:
            self._by_text[text].append((kind, entry, identity))

    def sharing(self, wanted: Identity, *, across_kinds: bool = False) -> list[Match[T]]:
        """Finds the entries that share an identifier with `wanted`.

        One file's 'ID' can be another file's 'Username'. With `across_kinds`, identifiers of different kinds match too,
        provided that the two entries could be the same student.
        """
        found: dict[Identity, Match[T]] = {}
        for kind, text in sorted(wanted.identifiers):
            for other_kind, entry, identity in self._by_text.get(text, ()):
                alike = kind == other_kind or {kind, other_kind} == {STUDENT_ID, UNKNOWN}
                if alike or (across_kinds and wanted.may_be(identity)):
                    # Equal system ids can be a coincidence, since two files may each number their rows from 1.
                    numbered_alike = kind == other_kind == SYSTEM_ID and wanted.name != identity.name
                    if not (numbered_alike and wanted.differs_in(identity, STUDENT_ID)):
                        found.setdefault(identity, Match(entry, identity, text))
        return list(found.values())

    def namesakes(self, wanted: Identity) -> list[Match[T]]:
        """Finds the entries that have the same name and no conflicting identifier."""
        return [
            Match(entry, identity, "")
            for entry, identity in self._by_name.get(wanted.name, ())
            if not (wanted.contradicts(identity) or wanted.differs_in(identity, STUDENT_ID, UNKNOWN, SYSTEM_ID))
        ]
