"""CSV and XLSX files as people save them, read as rows of text under known column names."""

import csv
import datetime as dt
import io
import re
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from ..language import say
from .errors import FileError
from .text import MEGABYTE, check_size, decode

MOST_MEGABYTES = 20
MOST_UNPACKED_MEGABYTES = 200
MOST_ROWS = 200_000
MOST_COLUMNS = 1_000
# How far down a header may stand, under titles and empty rows.
HEADER_WITHIN = 30
DELIMITERS = ",;\t|"
OLD_EXCEL = b"\xd0\xcf\x11\xe0"

Cells = tuple[int, list[str]]


class Row(NamedTuple):
    """`number` is the row's in the file. `values` has the cells that are not empty."""

    number: int
    values: dict[str, str]


@dataclass(frozen=True)
class Table:
    """`headings` are the known columns, as the file spells them; `unknown` are the other columns that hold anything."""

    name: str
    header_row: int
    headings: dict[str, str]
    unknown: list[str]
    rows: list[Row]

    def error(self, row: int, column: str, cause: str) -> FileError:
        return FileError(self.name, cause, row, self.headings.get(column, column), in_table=True)


def as_heading(text: str) -> str:
    """Headings match in any letter case, with or without accents, spaces and punctuation."""
    return re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKD", text).casefold())


def read_table(data: bytes, name: str, columns: Mapping[str, Iterable[str]]) -> Table:
    """`columns` gives each column's other names. The header is the early row that names the most of them."""
    check_size(data, name, MOST_MEGABYTES)
    known = {as_heading(spelling): column for column, others in columns.items() for spelling in (column, *others)}
    if data.startswith(OLD_EXCEL):
        raise FileError(name, say("is an old or password-protected workbook; save it as XLSX or CSV"))
    candidates = _sheets(data, name) if data.startswith(b"PK\x03\x04") else _dialects(decode(data, name), name)
    best: tuple[int, int, list[Cells], Iterator[Cells]] | None = None
    for rows in candidates:
        top = list(islice(rows, HEADER_WITHIN))
        for index, (_, cells) in enumerate(top):
            score = len({known[key] for key in map(as_heading, cells) if key in known})
            if score > (best[0] if best else 0):
                best = score, index, top, rows
    if best is None:
        raise FileError(name, say("has no header row; the columns are: {columns}", columns=", ".join(columns)))
    _, index, top, rest = best
    return _table(name, top[index], (row for rows in (top[index + 1 :], rest) for row in rows), known)


def _table(name: str, header: Cells, body: Iterator[Cells], known: dict[str, str]) -> Table:
    header_row, titles = header
    places: dict[int, str] = {}
    for place, title in enumerate(titles):
        if (column := known.get(as_heading(title))) in places.values():
            first = titles[next(other for other in places if places[other] == column)]
            raise FileError(
                name, say("means the same as the column '{other}'", other=first), header_row, title, in_table=True
            )
        if column:
            places[place] = column
    rows: list[Row] = []
    unknown: set[int] = set()
    for number, cells in body:
        if number > MOST_ROWS:
            raise FileError(name, say("has more rows than the limit of {most}", most=MOST_ROWS))
        filled = {place: cell for place, cell in enumerate(cells) if cell}
        if filled and max(filled) >= len(titles):
            cause = say("has more cells than the header; put quotes around a value that holds the separator")
            raise FileError(name, cause, number, in_table=True)
        unknown |= filled.keys() - places.keys()
        if filled:
            rows.append(Row(number, {places[place]: cell for place, cell in filled.items() if place in places}))
    headings = {column: titles[place] for place, column in places.items()}
    others = [titles[place] or say("column {number}", number=place + 1) for place in sorted(unknown)]
    return Table(name, header_row, headings, others, rows)


def _dialects(text: str, name: str) -> Iterator[Iterator[Cells]]:
    """The text as cut by each separator in turn, or by the one that Excel's `sep=` line names."""
    named = re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE)
    for delimiter in named[1] if named else DELIMITERS:
        yield _csv_rows(text, delimiter, name)


def _csv_rows(text: str, delimiter: str, name: str) -> Iterator[Cells]:
    number = 0
    try:
        rows = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != " ")
        for number, cells in enumerate(rows, 1):
            yield number, [_tidy(cell) for cell in cells[:MOST_COLUMNS]]
    except (csv.Error, ValueError):
        raise FileError(name, say("has a quotation mark that is never closed"), number + 1, in_table=True) from None


def _sheets(data: bytes, name: str) -> Iterator[Iterator[Cells]]:
    # Imported here: it is slow to load, and most runs read no workbook.
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MOST_UNPACKED_MEGABYTES * MEGABYTE:
            raise FileError(name, say("unpacks to more than the limit of {most} MB", most=MOST_UNPACKED_MEGABYTES))
        workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    except FileError:
        raise
    except Exception:
        raise FileError(name, say("is not a workbook that can be read; save it again as XLSX or CSV")) from None
    for sheet in workbook.worksheets:
        if sheet.sheet_state == "visible":
            yield _sheet_rows(sheet, name)


def _sheet_rows(sheet: Any, name: str) -> Iterator[Cells]:
    # Some programs write a wrong size into the sheet, and rows past it would be lost in silence.
    sheet.reset_dimensions()
    try:
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            yield number, [_cell_text(value) for value in values[:MOST_COLUMNS]]
    except Exception:
        raise FileError(name, say("is not a workbook that can be read; save it again as XLSX or CSV")) from None


def _cell_text(value: object) -> str:
    if isinstance(value, dt.datetime) and value.time() == dt.time():
        return value.date().isoformat()
    if isinstance(value, float):
        # Fifteen digits are all that a spreadsheet shows; the rest is binary noise.
        return f"{value:.15g}"
    return "" if value is None else _tidy(str(value))


def _tidy(cell: str) -> str:
    return unicodedata.normalize("NFC", cell).replace("\u200b", "").strip()
