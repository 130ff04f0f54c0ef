"""Rewrites the .po files to hold exactly the text that is marked in the source."""

import difflib
from collections import defaultdict
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.pofile import generate_po

from .files import DOMAINS, PLURALS, blank, entries, forms
from .found import Found, Marked
from .sources import area_of

HEADER = rf"""# Exchange Sim in Canadian French.
# Written by a language model, and not reviewed by a translator.
# `./run translations` keeps this file in step with the source: see docs/languages.md.
msgid ""
msgstr ""
"Language: fr_CA\n"
"Content-Type: text/plain; charset=utf-8\n"
"Plural-Forms: {PLURALS}\n"

"""


def held(folder: Path) -> dict[Marked, tuple[Path, Message]]:
    return {
        Marked(domain, message.context, forms(message.id)): (path, message)
        for domain in DOMAINS
        for path, message in entries(folder / domain)
    }


def wanted(found: list[tuple[str, Found]], folder: Path) -> dict[Marked, Path]:
    places: dict[Marked, Path] = {}
    for path, piece in found:
        if isinstance(piece, Marked):
            places.setdefault(piece, folder / piece.domain / f"{area_of(path)}.po")
    return places


def update(found: list[tuple[str, Found]], folder: Path) -> None:
    """A sentence that is reworded or given a plural keeps its old French, marked fuzzy until it is checked."""
    places = wanted(found, folder)
    old = {marked: message for marked, (_, message) in held(folder).items()}
    gone = {marked.forms[-1]: forms(one.string) for marked, one in old.items() if marked not in places}
    catalogues: defaultdict[Path, Catalog] = defaultdict(blank)
    for marked, path in places.items():
        english = marked.forms if len(marked.forms) > 1 else marked.forms[0]
        entry = catalogues[path].add(english, context=marked.context)
        entry.flags.clear()
        if kept := old.get(marked):
            entry.string, entry.flags, entry.user_comments = kept.string, kept.flags & {"fuzzy"}, kept.user_comments
        elif near := difflib.get_close_matches(marked.forms[-1], gone, n=1, cutoff=0.7):
            french = gone[near[0]]
            entry.string = french[-1] if isinstance(english, str) else (french[0], french[-1])
            entry.flags = {"fuzzy"}
    for path in set(folder.rglob("*.po")) - set(catalogues):
        path.unlink()
    for path, catalogue in catalogues.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        body = "".join(generate_po(catalogue, omit_header=True, width=120))
        path.write_text(f"{HEADER}{body.rstrip()}\n", "utf-8")
