"""Files for tests, as programs save them."""

import io
import zipfile
from pathlib import Path

import openpyxl

SAMPLES = Path(__file__).parent / "samples"


def zipped(files, method=zipfile.ZIP_DEFLATED) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, method)
    return file.getvalue()


def workbook(*rows, then=lambda sheet: None) -> bytes:
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    then(book.active)
    book.save(file)
    return file.getvalue()


def order_flow(orders: int, every_ms: int = 1_000) -> bytes:
    """A LOBSTER file. Each bid of 300 at $50.00 or just under is cut by 100, half filled, and cancelled."""
    rows = []
    for number in range(orders):
        for step, (kind, size) in enumerate([(1, 300), (2, 100), (4, 100), (3, 100)]):
            time = 34_200 + (4 * number + step) * every_ms / 1_000
            rows.append(f"{time:.3f},{kind},{1_000 + number},{size},{500_000 - number % 5 * 100},1\n")
    return "".join(rows).encode()
