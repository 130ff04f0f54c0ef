"""The common form into which CSV files and workbooks are read: numbered rows of text."""

import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ..language import say
from .errors import FileError

MOST_COLUMNS = 1_000
# Turns non-breaking spaces into plain spaces, and removes zero-width characters.
INVISIBLE_CHARACTERS = str.maketrans("\xa0\u202f", "  ", "\u200b\u200e\u200f\u2060\ufeff")

Cells = tuple[int, list[str]]


class Grid(NamedTuple):
    """One candidate table in a file: a sheet of a workbook, or a text file split by one separator."""

    rows: Iterator[Cells]
    sheet: str = ""
    delimiter: str = ""


class Bounds(NamedTuple):
    """Limits on a table's size. `cells` applies to each sheet, and `unpacked_megabytes` to a whole workbook."""

    rows: int = 200_000
    cells: int = 5_000_000
    unpacked_megabytes: int = 100


USUAL = Bounds()
# Tighter limits, for a file that anyone may upload without joining a market.
SHARED_SERVER = Bounds(rows=10_000, cells=200_000, unpacked_megabytes=5)


class Numeric(str):
    """The text of a workbook's numeric cell. A point in it is always a decimal point."""


class Unreadable(str):
    """Replaces a cell that cannot be read, and holds the reason. It is an error only if the cell's column is used."""


def tidy(cell: str) -> str:
    return (cell if cell.isascii() else unicodedata.normalize("NFC", cell).translate(INVISIBLE_CHARACTERS)).strip()


def check_rows(count: int, name: str, most: int) -> None:
    if count > most:
        raise FileError(name, say("has more rows than the limit of {most}", most=most))


def check_width(cells: list[str], name: str, row: int) -> list[str]:
    if any(cells[MOST_COLUMNS:]):
        raise FileError(name, say("has more columns than the limit of {most}", most=MOST_COLUMNS), row, in_table=True)
    return cells[:MOST_COLUMNS]
