"""Text in Django templates."""

import ast
import re
from collections.abc import Iterator
from html.parser import HTMLParser

from django.utils.translation.template import templatize

from .found import Bare, Found, Marked

READ_ALOUD = ("alt", "aria-label", "placeholder", "title")
VERBATIM = ("code", "pre", "script", "style")

_LITERAL = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_CALL = re.compile(rf"\b(n?p?gettext|_)\(((?:{_LITERAL}(?:, )?)+)")
_TAGS = re.compile(r"{% blocktrans.*?{% endblocktrans\w* %}|{%.*?%}|{{.*?}}|{#.*?#}", re.DOTALL)
_WORD = re.compile(r"[A-Za-z][a-z]+")


class _Text(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self._verbatim = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._verbatim += tag in VERBATIM
        self.pieces += [value for name, value in attrs if value and name in READ_ALOUD]

    def handle_endtag(self, tag: str) -> None:
        self._verbatim -= tag in VERBATIM

    def handle_data(self, data: str) -> None:
        if not self._verbatim:
            self.pieces.append(data)


def in_template(source: str) -> Iterator[Found]:
    # Django rewrites the template as gettext calls, with the very ids that it will look up.
    for name, arguments in _CALL.findall(templatize(source)):
        texts = ast.literal_eval(f"[{arguments}]")
        yield Marked("django", texts.pop(0) if "p" in name else None, tuple(texts))
    text = _Text()
    text.feed(_TAGS.sub("", source))
    text.close()
    yield from (Bare(piece.strip(" \n·")) for piece in text.pieces if _WORD.search(piece))
