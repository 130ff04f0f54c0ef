import io
from decimal import Decimal

import openpyxl

from exchange_sim.files.sheets import write_csv, write_xlsx

ROW = ["=1+1", "@me", "a;=2", "<b>", Decimal("-1.50"), None]


def test_no_cell_of_a_csv_file_can_run_as_a_formula():
    assert write_csv(["a"], [ROW]).decode("utf-8-sig").splitlines()[1] == "'=1+1,'@me,a;'=2,<b>,-1.50,"


def test_a_workbook_keeps_text_as_text_and_numbers_as_numbers():
    cells = openpyxl.load_workbook(io.BytesIO(write_xlsx("sheet", ["a"], [ROW]))).active[2]

    assert [(cell.value, cell.data_type) for cell in cells] == [*((text, "s") for text in ROW[:4]), (-1.5, "n")]
