"""Sends the statements that every order waits for straight to the driver. Django's cursor costs more than they do.

Django still opens the connection, holds the transaction and translates the errors.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections


class Driver:
    def __init__(self) -> None:
        self._database = connections[DEFAULT_DB_ALIAS]
        self.vendor = self._database.vendor
        if self._database.connection is None:
            self._database.ensure_connection()

    def fetch(self, query: str, *values: object) -> list[tuple[Any, ...]]:
        with self._database.wrap_database_errors:
            return list(self._database.connection.execute(_spelt(query, self.vendor), values).fetchall())

    def write(self, statement: str, rows: Iterable[Sequence[object]]) -> None:
        with self._database.wrap_database_errors:
            self._database.connection.cursor().executemany(_spelt(statement, self.vendor), rows)


@lru_cache(maxsize=256)
def _spelt(statement: str, vendor: str) -> str:
    return statement.replace("%s", "?") if vendor == "sqlite" else statement
