"""Reads a workbook's visible sheets, with each cell as the text that a spreadsheet would show."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from itertools import repeat
from typing import Any

from ..language import say
from .archives import stored
from .cells import MOST_COLUMNS, Bounds, Cells, Grid, Numeric, Unreadable, check_rows, check_width, tidy
from .errors import FileError

MOST_SHEETS = 100

_FORMULA = re.compile(rb"<(?:\w{1,20}:)?f[ >/]")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_PERCENT = re.compile(r'[^"\\]*%')

# openpyxl warns about styles and extensions that it would lose on saving, but nothing is saved here.
warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")


def sheets(data: bytes, name: str, most: Bounds) -> Iterator[Grid]:
    # Imported here: it is slow to load, and most runs read no workbook.
    import openpyxl

    try:
        data = stored(data, name, most.unpacked_megabytes)
        archive = zipfile.ZipFile(io.BytesIO(data))
        workbook: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        if len(workbook.worksheets) > MOST_SHEETS:
            raise FileError(name, say("has more sheets than the limit of {most}", most=MOST_SHEETS))
        formulas: Any = None
        for sheet in (sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"):
            # In read-only mode, openpyxl does not report length, formulas or merged cells, so the XML is searched.
            xml = archive.read(sheet._worksheet_path)
            check_rows(xml.count(b"</row>") - 1, name, most.rows)
            if computed := bool(_FORMULA.search(xml)):
                formulas = formulas or openpyxl.load_workbook(io.BytesIO(data), read_only=True)
            rows = _rows(sheet, formulas[sheet.title] if computed else None, name, most.cells)
            yield Grid(_unmerged(rows, xml), sheet=sheet.title)
    except FileError:
        raise
    except Exception:
        raise _damaged(name) from None


def _damaged(name: str) -> FileError:
    return FileError(name, say("is not a workbook that can be read; save it again as XLSX or CSV"))


def _rows(sheet: Any, formulas: Any, name: str, most_cells: int) -> Iterator[Cells]:
    # Some programs record a wrong size in the sheet, and openpyxl would silently drop the rows beyond it.
    for one in filter(None, (sheet, formulas)):
        one.reset_dimensions()
    count = 0
    try:
        both = zip(sheet.iter_rows(), formulas.iter_rows() if formulas else repeat(()), strict=False)
        for number, (cells, written) in enumerate(both, 1):
            if (count := count + len(cells) + 1) > most_cells:
                raise FileError(name, say("has more cells than the limit of {most}", most=most_cells))
            texts = [_text(cell) for cell in cells]
            for place, source in enumerate(written):
                if source.data_type == "f" and cells[place].value is None and cells[place].data_type != "str":
                    texts[place] = Unreadable(say("is a formula with no result; open the workbook and save it again"))
            yield number, check_width(texts, name, number)
    except FileError:
        raise
    except Exception:
        raise _damaged(name) from None


def _unmerged(rows: Iterator[Cells], xml: bytes) -> Iterator[Cells]:
    """Copies the text of a cell that is merged over several rows into each of those rows."""
    from openpyxl.utils import column_index_from_string

    starting: dict[int, list[tuple[int, int]]] = {}
    for column, top, bottom in _MERGED.findall(xml):
        if (place := column_index_from_string(column.decode()) - 1) < MOST_COLUMNS:
            starting.setdefault(int(top), []).append((place, int(bottom)))
    spread: dict[int, tuple[int, str]] = {}
    for number, cells in rows:
        spread = {place: merged for place, merged in spread.items() if merged[0] >= number}
        for place, (_, text) in spread.items() if any(cells) else ():
            cells.extend([""] * (place + 1 - len(cells)))
            cells[place] = text
        spread |= {place: (bottom, cells[place]) for place, bottom in starting.get(number, ()) if place < len(cells)}
        yield number, cells


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unreadable(say("holds the error {error}", error=value))
    if isinstance(value, dt.datetime) and value.time() == dt.time():
        return value.date().isoformat()
    if type(value) not in (int, float):
        return tidy(str(value))
    # A spreadsheet shows only fifteen digits. Any further digits are floating-point noise.
    number, shape = Decimal(f"{value:.15g}" if isinstance(value, float) else value), cell.number_format or ""
    if _PERCENT.match(shape):
        return Numeric(f"{(number * 100).normalize():f}%")
    return Numeric(f"{number:f}".zfill(0 if shape.strip("0") else len(shape)))
