"""The .po files. A domain is a folder of them, one for each area of the product."""

from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.pofile import read_po

ROOT = Path(__file__).resolve().parents[2]
FRENCH = ROOT / "translations" / "fr"
DOMAINS = ("browser", "django", "exchange")
PLURALS = "nplurals=2; plural=(n > 1);"


def blank() -> Catalog:
    catalogue = Catalog(locale="fr_CA", fuzzy=False)
    # Babel would ask for a third form, for millions.
    catalogue.mime_headers = [("Plural-Forms", PLURALS)]
    return catalogue


def read(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file, locale="fr_CA", abort_invalid=True)


def entries(folder: Path) -> Iterator[tuple[Path, Message]]:
    for path in sorted(folder.rglob("*.po")):
        yield from ((path, message) for message in read(path) if message.id)


def forms(text: str | tuple[str, ...] | list[str] | None) -> tuple[str, ...]:
    """The singular and, if there is one, the plural."""
    return tuple(text) if isinstance(text, tuple | list) else (text or "",)


def is_translated(message: Message) -> bool:
    return all(forms(message.string)) and not message.fuzzy
