"""A sheet of an XLSX or OpenDocument workbook that can be changed and saved again."""

import io
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from typing import Any
from xml.dom.minidom import Element

from defusedxml import minidom  # type: ignore[import-untyped]

from ...language import say
from ..archives import stored
from ..cells import MOST_COLUMNS, check_rows, tidy
from ..errors import FileError
from ..workbooks import MOST_SHEETS, sheets
from .documents import LIMITS, Document

ROW, CELL, COVERED_CELL = "table:table-row", "table:table-cell", "table:covered-table-cell"


class Workbook(Document):
    """One sheet of a workbook. The other sheets are saved with it."""

    media_type = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

    def __init__(self, name: str, data: bytes, sheet: str, rows: list[list[str]]) -> None:
        self.name, self.rows = name, rows
        self._data, self._title = data, sheet
        self._opened: Any = None

    @property
    def _sheet(self) -> Any:
        # Imported here: it is slow to load, and most runs read no workbook.
        import openpyxl

        if self._opened is None:
            try:
                data = stored(self._data, self.name, LIMITS.unpacked_megabytes)
                self._opened = openpyxl.load_workbook(io.BytesIO(data), rich_text=True)[self._title]
            except Exception:
                raise _damaged(self.name) from None
        return self._opened

    def put(self, row: int, column: int, value: str | Decimal) -> None:
        super().put(row, column, value)
        cell = self._sheet.cell(row + 1, column + 1)
        if any(cell.coordinate in merged for merged in self._sheet.merged_cells.ranges):
            raise _has_merged_cells(self.name, row)
        cell.value = value
        if isinstance(value, str):
            cell.data_type = "s"

    def insert_row(self, row: int) -> None:
        super().insert_row(row)
        self._refuse_formulas()
        self._sheet.insert_rows(row + 1)

    def insert_column(self, column: int, from_row: int) -> None:
        if any(any(cells[column:]) for cells in self.rows[from_row:]):
            self._refuse_formulas()
            self._sheet.insert_cols(column + 1)
        super().insert_column(column, from_row)

    def _refuse_formulas(self) -> None:
        """openpyxl moves cells without changing the formulas that refer to them."""
        if any(cell.data_type == "f" for cells in self._sheet.iter_rows() for cell in cells):
            raise _has_formulas(self.name)

    def save(self) -> bytes:
        file = io.BytesIO()
        self._sheet.parent.save(file)
        return file.getvalue()


class OpenDocument(Document):
    """Moodle's first choice of export. One element of its XML can stand for many equal rows or cells."""

    media_type = "application/vnd.oasis.opendocument.spreadsheet"

    def __init__(self, name: str, archive: zipfile.ZipFile, table: Any) -> None:
        self.name, self.rows = name, []
        self._archive, self._table = archive, table
        self._row_elements: list[Element] = []
        cells = 0
        for element in table.getElementsByTagName(ROW):
            texts = _texts(element)
            # A spreadsheet ends its sheet with one element for a million empty rows.
            if not texts and _count(element) > LIMITS.rows:
                break
            check_rows(len(self.rows) + _count(element), name, LIMITS.rows)
            if (cells := cells + len(texts) * _count(element)) > LIMITS.cells:
                raise FileError(name, say("has more cells than the limit of {most}", most=LIMITS.cells))
            for _repeat in range(_count(element)):
                self._row_elements.append(element)
                self.rows.append(list(texts))

    def put(self, row: int, column: int, value: str | Decimal) -> None:
        super().put(row, column, value)
        old, new = self._cell(row, column), self._new(CELL)
        if old.tagName == COVERED_CELL:
            raise _has_merged_cells(self.name, row)
        new.setAttribute("office:value-type", "string" if isinstance(value, str) else "float")
        if not isinstance(value, str):
            new.setAttribute("office:value", str(value))
        new.appendChild(self._new("text:p")).appendChild(self._table.ownerDocument.createTextNode(str(value)))
        old.parentNode.replaceChild(new, old)

    def insert_row(self, row: int) -> None:
        super().insert_row(row)
        self._refuse_formulas()
        above, new = self._row(row - 1), self._new(ROW)
        above.parentNode.insertBefore(new, above.nextSibling)
        self._row_elements.insert(row, new)

    def insert_column(self, column: int, from_row: int) -> None:
        for row in (row for row in range(from_row, len(self.rows)) if any(self.rows[row][column:])):
            self._row(row).insertBefore(self._new(CELL), self._cell(row, column))
        if any(any(cells[column:]) for cells in self.rows[from_row:]):
            self._refuse_formulas()
        super().insert_column(column, from_row)

    def save(self) -> bytes:
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            # The format wants its type first, and not compressed.
            archive.writestr("mimetype", self._archive.read("mimetype"), zipfile.ZIP_STORED)
            archive.writestr("content.xml", self._table.ownerDocument.toxml("UTF-8"))
            for path in (path for path in self._archive.namelist() if path not in ("mimetype", "content.xml")):
                archive.writestr(path, self._archive.read(path))
        return file.getvalue()

    def _new(self, tag: str) -> Any:
        return self._table.ownerDocument.createElement(tag)

    def _row(self, row: int) -> Any:
        element = self._row_elements[row]
        if (count := _count(element)) > 1:
            first = self._row_elements.index(element)
            self._row_elements[first : first + count] = _split(element, [1] * count)
        return self._row_elements[row]

    def _cell(self, row: int, column: int) -> Any:
        element, start = self._row(row), 0
        for cell in _cells(element):
            if column < start + _count(cell):
                before = column - start
                return _split(cell, [before, 1, _count(cell) - before - 1])[bool(before)]
            start += _count(cell)
        return [element.appendChild(self._new(CELL)) for _place in range(start, column + 1)][-1]

    def _refuse_formulas(self) -> None:
        if any(cell.hasAttribute("table:formula") for cell in self._table.getElementsByTagName(CELL)):
            raise _has_formulas(self.name)


def spreadsheets(data: bytes, name: str) -> Iterator[Document]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(stored(data, name, LIMITS.unpacked_megabytes)))
        if "mimetype" in archive.namelist():
            tables = minidom.parseString(archive.read("content.xml")).getElementsByTagName("table:table")
            yield from (OpenDocument(name, archive, table) for table in tables[:MOST_SHEETS])
            return
    except FileError:
        raise
    except Exception:
        raise _damaged(name) from None
    for grid in sheets(data, name, LIMITS):
        yield Workbook(name, data, grid.sheet, [cells for _number, cells in grid.rows])


def _repeats(element: Element) -> str:
    return "table:number-rows-repeated" if element.tagName == ROW else "table:number-columns-repeated"


def _count(element: Element) -> int:
    return max(int(element.getAttribute(_repeats(element)) or 1), 1)


def _split(element: Any, counts: list[int]) -> list[Element]:
    """Replaces a repeated element with one for each of these counts that is not 0."""
    parts = []
    for count in filter(None, counts):
        parts.append(element.parentNode.insertBefore(element.cloneNode(deep=True), element))
        parts[-1].setAttribute(_repeats(element), str(count))
    element.parentNode.removeChild(element)
    return parts


def _cells(row: Element) -> list[Element]:
    return [node for node in row.childNodes if isinstance(node, Element) and node.tagName in (CELL, COVERED_CELL)]


def _texts(row: Element) -> list[str]:
    """The row's cells, up to the last one that holds anything."""
    texts: list[str] = []
    for cell in _cells(row):
        text = tidy(" ".join(_words(node) for node in cell.childNodes if node.nodeName == "text:p"))
        texts += [text] * min(_count(cell), MOST_COLUMNS - len(texts))
    return texts[: max((place + 1 for place, text in enumerate(texts) if text), default=0)]


def _words(node: Any) -> str:
    if node.nodeName == "text:s":
        return " "
    return str(node.nodeValue or "".join(map(_words, node.childNodes)))


def _damaged(name: str) -> FileError:
    return FileError(name, say("is not a workbook that can be read; save it again as XLSX or CSV"))


def _has_formulas(name: str) -> FileError:
    return FileError(name, say("has formulas that a new row or column would break; save it as CSV"))


def _has_merged_cells(name: str, row: int) -> FileError:
    return FileError(name, say("has merged cells where the grades go; save it as CSV"), row + 1, in_table=True)
