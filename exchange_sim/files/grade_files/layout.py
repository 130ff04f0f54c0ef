"""Finds a grade file's header, and the student that each of its rows names."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ...language import say
from ..archives import ZIP
from ..errors import FileError
from ..identities import Identifier, Identity
from ..other_formats import refuse_other_formats
from ..rosters import BLANKS, COLUMNS, KINDS
from ..scalars import shown
from ..tables import HEADER_WITHIN, OLD_EXCEL, as_heading, by_spelling
from .documents import DELIMITERS, Document, TextDocument, as_written
from .spreadsheets import spreadsheets

NAME_COLUMNS = ("name", "first_name", "last_name")
_KNOWN = by_spelling({column: COLUMNS[column] for column in (*NAME_COLUMNS, *KINDS)})


@dataclass(frozen=True)
class Row:
    """`place` counts the document's rows from 0. `values` has the names and ids that are not empty."""

    place: int
    values: dict[str, str]

    @property
    def name(self) -> str:
        first, last = self.values.get("first_name", ""), self.values.get("last_name", "")
        return self.values.get("name") or f"{first} {last}".strip()

    @property
    def identifiers(self) -> list[Identifier]:
        # Brightspace puts a # before an id, and pandas a .0 after it.
        texts = ((kind, re.sub(r"^#|(?<=\d)\.0$", "", self.values.get(column, ""))) for column, kind in KINDS.items())
        return [Identifier(kind, text) for kind, text in texts if text.casefold() not in BLANKS]

    @property
    def identity(self) -> Identity:
        return Identity(self.name, self.identifiers)


class Layout:
    """`header` is the header's row, and `columns` has the place of each column of names or ids."""

    def __init__(self, document: Document, header: int) -> None:
        self.document, self.header = document, header
        self.columns = _known_columns(document.rows[header])

    @property
    def headings(self) -> list[str]:
        headings = self.document.rows[self.header]
        return headings[: max(place for place, heading in enumerate(headings) if heading) + 1]

    @property
    def rows(self) -> list[Row]:
        """The rows under the header that hold anything. Files that were joined end to end repeat their header."""
        rows, header = self.document.rows, self.document.rows[self.header]
        places = (place for place in range(self.header + 1, len(rows)) if any(rows[place]) and rows[place] != header)
        return [Row(place, self._values(place)) for place in places]

    def _values(self, row: int) -> dict[str, str]:
        cells = {column: " ".join(self.document.cell(row, place).split()) for column, place in self.columns.items()}
        return {column: text for column, text in cells.items() if text}

    def error(self, cause: str, heading: str = "") -> FileError:
        return FileError(self.document.name, cause, self.header + 1, heading[:80], in_table=True)


def read_layout(data: bytes, name: str) -> Layout:
    """Chooses the sheet or the separator, and the row, that give the most columns of names and ids."""
    found = []
    for document in _candidates(data, name):
        counts = [len(_known_columns(cells)) for cells in document.rows[:HEADER_WITHIN]]
        if best := max(counts, default=0):
            header = counts.index(best)
            found.append(((best, len(document.rows[header])), document, header))
    if not found:
        raise not_a_gradebook(name)
    found.sort(key=lambda one: one[0], reverse=True)
    score, document, header = found[0]
    if isinstance(document, TextDocument):
        document = document.whole()
    elif len(found) > 1 and found[1][0] == score:
        raise FileError(name, say("has a list of students on more than one sheet; keep one"))
    layout = Layout(document, header)
    _check_rows(layout)
    return layout


def _candidates(data: bytes, name: str) -> Iterator[Document]:
    """Yields each sheet of a workbook, or the first rows of a text file as each separator splits them."""
    if data.startswith(OLD_EXCEL):
        raise FileError(name, say("is an old or password-protected workbook; save it as XLSX or CSV"))
    refuse_other_formats(data, name)
    if data.startswith(ZIP):
        yield from spreadsheets(data, name)
        return
    text, encoding = as_written(data, name)
    if re.match(r"\ufeff?(<\?xml[^>]*>)?\s*<results>", text):
        raise FileError(
            name, say("is XML, which cannot be filled in; in Moodle, export the grades as a plain text file")
        )
    for delimiter in DELIMITERS:
        yield TextDocument(name, text, encoding, delimiter, HEADER_WITHIN)


def not_a_gradebook(name: str) -> FileError:
    cause = say(
        "is not a gradebook of Canvas, Moodle, Brightspace or Blackboard; export the grades with the students' ids"
    )
    return FileError(name, cause)


def _known_columns(headings: list[str]) -> dict[str, int]:
    """The first of two such headings counts, since the second can be an assignment's title."""
    columns: dict[str, int] = {}
    for place, heading in enumerate(headings):
        if column := _KNOWN.get(as_heading(heading)):
            columns.setdefault(column, place)
    return columns


def _check_rows(layout: Layout) -> None:
    """Refuses a row whose cells have moved, since its grade would land in another column."""
    document, width = layout.document, len(layout.document.rows[layout.header])
    if not isinstance(document, TextDocument):
        return
    for row in layout.rows:
        cells = document.rows[row.place]
        if any(cells[width:]):
            cause = say("has more cells than the header; put quotes around a value that holds the separator")
            raise FileError(document.name, cause, row.place + 1, in_table=True)
        for cell in (one for one in cells if re.search("[\r\n]", one) and one.count(document.delimiter) >= width - 1):
            cause = say("has a quotation mark that is closed only on a later row")
            raise FileError(document.name, cause, row.place + 1, shown(cell), in_table=True)
