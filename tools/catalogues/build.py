"""Compiles the catalogues. It runs while a wheel is built too, where Babel is all there is."""

import json

from babel.messages import Catalog, Message
from babel.messages.mofile import write_mo

from .files import FRENCH, ROOT, blank, entries, forms, is_translated

COMPILED = ROOT / "exchange_sim" / "locale" / "fr" / "LC_MESSAGES"
SCRIPT = ROOT / "webui" / "bundle" / "words.fr.js"


def translated(domain: str) -> Catalog:
    catalogue = blank()
    for _, message in entries(FRENCH / domain):
        if is_translated(message):
            catalogue.add(message.id, message.string, context=message.context)
    return catalogue


def _key(message: Message) -> str:
    """What `static/text/translate.ts` looks an entry up by."""
    singular = forms(message.id)[0]
    return f"{message.context}\x04{singular}" if message.context else singular


def build() -> None:
    COMPILED.mkdir(parents=True, exist_ok=True)
    for domain in ("django", "exchange"):
        with (COMPILED / f"{domain}.mo").open("wb") as file:
            write_mo(file, translated(domain))
    sentences = [(_key(message), forms(message.string)) for message in translated("browser") if message.id]
    SCRIPT.parent.mkdir(exist_ok=True)
    SCRIPT.write_text(f"globalThis.catalogue = new Map({json.dumps(sentences, ensure_ascii=False)});\n", "utf-8")


if __name__ == "__main__":
    build()
