"""The journal's tables, as plain rows. A row is the same whether it comes from its table or from a packed block."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeVar

from django.db import connection


class EntryRow(NamedTuple):
    sequence: int
    at: int
    command: str
    events: str
    key: str
    answer: str


class OrderRow(NamedTuple):
    id: int
    order_id: str
    account: str
    status: str
    record: str


class TradeRow(NamedTuple):
    id: int
    number: int
    sequence: int
    date: dt.date
    time: int
    symbol: str
    venue: str
    buyer: str
    seller: str
    quantity: int
    price: int
    sets_last: bool
    corrected: bool
    event: str


class SampleRow(NamedTuple):
    id: int
    elapsed: int
    symbol: str
    spread: int | None
    depth: int
    price: int
    value: int


Row = TypeVar("Row", EntryRow, OrderRow, TradeRow, SampleRow)


@dataclass(frozen=True)
class Table(Generic[Row]):
    """A row's first column gives its place in the round. `unique` is the column that finds one row from outside."""

    name: str
    row: type[Row]
    unique: str = "id"

    @property
    def place(self) -> str:
        return self.row._fields[0]

    @cached_property
    def select(self) -> str:
        columns = ", ".join(f'"{name}"' for name in self.row._fields)
        return f"SELECT {columns} FROM exchange_{self.name}"

    def position(self, column: str) -> int:
        return self.row._fields.index(column)

    def fetch(self, where: str, *values: object) -> list[Row]:
        """Only the rows that are not packed."""
        return list(map(self.row._make, fetch(f"{self.select} WHERE {where}", *values)))


ENTRIES = Table("entry", EntryRow, "key")
ORDERS = Table("orderrow", OrderRow, "order_id")
TRADES = Table("traderow", TradeRow, "number")
SAMPLES = Table("samplerow", SampleRow)
TABLES: Sequence[Table[Any]] = (ORDERS, TRADES, SAMPLES, ENTRIES)


def fetch(query: str, *values: Any) -> list[tuple[Any, ...]]:
    """Plain SQL, because the ORM takes longer to build these queries than they take to run."""
    with connection.cursor() as cursor:
        cursor.execute(query, values)
        return list(cursor.fetchall())


def marks(count: int) -> str:
    return f"({', '.join(['%s'] * count) or 'NULL'})"
