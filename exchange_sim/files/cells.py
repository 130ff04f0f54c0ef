"""What CSV files and workbooks are both read as: numbered rows of text."""

import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ..language import say
from .errors import FileError

MOST_COLUMNS = 1_000
# Unbreakable spaces become plain ones, and marks with no width go.
UNSEEN = str.maketrans("\xa0\u202f", "  ", "\u200b\u200e\u200f\u2060\ufeff")

Cells = tuple[int, list[str]]


class Grid(NamedTuple):
    """One way to see a file: a sheet, or the text as cut by one separator."""

    rows: Iterator[Cells]
    sheet: str = ""
    delimiter: str = ""


class Bounds(NamedTuple):
    """`cells` are a sheet's, and `unpacked_megabytes` a workbook's."""

    rows: int = 200_000
    cells: int = 5_000_000
    unpacked_megabytes: int = 100


USUAL = Bounds()
# For a file that anyone may send, with no seat.
SHARED_SERVER = Bounds(rows=10_000, cells=200_000, unpacked_megabytes=5)


class Numeric(str):
    """A workbook's number, whose point can only be a decimal point."""


class Unreadable(str):
    """Stands for a cell with no value to read, and says why. It is a fault only in a column that is used."""


def tidy(cell: str) -> str:
    return (cell if cell.isascii() else unicodedata.normalize("NFC", cell).translate(UNSEEN)).strip()


def check_rows(count: int, name: str, most: int) -> None:
    if count > most:
        raise FileError(name, say("has more rows than the limit of {most}", most=most))


def check_width(cells: list[str], name: str, row: int) -> list[str]:
    if any(cells[MOST_COLUMNS:]):
        raise FileError(name, say("has more columns than the limit of {most}", most=MOST_COLUMNS), row, in_table=True)
    return cells[:MOST_COLUMNS]
