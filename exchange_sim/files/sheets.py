"""Writing a table as CSV or XLSX. Text stays text: no cell can become a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

Cell = str | int | Decimal | None

FORMULA_AHEAD = r"(?=['\s]{0,200}[=+\-@])"
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_csv(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    """Writes UTF-8 with a byte-order mark, because Excel misreads accents without one."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(header)
    writer.writerows([_csv_cell(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _csv_cell(cell: Cell) -> Cell:
    """Puts an apostrophe before text that a spreadsheet would run as a formula.

    This also applies after a semicolon, tab or line break within the text, since French Excel may split it there.
    """
    if not isinstance(cell, str):
        return cell
    return re.sub(rf"(^|[;\t\r\n]){FORMULA_AHEAD}", r"\1'", cell)


def unguarded(cell: str) -> str:
    """Removes the apostrophes that `write_csv` adds to guard against formulas."""
    return re.sub(rf"(^|[;\t\r\n])'{FORMULA_AHEAD}", r"\1", cell)


def write_xlsx(title: str, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet(title)
    sheet.freeze_panes = "A2"
    for place, heading in enumerate(header, 1):
        sheet.column_dimensions[get_column_letter(place)].width = max(len(heading) + 3, 14)

    def text(value: str, *, bold: bool = False) -> object:
        cell = WriteOnlyCell(sheet, NOT_IN_XML.sub("", value))
        cell.data_type = "s"
        if bold:
            cell.font = Font(bold=True)
        return cell

    sheet.append([text(heading, bold=True) for heading in header])
    for row in rows:
        sheet.append([text(cell) if isinstance(cell, str) else cell for cell in row])
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()
