"""Reads class lists, as learning systems and spreadsheets export them."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import chain, islice

from ..language import say, say_plural
from .cells import USUAL
from .errors import FileError
from .identities import (
    EMAIL,
    INTEGRATION_ID,
    STUDENT_ID,
    SYSTEM_ID,
    UNKNOWN,
    USERNAME,
    Directory,
    Identifier,
    Identity,
    comparable_name,
    shown_id,
)
from .not_students import why_not_a_student
from .tables import HEADER_WITHIN, Row, Table, grids, read_table

LONGEST = 60
LONGEST_EMAIL = 254
MOST_STUDENTS = 5_000

COLUMNS = {
    "name": (
        "student",
        "student name",
        "full name",
        "nom complet",
        "étudiant",
        "étudiante",
        "nom de l'étudiant",
        "élève",
    ),
    "first_name": ("given name", "forename", "first", "prénom"),
    "last_name": ("surname", "family name", "last", "nom", "nom de famille"),
    "student_id": ("id de l'étudiant", "id étudiant"),
    "id": (),
    "username": ("nom d'utilisateur", "identifiant"),
    "email": ("email address", "mail", "courriel", "adresse de courriel", "adresse courriel"),
    "team": ("group", "groups", "group name", "member", "firm", "équipe", "groupe", "groupes", "membre"),
    "role": ("roles", "course role", "role name", "enrollment type", "user type", "rôle dans le cours"),
    "student_number": ("student no", "matricule", "numéro d'étudiant"),
    "id_number": ("numéro d'identification",),
    "login": ("login id", "sis login id"),
    "sis_user_id": ("sis id", "student sis id"),
    "org_defined_id": ("identifiant défini par l'organisation",),
    "code_permanent": (),
    "user_id": (),
    "canvas_user_id": (),
    "integration_id": (),
    "group_code": (),
}
# The kind of identifier in each column. When several columns are of one kind, the first listed here is shown.
KINDS = {
    **dict.fromkeys(("sis_user_id", "student_id", "student_number", "org_defined_id"), STUDENT_ID),
    **dict.fromkeys(("id_number", "code_permanent"), STUDENT_ID),
    **{"user_id": UNKNOWN, "id": SYSTEM_ID, "canvas_user_id": SYSTEM_ID, "integration_id": INTEGRATION_ID},
    **{"username": USERNAME, "login": USERNAME, "email": EMAIL},
}
# What people and programs write in a cell that has no value.
BLANKS = ("", "-", "--", "\N{EN DASH}", "\N{EM DASH}", "?", "n/a", "na", "nan", "none", "null", "tbd", "s.o.", "s/o")


@dataclass(frozen=True)
class Student:
    row: int
    name: str
    student_id: str
    email: str
    team: str
    fault: str = ""
    identifiers: tuple[Identifier, ...] = ()

    @property
    def identity(self) -> Identity:
        return Identity(self.name, self.identifiers)

    @property
    def has_only_username(self) -> bool:
        """Whether `student_id` holds a username, because the row has no id."""
        return bool(self.student_id) and not shown_id(one for one in self.identifiers if one.kind != USERNAME)


@dataclass(frozen=True)
class Skipped:
    """A row that is not a student. `text` is its name or, if it has none, its first cell that is not empty."""

    row: int
    text: str
    why: str


@dataclass(frozen=True)
class Roster:
    students: list[Student]
    ignored_columns: list[str]
    skipped: list[Skipped]


def read_roster(data: bytes, name: str) -> Roster:
    """Reads a class list. A row's error is kept on that row and not raised, so that all errors can be shown at once."""
    table = read_table(data, name, COLUMNS)
    if not table.headings.keys() & {"name", "first_name", "last_name"}:
        raise table.error(table.header_row, "", say("needs a column 'Name', or 'First name' and 'Last name'"))
    too_many_or_few = FileError(
        name, say_plural("must list from 1 to {count} student", "must list from 1 to {count} students", MOST_STUDENTS)
    )
    if len(table.rows) > 2 * MOST_STUDENTS:
        raise too_many_or_few
    kinds = _kinds(table.headings)
    read = [(row, _student(row, kinds)) for row in table.rows]
    has_ids = 2 * sum(bool(one.identifiers) for _, one in read) >= sum(bool(one.name) for _, one in read)
    students: dict[int, Student] = {}
    skipped: list[Skipped] = []
    earlier: Directory[int] = Directory()
    for row, student in read:
        why = why_not_a_student(student.name, row.values, lacks_the_usual_id=has_ids and not student.identifiers)
        if why := why or _add(student, students, earlier):
            skipped.append(Skipped(row.number, (student.name or next(iter(row.values.values()), ""))[:LONGEST], why))
    if not 0 < len(students) <= MOST_STUDENTS:
        raise too_many_or_few
    return Roster(list(students.values()), table.unknown, _with_labels(skipped, data, table))


def better_spelling(old: str, new: str) -> str:
    """Returns the new name, unless it is the old one without its accents or its mix of capitals and small letters."""

    def detail(name: str) -> tuple[int, bool]:
        accents = sum(bool(unicodedata.combining(one)) for one in unicodedata.normalize("NFD", name))
        return accents, not (name.isupper() or name.islower())

    return old if comparable_name(old) == comparable_name(new) and detail(old) > detail(new) else new


def _kinds(columns: Collection[str]) -> dict[str, str]:
    """Returns the kind of identifier in each column, allowing for two habits of Canvas.

    It uses 'user_id' for the student ID. In a file that has a SIS ID, it uses 'Student ID' for its internal number.
    """
    kinds = dict(KINDS)
    if "canvas_user_id" in columns:
        kinds["user_id"] = STUDENT_ID
    if "sis_user_id" in columns:
        kinds["student_id"] = SYSTEM_ID
    return kinds


def _student(row: Row, kinds: dict[str, str]) -> Student:
    values = {column: " ".join(unicodedata.normalize("NFC", text).split()) for column, text in row.values.items()}
    first, last = values.get("first_name", ""), values.get("last_name", "")
    whole = values.get("name", "")
    # If there is a column of first names, a column called "Name" may hold only the last name.
    name = whole if whole and (last or not first or first in whole) else f"{first} {last or whole}".strip()
    found = (Identifier(kind, _plain_id(values.get(column, ""))) for column, kind in kinds.items())
    identifiers = tuple(one for one in found if one.text.casefold() not in BLANKS)
    student_id, email = shown_id(identifiers), dict(identifiers).get(EMAIL, "")
    team = values.get("team") or values.get("group_code", "")
    texts = [one.text for one in identifiers]
    fault = ""
    if not name:
        fault = say("The name is missing.")
    elif max(map(len, (name, student_id, team))) > LONGEST or any(len(text) > LONGEST_EMAIL for text in texts):
        fault = say_plural(
            "A name, id or team has at most {count} character.",
            "A name, id or team has at most {count} characters.",
            LONGEST,
        )
    elif any(unicodedata.category(character) in ("Cc", "Cs") for character in "".join((name, team, *texts))):
        fault = say("This row holds a character that is not text.")
    return Student(row.number, name, student_id, email, team, fault, identifiers)


def _plain_id(text: str) -> str:
    """Removes the # that Brightspace puts before an id, and the .0 that pandas adds in a column with empty cells."""
    return re.sub(r"^([0-9]+)\.0+$", r"\1", text.lstrip("#"))


def _add(student: Student, students: dict[int, Student], earlier: Directory[int]) -> str:
    """Adds the student, and returns an empty string.

    A row that only repeats an earlier one, such as a student's second section, is merged into it instead, and the
    reason for skipping it is returned.
    """
    identity = student.identity
    if student.fault:
        students[student.row] = student
        return ""
    if not identity.identifiers:
        # The name serves as the identifier, so a student with the same name and an id counts as someone else.
        identity = Identity(student.name, [Identifier("name", identity.name)])
    if not (matches := earlier.sharing(identity)):
        earlier.add(student.row, identity)
        students[student.row] = student
        return ""
    first = students[matches[0].entry]
    if not student.identifiers:
        fault = say("The same student is on row {row}. Two with one name need an id or an email each.", row=first.row)
    elif len(matches) > 1 or identity.name != matches[0].identity.name or identity.contradicts(matches[0].identity):
        fault = say("Row {row} has {id} too, with another name or id.", row=first.row, id=matches[0].shared)
    elif student.team and first.team and student.team.casefold() != first.team.casefold():
        fault = say("The same student is on row {row}, in another team.", row=first.row)
    else:
        identifiers = tuple(dict.fromkeys(first.identifiers + student.identifiers))
        students[first.row] = replace(
            first,
            name=better_spelling(student.name, first.name),
            student_id=shown_id(identifiers),
            email=first.email or student.email,
            team=first.team or student.team,
            identifiers=identifiers,
        )
        return say("It repeats row {row}.", row=first.row)
    students[student.row] = replace(student, fault=fault)
    return ""


def _with_labels(skipped: list[Skipped], data: bytes, table: Table) -> list[Skipped]:
    """Finds a label for each skipped row that has none, by reading the file again.

    A table keeps only its known columns, but Canvas writes 'Manual Posting' in an assignment's column.
    """
    wanted, texts = {one.row for one in skipped if not one.text}, {}
    for grid in grids(data, table.name, USUAL) if wanted else ():
        top = dict(islice(grid.rows, HEADER_WITHIN))
        if set(table.headings.values()) <= set(top.get(table.header_row, ())):
            rows = chain(top.items(), grid.rows)
            texts = {number: next(filter(None, cells))[:LONGEST] for number, cells in rows if number in wanted}
            break
    return [replace(one, text=texts.get(one.row, one.text)) for one in skipped]
