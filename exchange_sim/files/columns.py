"""A table's cells as the fields of a struct. What the whole file shows of its numbers settles what one cell cannot."""

import re
from collections.abc import Iterable, Mapping

from msgspec import Struct
from msgspec import inspect as types

from ..views.plain import fields_of, is_price, required
from . import scalars
from .cells import Numeric
from .errors import FieldError
from .tables import Row, Table

# A mark that is not followed by exactly three digits can only be a decimal mark.
_DECIMAL_MARK = re.compile(r"([.,])(?:\d{1,2}|\d{4,})\D*$|^\D*0([.,])\d")


def number_columns(kinds: Iterable[type[Struct]]) -> dict[str, bool]:
    """The fields that are numbers, and whether each is a whole one."""
    fields = {name: required(field.type) for kind in kinds for name, field in fields_of(kind).items()}
    return {
        name: isinstance(kind, types.IntType)
        for name, kind in fields.items()
        if is_price(kind) or isinstance(kind, types.IntType | types.DecimalType)
    }


class Numbers:
    """Rewrites the numbers that have one mark and three digits after it, where the file says which they are."""

    def __init__(self, table: Table, columns: Mapping[str, bool]) -> None:
        self.columns = columns
        cells = (row.values[column] for row in table.rows for column in row.values.keys() & columns.keys())
        found = (_DECIMAL_MARK.search(cell[:80]) for cell in cells if not isinstance(cell, Numeric))
        marks = {one[1] or one[2] for one in found if one}
        self.shown_by_cells = marks == {","}
        self.decimal_comma = self.shown_by_cells or (table.delimiter == ";" and not marks)

    def settled(self, row: Row) -> dict[str, str]:
        values = dict(row.values)
        for column in (column for column in values if column in self.columns):
            try:
                values[column] = self._settled(values[column], column)
            except FieldError as fault:
                raise fault.under(column) from None
        return values

    def _settled(self, cell: str, column: str) -> str:
        text = cell.removesuffix("%").strip() if column.endswith("percent") else cell
        if isinstance(cell, Numeric):
            # The exponent says that this point groups no thousands.
            return f"{text}e0" if scalars.ONE_GROUP.fullmatch(text) else text
        bare = scalars.without_currency(text)
        if not (self.decimal_comma and scalars.ONE_GROUP.fullmatch(bare)):
            return text
        whole = self.columns[column]
        if "," in bare and not whole:
            return bare.replace(",", ".")
        if "." in bare and not self.shown_by_cells:
            return text
        if "." in bare and whole:
            return bare.replace(".", "")
        raise scalars.two_readings(bare)
