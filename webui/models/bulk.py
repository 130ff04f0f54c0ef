"""Writing thousands of rows, while holding SQLite's one write lock for only a moment. Every order needs that lock."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections, transaction
from django.db.models import Field, Model, QuerySet

Plan = TypeVar("Plan")


def plan_then_write(
    lock: QuerySet[Any], depends_on: Sequence[QuerySet[Any]], plan: Callable[[], Plan], write: Callable[[Plan], object]
) -> Plan:
    """Plans outside the transaction that writes, and again inside it only if what the plan depends on has changed."""
    before = [list(rows.all()) for rows in depends_on]
    planned = plan()
    with transaction.atomic():
        list(lock.select_for_update())
        if [list(rows.all()) for rows in depends_on] != before:
            planned = plan()
        write(planned)
    return planned


class Rows:
    """New and changed rows of one table, made ready for the database beforehand, which is the slow part of saving.

    Of a row that exists, only the `changed` fields are written. No signal is sent, and a new row gets no `pk`.
    """

    def __init__(self, model: type[Model], rows: Iterable[Model], changed: Sequence[str] = ()) -> None:
        fields, rows = [field for field in model._meta.concrete_fields if not field.primary_key], list(rows)
        self._table = connections[DEFAULT_DB_ALIAS].ops.quote_name(model._meta.db_table)
        self._new = _Values([row for row in rows if row.pk is None], fields)
        self._old = _Values([row for row in rows if row.pk], [field for field in fields if field.name in changed])

    def save(self) -> None:
        new, old = self._new, self._old
        with connections[DEFAULT_DB_ALIAS].cursor() as cursor:
            if new.rows:
                marks = ", ".join("%s" for _column in new.columns)
                cursor.executemany(f"INSERT INTO {self._table} ({', '.join(new.columns)}) VALUES ({marks})", new.all())
            if old.rows:
                changes = ", ".join(f"{column} = %s" for column in old.columns)
                keyed = [[*values, row.pk] for row, values in zip(old.rows, old.all(), strict=True)]
                cursor.executemany(f"UPDATE {self._table} SET {changes} WHERE id = %s", keyed)


class _Values:
    def __init__(self, rows: list[Model], fields: "list[Field[Any, Any]]") -> None:
        database = connections[DEFAULT_DB_ALIAS]
        self.rows, self.columns = rows, [database.ops.quote_name(str(field.column)) for field in fields]
        self._values = [
            [one.get_db_prep_save(one.pre_save(row, not row.pk), database) for one in fields] for row in rows
        ]
        # A row may point to another that is saved just before it, and has no key until then.
        self._later = [
            (values, place, related)
            for row, values in zip(rows, self._values, strict=True)
            for place, field in enumerate(fields)
            if values[place] is None and field.is_relation and (related := getattr(row, field.name))
        ]

    def all(self) -> list[list[Any]]:
        for values, place, related in self._later:
            values[place] = related.pk
        return self._values
