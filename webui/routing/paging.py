"""Lists that come a page at a time, newest first."""

from typing import Annotated, TypeVar

from django.db.models import Model, QuerySet
from ninja import Field

from ..history.queries import Rows
from ..history.tables import Row

M = TypeVar("M", bound=Model)
T = TypeVar("T")

PAGE = 1_000

Limit = Annotated[int, Field(ge=1, le=PAGE)]
Cursor = Annotated[int | None, Field(ge=0, lt=2**63)]


def newest_first(rows: QuerySet[M], before: int | None, limit: int) -> tuple[list[M], int | None]:
    """A page, and the `before` of the page after it."""
    earlier = rows if before is None else rows.filter(id__lt=before)
    return _cut(list(earlier.order_by("-id")[: limit + 1]), limit, "id")


def newest_rows(rows: Rows[Row], before: int | None, limit: int, by: str = "id") -> tuple[list[Row], int | None]:
    """The same, of a round's orders or trades."""
    earlier = rows if before is None else rows.filter(**{f"{by}__lt": before})
    return _cut(earlier.newest(limit + 1, by), limit, by)


def _cut(page: list[T], limit: int, by: str) -> tuple[list[T], int | None]:
    return page[:limit], getattr(page[limit - 1], by) if len(page) > limit else None
