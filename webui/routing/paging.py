"""Lists that come a page at a time, newest first."""

from typing import Annotated, TypeVar

from django.db.models import Model, QuerySet
from ninja import Field

M = TypeVar("M", bound=Model)

PAGE = 1_000

Limit = Annotated[int, Field(ge=1, le=PAGE)]
Cursor = Annotated[int | None, Field(ge=0, lt=2**63)]


def newest_first(rows: QuerySet[M], before: int | None, limit: int, by: str = "id") -> tuple[list[M], int | None]:
    """A page, and the `before` of the page after it."""
    earlier = rows if before is None else rows.filter(**{f"{by}__lt": before})
    page = list(earlier.order_by(f"-{by}")[: limit + 1])
    return page[:limit], getattr(page[limit - 1], by) if len(page) > limit else None
