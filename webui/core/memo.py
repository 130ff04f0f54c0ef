"""What has been made from one unchanging thing, for the next reader of the same thing."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

T = TypeVar("T")

MOST_KEPT = 4


class Memo(dict[Hashable, Any]):
    __slots__ = ()

    def made(self, key: Hashable, make: Callable[..., T], *arguments: object) -> T:
        """`key` names the answer, and holds all else that it depends on, such as the reader's language."""
        found: T | None = self.get(key)
        if found is None:
            if len(self) >= MOST_KEPT:
                self.clear()
            found = self[key] = make(*arguments)
        return found
