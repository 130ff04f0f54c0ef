import io
import zipfile

import pytest

from exchange_sim.files.cells import USUAL
from exchange_sim.files.errors import FileError
from exchange_sim.files.order_lists import read_order_list
from exchange_sim.files.scenarios import parse_scenarios
from exchange_sim.files.tables import MOST_MEGABYTES
from exchange_sim.files.text import MEGABYTE


def swollen_workbook():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(USUAL.unpacked_megabytes * MEGABYTE + 1))
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"x" * (MOST_MEGABYTES * MEGABYTE + 1), "larger than the limit of 20 MB"),
        (lambda: b"side,quantity\n" + b"buy,1\n" * (USUAL.rows + 1), "more rows than the limit of 200,000"),
        (lambda: b"side,quantity" + b",x" * 1_000, "more columns than the limit of 1,000"),
        (lambda: b"side,quantity,note\nbuy,1," + b"x" * 20_001, "note: is longer than 20,000 characters"),
        (lambda: b"side,quantity\n" + b'"",' * 40_000, "row 2: is longer than 100,000 characters"),
        (swollen_workbook, "unpacks to more than the limit of 100 MB"),
    ],
)
def test_a_table_past_a_limit_is_refused(make, message):
    with pytest.raises(FileError, match=message):
        read_order_list(make(), "orders")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("steps: " + "[" * 21 + "]" * 21, "nested deeper than 20 levels"),
        ("steps: " + "[" * 50_000, "line 1: .*nest"),
        ("a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(9)), "through aliases"),
        ("steps: &a [*a]", "through aliases"),
        (f"a: &a {'x' * 50_000}\nb: [{'*a, ' * 100}]", "through aliases"),
    ],
    ids=["deep", "bottomless", "laughs", "circle", "long text"],
)
def test_yaml_past_a_limit_is_refused(text, message):
    with pytest.raises(FileError, match=message):
        parse_scenarios(text, "scenario")
