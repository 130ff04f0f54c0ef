"""Decides which student of a course each row of a grade file is. Where two could be meant, it chooses neither."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from ...language import phrase, say
from ..identities import STUDENT_ID, SYSTEM_ID, Directory, Identity, Match

DROPPED = phrase("This student was dropped from the course.")


class Pairing(NamedTuple):
    """`student` is a place in the list of students. Without one, `why` gives the reason."""

    student: int | None
    why: str = ""
    by_name: bool = False


def pair(rows: Sequence[Identity], students: Sequence[Identity]) -> list[Pairing]:
    """Matches by ids, usernames and emails, and then what is left by a name that only one row and one student have."""
    directory: Directory[int] = Directory()
    named: dict[str, list[Match[int]]] = {}
    for place, student in enumerate(students):
        directory.add(place, student)
        named.setdefault(student.name, []).append(Match(place, student, ""))
    names = set(named)
    shared = [_sharing(directory, row, names) for row in rows]
    claimed = {match.entry for matches in shared for match in matches}
    left = Counter(row.name for row, matches in zip(rows, shared, strict=True) if not matches)
    pairings = []
    for row, matches in zip(rows, shared, strict=True):
        namesakes = (one for one in named.get(row.name, ()) if not row.contradicts(one.identity))
        found = matches or [one for one in namesakes if one.entry not in claimed]
        if len(found) > 1:
            pairings.append(Pairing(None, say("It fits more than one student of the course.")))
        elif found and not matches and left[row.name] > 1:
            pairings.append(Pairing(None, say("Another row has the same name, and no id tells them apart.")))
        elif found and not row.differs_in(found[0].identity, STUDENT_ID):
            pairings.append(Pairing(found[0].entry, by_name=not matches))
        elif found or row.name in names:
            pairings.append(Pairing(None, say("A student of the course is like it, but has other ids.")))
        else:
            pairings.append(Pairing(None, say("No student of the course has this id or name.")))
    return _without_rivals(rows, pairings)


def pair_or_dropped(
    rows: Sequence[Identity], students: Sequence[Identity], dropped: Sequence[Identity]
) -> list[Pairing]:
    """As `pair`, but a row that is left over and fits one of the `dropped` says so."""
    return [
        Pairing(None, say(DROPPED)) if one.student is None and other.student is not None else one
        for one, other in zip(pair(rows, students), pair(rows, dropped), strict=True)
    ]


def _sharing(directory: Directory[int], row: Identity, names: set[str]) -> list[Match[int]]:
    """A system's own number, or an id of another kind, can be equal by chance, so the names must not disagree."""

    def named_alike(match: Match[int]) -> bool:
        return not row.name or not set(row.name.split()).isdisjoint(match.identity.name.split())

    def is_chance(match: Match[int]) -> bool:
        if any(one.kind != SYSTEM_ID for one in row.identifiers & match.identity.identifiers):
            return False
        return match.shared in row.texts(SYSTEM_ID) and row.name != match.identity.name and row.name in names

    same_kind = [match for match in directory.sharing(row) if not is_chance(match)]
    return same_kind or [
        one for one in directory.sharing(row, across_kinds=True) if named_alike(one) and not is_chance(one)
    ]


def _without_rivals(rows: Sequence[Identity], pairings: list[Pairing]) -> list[Pairing]:
    """A student can have a row for each of their sections. Rows that differ in an id are different people."""
    of_student: defaultdict[int | None, dict[object, Identity]] = defaultdict(dict)
    for row, pairing in zip(rows, pairings, strict=True):
        of_student[pairing.student][frozenset(row.identifiers)] = row
    of_student.pop(None, None)
    contested = {
        student
        for student, theirs in of_student.items()
        if any(one.contradicts(other) for one, other in combinations(theirs.values(), 2))
    }
    refused = Pairing(None, say("Another row, with other ids, fits the same student."))
    return [refused if pairing.student in contested else pairing for pairing in pairings]
