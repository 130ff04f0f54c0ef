"""CSV and XLSX files as people save them, read as rows of text under known column names."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import chain, islice, pairwise
from typing import NamedTuple

from ..language import say
from .archives import ZIP
from .cells import USUAL, Bounds, Cells, Grid, Unreadable
from .delimited import dialects
from .errors import FileError
from .other_formats import refuse_other_formats
from .scalars import shown
from .text import check_size, decode
from .workbooks import sheets

MOST_MEGABYTES = 20
# The header may follow some title rows, but must be within this many rows of the top.
HEADER_WITHIN = 30
LONGEST_HEADING = 200
TOTALS = ("total", "totals", "grandtotal", "sum", "totaux", "somme")
OLD_EXCEL = b"\xd0\xcf\x11\xe0"


class Row(NamedTuple):
    """A row of a table. `number` is its row number in the file, and `values` has the cells that are not empty."""

    number: int
    values: dict[str, str]


@dataclass(frozen=True)
class Table:
    """A parsed table.

    `headings` maps each known column to its title in the file, and `unknown` has the other titles.
    """

    name: str
    header_row: int
    headings: dict[str, str]
    unknown: list[str]
    rows: list[Row]
    delimiter: str = ""

    def error(self, row: int, column: str, cause: str) -> FileError:
        return FileError(self.name, cause, row, self.headings.get(column, column), in_table=True)

    def refuse_unknown(self, columns: Collection[str]) -> None:
        for title in self.unknown:
            if close := get_close_matches(title.lower(), columns, n=1):
                cause = say("is not a known column; did you mean '{column}'?", column=close[0])
            else:
                cause = say("is not a known column; the columns are: {columns}", columns=", ".join(columns))
            raise FileError(self.name, cause, self.header_row, title[:LONGEST_HEADING], in_table=True)

    def refuse_totals(self, column: str) -> None:
        """Refuses a last row of totals, which would otherwise be read as one more entry."""
        last = self.rows[-1]
        if len(self.rows) > 1 and as_heading(last.values.get(column, "")) in TOTALS:
            raise self.error(last.number, column, say("looks like a row of totals; delete it, or move it up"))

    def require(self, *columns: str) -> None:
        for column in (column for column in columns if column not in self.headings):
            raise self.error(self.header_row, "", say("needs a column '{column}'", column=column))


def as_heading(text: str) -> str:
    """Normalises a heading, so that letter case, accents, spaces and punctuation are ignored."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", text[:LONGEST_HEADING]).casefold())


def by_spelling(names: Mapping[str, Iterable[str]]) -> dict[str, str]:
    return {as_heading(spelling): name for name, others in names.items() for spelling in (name, *others)}


def grids(data: bytes, name: str, most: Bounds) -> Iterator[Grid]:
    """Yields each candidate table in the file, one for each sheet or separator, without its empty rows."""
    if data.startswith(OLD_EXCEL):
        raise FileError(name, say("is an old or password-protected workbook; save it as XLSX or CSV"))
    refuse_other_formats(data, name)
    found = sheets(data, name, most) if data.startswith(ZIP) else dialects(decode(data, name), name, most.rows)
    return (grid._replace(rows=(row for row in grid.rows if _holds_anything(row[1]))) for grid in found)


def _holds_anything(cells: list[str]) -> bool:
    """Whether the row has content. The lines of backticks around a table copied from Markdown do not count."""
    return any(cells[1:]) or bool(cells and cells[0] and not cells[0].startswith("```"))


def read_table(data: bytes, name: str, columns: Mapping[str, Iterable[str]], most: Bounds = USUAL) -> Table:
    """Reads the table whose header names the most known columns. `columns` maps each column to its other names."""
    check_size(data, name, MOST_MEGABYTES)
    known = by_spelling(columns)
    candidates: list[tuple[int, list[Cells], Grid]] = []
    for grid in grids(data, name, most):
        top = list(islice(grid.rows, HEADER_WITHIN))
        scores = [len({known[key] for key in map(as_heading, cells) if key in known}) for _, cells in top]
        if best := max(scores, default=0):
            candidates.append((best, top[scores.index(best) :], grid))
    if not candidates:
        names = ", ".join(islice(columns, 12))
        raise FileError(name, say("has no header row, which names columns such as: {columns}", columns=names))
    candidates.sort(key=lambda one: (one[0], len(one[1]) > 1), reverse=True)
    score, (header, *top), grid = candidates[0]
    for other_score, other_top, other in candidates[1:2]:
        if grid.sheet and other_score == score and len(other_top) > 1:
            cause = say(
                "has two such lists, on sheets {one} and {other}; keep one",
                one=shown(grid.sheet),
                other=shown(other.sheet),
            )
            raise FileError(name, cause)
    return _table(name, header, list(chain(top, grid.rows)), known, grid.delimiter)


def _table(name: str, header: Cells, body: list[Cells], known: dict[str, str], delimiter: str) -> Table:
    header_row, titles = header
    places: dict[int, str] = {}
    for place, title in enumerate(titles):
        if isinstance(title, Unreadable):
            raise FileError(name, title, header_row, in_table=True)
        if (column := known.get(as_heading(title))) in places.values():
            first = titles[next(other for other in places if places[other] == column)]
            cause = say("means the same as the column '{other}'", other=first)
            raise FileError(name, cause, header_row, title, in_table=True)
        if column:
            places[place] = column
    # Files that were joined end to end repeat their header.
    body = [row for row in body if row[1] != titles]
    usual = max(len(titles), min((len(cells) for _, cells in body), default=0))
    rows: list[Row] = []
    others = {place for place, title in enumerate(titles) if title and place not in places}
    columns = [places.get(place, "") for place in range(len(titles))]
    untitled = [place for place, title in enumerate(titles) if not title]
    for number, cells in body:
        is_longer = len(cells) > len(titles)
        if is_longer and (
            any(cells[len(titles) :]) or (delimiter == "," and len(cells) > usual and _has_split_number(cells))
        ):
            cause = say("has more cells than the header; put quotes around a value that holds the separator")
            raise FileError(name, cause, number, in_table=True)
        # Nearly every row has nothing of either kind to look for, cell by cell.
        for place, cell in enumerate(cells) if Unreadable in map(type, cells) or "\n" in "".join(cells) else ():
            if isinstance(cell, Unreadable) and (delimiter or place in places):
                raise FileError(name, cell, number, titles[place], in_table=True)
            if delimiter and "\n" in cell and cell.count(delimiter) >= len(titles) - 1:
                cause = say("has a quotation mark that is closed only on a later row")
                raise FileError(name, cause, number, titles[place], in_table=True)
        if untitled:
            others.update(place for place in untitled if place < len(cells) and cells[place] and place not in places)
        rows.append(
            Row(number, {column: cell for column, cell in zip(columns, cells, strict=False) if cell and column})
        )
    if not titles[0] and all(cells[0].isdigit() for _, cells in body):
        # An untitled first column of numbers holds the row numbers that pandas and R write.
        others.discard(0)
    headings = {column: titles[place] for place, column in places.items()}
    unknown = [titles[place] or say("column {number}", number=place + 1) for place in sorted(others)]
    return Table(name, header_row, headings, unknown, rows, delimiter)


def _has_split_number(cells: list[str]) -> bool:
    """Whether an unquoted number such as 9,90 may have been split in two. An empty last column would hide the shift."""
    return any(left[-1:].isdigit() and right[:1].isdigit() for left, right in pairwise(cells))
