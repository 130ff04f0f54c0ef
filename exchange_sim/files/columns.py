"""Reads a table's numeric columns, deciding from all of their cells whether commas are decimal."""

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
    """Maps the name of each numeric field of these structs to whether it holds a whole number."""
    fields = {name: required(field.type) for kind in kinds for name, field in fields_of(kind).items()}
    return {
        name: isinstance(kind, types.IntType)
        for name, kind in fields.items()
        if is_price(kind) or isinstance(kind, types.IntType | types.DecimalType)
    }


class Numbers:
    """Rewrites ambiguous numbers, such as 1,250 or 1.250, when the table shows which decimal mark it uses."""

    def __init__(self, table: Table, columns: Mapping[str, bool]) -> None:
        self.columns = columns
        self._present = [column for column in table.headings if column in columns]
        cells = (row.values.get(column, "") for column in self._present for row in table.rows)
        found = map(_DECIMAL_MARK.search, {cell[:80] for cell in cells if not isinstance(cell, Numeric)})
        marks = {one[1] or one[2] for one in found if one}
        self.cells_show_decimal_comma = marks == {","}
        self.decimal_comma = self.cells_show_decimal_comma or (table.delimiter == ";" and not marks)

    def disambiguated(self, row: Row) -> dict[str, str]:
        values = dict(row.values)
        for column in self._present:
            try:
                if column in values:
                    values[column] = self._disambiguated(values[column], column)
            except FieldError as fault:
                raise fault.under(column) from None
        return values

    def _disambiguated(self, cell: str, column: str) -> str:
        text = cell.removesuffix("%").strip() if column.endswith("percent") else cell
        if isinstance(cell, Numeric):
            # Adding an exponent stops the number reader from taking this point for a thousands separator.
            return f"{text}e0" if scalars.ONE_GROUP.fullmatch(text) else text
        if not (self.decimal_comma and scalars.ONE_GROUP.fullmatch(bare := scalars.without_currency(text))):
            return text
        whole = self.columns[column]
        if "," in bare and not whole:
            return bare.replace(",", ".")
        if "." in bare and not self.cells_show_decimal_comma:
            return text
        if "." in bare and whole:
            return bare.replace(".", "")
        raise scalars.two_readings(bare)
