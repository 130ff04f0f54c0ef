"""A query of one round's rows, which has the same answer whether they are in their table, in blocks, or in both."""

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Any, Generic, NamedTuple

from django.db import connection

from .blocks import LAST_PLACE, Block, blocks_of, holding, rows_in
from .tables import Row, Table, fetch, marks

ROWS_AT_ONCE = 2_000

_LOOKUPS: dict[str, tuple[str, Callable[[Any, Any], bool]]] = {
    "exact": ("=", operator.eq),
    "not": ("<>", operator.ne),
    "gt": (">", operator.gt),
    "lt": ("<", operator.lt),
    "lte": ("<=", operator.le),
    "in": ("IN", lambda value, among: value in among),
}


class _Condition(NamedTuple):
    column: str
    lookup: str
    value: Any


@dataclass(frozen=True)
class Rows(Generic[Row]):
    """Iterating gives the rows oldest first. A row is chosen if it meets all the conditions of any one of `choices`."""

    table: Table[Row]
    round_id: int
    choices: tuple[tuple[_Condition, ...], ...] = ((),)

    def filter(self, **lookups: object) -> "Rows[Row]":
        """As in Django, with the lookups `gt`, `lt`, `lte`, `in` and `not`."""
        return self.any_of(lookups)

    def any_of(self, *filters: dict[str, Any]) -> "Rows[Row]":
        added = [tuple(_condition(name, value) for name, value in one.items()) for one in filters]
        return replace(self, choices=tuple(choice + more for choice in self.choices for more in added))

    def none(self) -> "Rows[Row]":
        return self.any_of()

    def __iter__(self) -> Iterator[Row]:
        where, values = self._where()
        # The cursor keeps the table as it was when the query began, and a long round is never all in memory.
        with connection.chunked_cursor() as cursor:
            cursor.execute(f"{self.table.select} WHERE {where} ORDER BY id", values)
            page = cursor.fetchmany(ROWS_AT_ONCE)
            blocks = blocks_of(self.table, self.round_id)
            yield from chain.from_iterable(self._packed(blocks))
            packed_to = blocks[-1].last if blocks else 0
            while page:
                yield from (self.table.row._make(row) for row in page if row[0] > packed_to)
                page = cursor.fetchmany(ROWS_AT_ONCE) if len(page) == ROWS_AT_ONCE else []

    def newest(self, limit: int, by: str = "id") -> list[Row]:
        """Highest `by` first. That column must grow with the id, apart from the negative numbers of private trades."""
        where, values = self._where()
        order = "id DESC" if by == "id" else f'"{by}" DESC, id DESC'
        found = self.table.fetch(f"{where} ORDER BY {order} LIMIT %s", *values, limit)
        if not limit or not (blocks := blocks_of(self.table, self.round_id)):
            return found
        position = self.table.position(by)
        found = [row for row in found if row[0] > blocks[-1].last]
        older = self._packed(blocks, newest_first=True)
        while not (len(found) == limit and getattr(found[-1], by) > 0) and (rows := next(older, None)) is not None:
            if rows:
                found = sorted(found + rows, key=operator.itemgetter(position, 0), reverse=True)[:limit]
        return found

    def last(self) -> Row | None:
        return next(iter(self.newest(1)), None)

    def newest_first(self, by: str = "id", page: int = 100) -> Iterator[Row]:
        """Reads only as many as the caller takes. No two rows may have the same `by`."""
        rows = self.newest(page, by)
        while len(rows) == page:
            yield from rows
            rows = self.filter(**{f"{by}__lt": getattr(rows[-1], by)}).newest(page, by)
        yield from rows

    def column(self, name: str) -> list[Any]:
        """One column of the rows, oldest first."""
        where, values = self._where()
        found = fetch(f'SELECT id, "{name}" FROM exchange_{self.table.name} WHERE {where} ORDER BY id', *values)
        blocks = blocks_of(self.table, self.round_id)
        packed_to = blocks[-1].last if blocks else 0
        packed = [getattr(row, name) for rows in self._packed(blocks) for row in rows]
        return packed + [value for place, value in found if place > packed_to]

    def distinct(self, column: str) -> set[Any]:
        """Of a column that never changes."""
        where, values = self._where()
        found = fetch(f'SELECT DISTINCT "{column}" FROM exchange_{self.table.name} WHERE {where}', *values)
        packed = chain.from_iterable(self._packed(blocks_of(self.table, self.round_id)))
        return {value for (value,) in found} | {getattr(row, column) for row in packed}

    def _where(self) -> tuple[str, list[Any]]:
        """Each choice names the round, so that each can use an index of its own."""
        choices, values = [], []
        for choice in self.choices:
            tests = ["round_id = %s"]
            values.append(self.round_id)
            for column, lookup, value in choice:
                given = list(value) if lookup == "in" else [value]
                tests.append(f'"{column}" {_LOOKUPS[lookup][0]} {marks(len(given))}')
                values += given
            choices.append(" AND ".join(tests))
        return f"({' OR '.join(choices) or '1 = 0'})", values

    def _packed(self, blocks: list[Block], *, newest_first: bool = False) -> Iterator[list[Row]]:
        """The chosen rows of each block. A row that changed after it was packed is in the table again, with its id."""
        if not blocks:
            return
        in_table = self.table.fetch("round_id = %s AND id <= %s", self.round_id, blocks[-1].last)
        changed = {row[0]: row for row in in_table}
        for block in self._worth_reading(blocks[::-1] if newest_first else blocks):
            rows = rows_in(self.table, block)
            yield self._chosen([changed.get(row[0], row) for row in rows] if changed else rows)

    def _worth_reading(self, blocks: list[Block]) -> Iterator[Block]:
        shared = [one for one in chain(*self.choices[:1]) if all(one in choice for choice in self.choices)]
        after = max((one.value for one in shared if one[:2] == ("id", "gt")), default=0)
        before = min((one.value for one in shared if one[:2] == ("id", "lt")), default=LAST_PLACE)
        blocks = [block for block in blocks if block.last > after and block.first < before]
        for column, lookup, value in shared:
            if column == self.table.unique and lookup in ("exact", "in"):
                wanted = value if lookup == "in" else [value]
                return islice(holding(self.table, blocks, wanted), len(wanted))
        return iter(blocks)

    def _chosen(self, rows: list[Row]) -> list[Row]:
        chosen: set[Row] = set()
        for choice in self.choices:
            left = rows
            for column, lookup, value in choice:
                position, test = self.table.position(column), _LOOKUPS[lookup][1]
                left = [row for row in left if test(row[position], value)]
            if len(self.choices) == 1:
                return left
            chosen.update(left)
        return sorted(chosen)


def _condition(name: str, value: Any) -> _Condition:
    column, _, lookup = name.partition("__")
    return _Condition(column, lookup or "exact", frozenset(value) if lookup == "in" else value)
