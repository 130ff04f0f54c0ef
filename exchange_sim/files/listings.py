"""Reads and writes tables of a market's symbols and members. An exported table can be imported unchanged."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal

from ..engine.prices import decimal_text
from ..engine.symbols import Symbol
from ..language import say, say_plural
from ..views.plain import plain
from .columns import Numbers, number_columns
from .errors import FieldError, FileError
from .fields import read_struct
from .sheets import Cell
from .tables import Table, read_table

MOST_SYMBOLS = 500
MOST_MEMBERS = 1_000

SYMBOL_WORDS = {
    "symbol": ("ticker", "stock", "symbole", "titre"),
    "name": ("company", "company name", "issuer", "nom", "société", "émetteur"),
    "previous_close": ("close", "prev close", "price", "clôture", "clôture précédente", "cours de clôture", "prix"),
    "tick": ("tick size", "pas de cotation", "échelon de cotation"),
    "board_lot": ("lot", "lot size", "lot régulier", "quotité"),
    "auction": ("opening auction", "enchère d'ouverture"),
    "freeze_percent": ("freeze", "freeze limit", "limite de gel"),
    "mgf": ("minimum guaranteed fill", "minimum garanti"),
    "dealer": ("odd-lot dealer", "négociant en lots irréguliers"),
    "maker": ("market maker", "teneur de marché"),
    "settlement_days": ("settlement cycle", "cycle de règlement"),
}
SYMBOL_COLUMNS = SYMBOL_WORDS | {name: SYMBOL_WORDS.get(name, ()) for name in Symbol.__struct_fields__}
MEMBER_COLUMNS = {
    "code": ("member", "member code", "broker", "broker code", "membre", "code du membre", "courtier"),
    "name": ("member name", "firm", "firm name", "nom", "nom du membre", "firme"),
}
_NUMBERS = number_columns([Symbol])


def read_symbols(data: bytes, name: str, listed: Mapping[str, Symbol]) -> tuple[Table, dict[int, Symbol]]:
    """Returns the table, and its symbols by row number.

    A symbol that is already listed keeps any setting that has no column. An empty cell means the default setting.
    """
    table = _table(data, name, SYMBOL_COLUMNS, "symbol", MOST_SYMBOLS)
    if table.rows[-1].values["symbol"] not in listed:
        table.refuse_totals("symbol")
    numbers, symbols = Numbers(table, _NUMBERS), {}
    for row in table.rows:
        ticker = row.values["symbol"] if row.values["symbol"] in listed else row.values["symbol"].upper()
        kept = {key: value for key, value in _settings(listed.get(ticker)).items() if key not in table.headings}
        try:
            values = kept | numbers.disambiguated(row) | {"symbol": ticker}
            values |= {key: values[key].upper() for key in ("dealer", "maker", "isin") if key in values}
            if "previous_close" not in values:
                raise FieldError(say("is missing"), ("previous_close",))
            symbols[row.number] = read_struct(Symbol, values)
        except FieldError as fault:
            raise table.error(row.number, fault.field, fault.cause) from None
    return table, symbols


def read_members(data: bytes, name: str) -> Table:
    table = _table(data, name, MEMBER_COLUMNS, "code", MOST_MEMBERS)
    table.require("name")
    return table


def _table(data: bytes, name: str, columns: Mapping[str, Iterable[str]], key: str, most: int) -> Table:
    table = read_table(data, name, columns)
    table.refuse_unknown(columns)
    table.require(key)
    if not 0 < len(table.rows) <= most:
        raise FileError(
            name,
            say_plural(
                "must have from 1 to {count} row under its header",
                "must have from 1 to {count} rows under its header",
                most,
            ),
        )
    first_rows: dict[str, int] = {}
    for row in table.rows:
        if key not in row.values:
            raise table.error(row.number, key, say("is missing"))
        if (first := first_rows.setdefault(row.values[key].upper(), row.number)) != row.number:
            raise table.error(row.number, key, say("is already on row {row}", row=str(first)))
    return table


def _settings(symbol: Symbol | None) -> dict[str, str]:
    """Returns the symbol's settings as text. Unlike `plain`, it includes those that have their default value."""
    if symbol is None:
        return {}
    usual = {key: getattr(symbol, key) for key in symbol.__struct_fields__} | {
        "previous_close": decimal_text(symbol.previous_close)
    }
    values = usual | plain(symbol)
    return {
        key: str(value).lower() if type(value) is bool else str(value)
        for key, value in values.items()
        if value is not None
    }


def symbol_rows(symbols: Iterable[Symbol]) -> Iterator[list[Cell]]:
    for settings in map(_settings, symbols):
        yield [
            Decimal(settings[key]) if key in settings and key in _NUMBERS else settings.get(key)
            for key in SYMBOL_COLUMNS
        ]
