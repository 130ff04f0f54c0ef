"""Exchange Sim: a stock exchange for the classroom that follows Canadian rulebooks.

The names in `__all__` are the public API (see docs/python.md). The modules below this one may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .scripting.books import Book, Level
    from .scripting.client import Client
    from .scripting.library import Market
    from .scripting.records import Order, RefusedError

__all__ = ["Book", "Client", "Level", "Market", "Order", "RefusedError"]

# Loaded on first use, so that importing one part of the package does not load all the others.
_HOMES = {
    "Book": "books",
    "Client": "client",
    "Level": "books",
    "Market": "library",
    "Order": "records",
    "RefusedError": "records",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".scripting.{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
