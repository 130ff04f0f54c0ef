"""Writes a course's grades into a learning system's own export."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ...language import say
from ..cells import tidy
from ..errors import FileError
from ..identities import Identifier, Identity
from ..not_students import why_not_a_student
from ..rosters import BLANKS
from ..sheets import FORMULA_AHEAD
from ..tables import as_heading
from ..text import check_size
from .blackboard import Blackboard
from .brightspace import Brightspace
from .canvas import Canvas
from .documents import TextDocument
from .layout import NAME_COLUMNS, Layout, Row, not_a_gradebook, read_layout
from .matching import pair_or_dropped
from .moodle import Moodle
from .system import Column, System, bad_title

MOST_MEGABYTES = 5
LONGEST_TITLE = 120
# French Excel may split a cell at a semicolon, so a formula can also start there.
_FORMULA = re.compile(rf"(^|[;\t\r\n]){FORMULA_AHEAD}")


class Graded(NamedTuple):
    """A student of the course. `grade` is from 0 to 1, or None if they have no marks."""

    name: str
    identifiers: Sequence[Identifier]
    grade: Fraction | None


class Matched(NamedTuple):
    """`row` is the row's number in the uploaded file, and `student` a place in the list of students.

    `grade` is None where the cell keeps what it held `before`.
    """

    row: int
    name: str
    student: int
    by_name: bool
    before: str
    grade: Decimal | None


class Unmatched(NamedTuple):
    row: int
    name: str
    why: str


@dataclass
class Filled:
    """The file, and what was done to it. `missing` has the places of the students whom no row matched."""

    system: str
    heading: str
    points: Decimal
    new_column: bool
    advice: list[str]
    media_type: str
    data: bytes = b""
    matched: list[Matched] = field(default_factory=list)
    unmatched: list[Unmatched] = field(default_factory=list)
    missing: list[int] = field(default_factory=list)


def rounded(grade: Fraction, points: Decimal | int = 100) -> Decimal:
    """The grade out of these points, to two decimals. A half goes up."""
    return Decimal(math.floor(grade * Fraction(points) * 100 + Fraction(1, 2))).scaleb(-2)


def fill_grades(
    data: bytes,
    name: str,
    title: str,
    students: Sequence[Graded],
    points: Decimal | None = None,
    dropped: Sequence[Identity] = (),
) -> Filled:
    """Raises FileError for a fault of the file, and FieldError for one of the `column` title or of the `points`."""
    title = _checked_title(title)
    check_size(data, name, MOST_MEGABYTES)
    layout = read_layout(data, name)
    system, document, height = _system_of(layout), layout.document, len(layout.document.rows)
    if not layout.rows:
        raise FileError(name, say("lists no students"))
    if isinstance(document, TextDocument):
        document.decimal_mark = _decimal_mark(layout) if system.takes_decimal_comma else "."
    else:
        system.advice.append(say("Save this workbook as CSV before you import it into {system}.", system=system.name))
    column = system.column(title, points)
    filled = Filled(
        system.name, layout.headings[column.place], column.points, column.new, system.advice, document.media_type
    )
    _fill(system, column, students, dropped, filled, added_rows=len(document.rows) - height)
    filled.data = document.save()
    return filled


def _system_of(layout: Layout) -> System:
    """Recognises the system by its headings. Moodle takes any, so it is tried last."""
    headings, columns = layout.headings, layout.columns.keys()
    plain = {as_heading(heading) for heading in headings}
    has_points_row = any(as_heading(row.name).startswith("pointspossible") for row in layout.rows[:3])
    if has_points_row or ("id" in columns and "section" in plain) or {"id", "login"} <= columns:
        return Canvas(layout)
    if "org_defined_id" in columns or plain & {*Brightspace.ENDS} or any(map(Brightspace.POINTS.fullmatch, headings)):
        return Brightspace(layout)
    if plain & {*Blackboard.OWN} or any(map(Blackboard.POINTS.fullmatch, headings)):
        return Blackboard(layout)
    document = layout.document
    if "username" in columns and isinstance(document, TextDocument) and document.name.lower().endswith(".xls"):
        return Blackboard(layout)
    if columns & {*Moodle.IDS}:
        return Moodle(layout)
    raise not_a_gradebook(document.name)


def _fill(
    system: System,
    column: Column,
    students: Sequence[Graded],
    dropped: Sequence[Identity],
    filled: Filled,
    added_rows: int,
) -> None:
    document, rows = system.document, system.layout.rows
    enrolled = [Identity(one.name, one.identifiers) for one in students]
    pairings = pair_or_dropped([row.identity for row in rows], enrolled, dropped)
    for row, (student, why, by_name) in zip(rows, pairings, strict=True):
        before, number, grade = document.cell(row.place, column.place), row.place + 1 - added_rows, None
        label = row.name or next((one.text for one in row.identifiers), "")
        if student is not None:
            if (exact := students[student].grade) is not None and before.casefold() not in system.excused:
                grade = rounded(exact, column.points)
                document.put(row.place, column.place, grade)
            filled.matched.append(Matched(number, label, student, by_name, before, grade))
        elif not why_not_a_student(row.name, row.values, lacks_the_usual_id=not row.identifiers):
            filled.unmatched.append(Unmatched(number, label, why))
        if grade is None and not before and system.no_grade:
            document.put(row.place, column.place, system.no_grade)
        _keep_names_text(system.layout, row)
    found = {one.student for one in filled.matched}
    filled.missing = [place for place in range(len(students)) if place not in found]


def _keep_names_text(layout: Layout, row: Row) -> None:
    """Puts an apostrophe before a name that a spreadsheet would run.

    No importer reads the name of a row that has an id. A workbook's cells say themselves that they are text.
    """
    if row.identifiers and isinstance(layout.document, TextDocument):
        for column in row.values.keys() & NAME_COLUMNS:
            text = layout.document.cell(row.place, place := layout.columns[column])
            if text not in BLANKS and _FORMULA.search(text):
                layout.document.put(row.place, place, _FORMULA.sub(r"\1'", text))


def _decimal_mark(layout: Layout) -> str:
    cells = (cell for row in layout.rows for cell in layout.document.rows[row.place])
    marks = {found[1] for cell in cells if (found := re.fullmatch(r"\d+([.,])\d{1,2}", cell))}
    return "," if marks == {","} else "."


def _checked_title(title: str) -> str:
    title = " ".join(tidy(title).split())
    if not title:
        raise bad_title(say("Give the column a title."))
    if len(title) > LONGEST_TITLE or any(unicodedata.category(one) in ("Cc", "Cs", "Cn") for one in title):
        raise bad_title(say("A column's title is plain text of at most 120 characters."))
    if _FORMULA.search(title):
        raise bad_title(say("A spreadsheet would run this title as a formula. Start it with a letter."))
    return title
