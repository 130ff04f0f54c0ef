"""Class lists, as learning systems and spreadsheets export them."""

import unicodedata
from dataclasses import dataclass, replace

from ..language import say
from .errors import FileError
from .tables import Row, as_heading, read_table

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
    "student_id": (
        *("student number", "student no", "id number", "org defined id", "sis user id"),
        *("matricule", "numéro d'étudiant", "numéro d'identification", "code permanent"),
    ),
    "id": (),
    "username": ("login", "login id", "sis login id", "nom d'utilisateur", "identifiant"),
    "email": ("email address", "mail", "courriel", "adresse de courriel", "adresse courriel"),
    "team": ("group", "groups", "group name", "member", "firm", "équipe", "groupe", "groupes", "membre"),
}
# Rows that Canvas puts among its students.
NOT_STUDENTS = ("pointspossible", "studenttest", "teststudent")


@dataclass(frozen=True)
class Student:
    row: int
    name: str
    student_id: str
    email: str
    team: str
    fault: str = ""

    @property
    def identity(self) -> str:
        """What tells two students apart: the best that the file has."""
        return (self.student_id or self.email or self.name).casefold()


@dataclass(frozen=True)
class Roster:
    students: list[Student]
    ignored_columns: list[str]


def read_roster(data: bytes, name: str) -> Roster:
    """A fault of one row is reported on that row, so that all can be shown at once."""
    table = read_table(data, name, COLUMNS)
    if not table.headings.keys() & {"name", "first_name", "last_name"}:
        raise table.error(table.header_row, "", say("needs a column 'Name', or 'First name' and 'Last name'"))
    rows = [row for row in table.rows if as_heading(row.values.get("name", "")) not in NOT_STUDENTS]
    if not 0 < len(rows) <= MOST_STUDENTS:
        raise FileError(name, say("must list from 1 to {most} students", most=MOST_STUDENTS))
    table.refuse_totals(next(iter(table.headings)))
    first_rows: dict[str, int] = {}
    return Roster([_student(row, first_rows) for row in rows], table.unknown)


def _student(row: Row, first_rows: dict[str, int]) -> Student:
    values = {column: " ".join(text.split()) for column, text in row.values.items()}
    first, last = values.get("first_name", ""), values.get("last_name", "")
    whole = values.get("name", "")
    # Beside a first name, a column called "Name" holds the last name.
    name = whole if whole and (last or not first or first in whole) else f"{first} {last or whole}".strip()
    # Brightspace puts # before every id.
    student_id = next(
        (values[column].lstrip("#") for column in ("student_id", "id", "username") if column in values), ""
    )
    student = Student(row.number, name, student_id, values.get("email", ""), values.get("team", ""))
    earlier = first_rows.setdefault(student.identity, row.number)
    texts = (name, student_id, student.team)
    fault = ""
    if not name:
        fault = say("The name is missing.")
    elif max(map(len, texts)) > LONGEST or len(student.email) > LONGEST_EMAIL:
        fault = say("A name, id or team has at most {most} characters.", most=LONGEST)
    elif any(unicodedata.category(character) in ("Cc", "Cs") for character in "".join((*texts, student.email))):
        fault = say("This row holds a character that is not text.")
    elif earlier != row.number:
        fault = say("The same student is on row {row}. Two with one name need an id or an email each.", row=earlier)
    return replace(student, fault=fault)
