"""What reading a source file gives."""

from typing import NamedTuple


class Marked(NamedTuple):
    """Text that is looked up in a domain's catalogue. `forms` holds the singular and, if there is one, the plural."""

    domain: str
    context: str | None
    forms: tuple[str, ...]


class Bare(NamedTuple):
    """Text that people seem meant to read, and that no catalogue would be asked for."""

    text: str


Found = Marked | Bare
