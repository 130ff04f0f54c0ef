"""Sentences and numbers in the reader's language: see `docs/languages.md`.

In a sentence, `{price:$}` is money (ten-thousandths or decimal text) and a plain number gets its separators.
"""

import gettext
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import cache
from pathlib import Path
from string import Formatter
from typing import NamedTuple

from .engine.prices import decimal_text

COMPILED = Path(__file__).with_name("locale")
# What gettext puts between a context and its text.
SENSE = "\x04"

_HEADLINES: dict[str, str] = {}
_TO_FRENCH = str.maketrans({",": "\u00a0", ".": ","})


class Plural(NamedTuple):
    """A sentence in two forms. `by` names the value that chooses between them."""

    singular: str
    plural: str
    by: str


Sentence = str | Plural


class _English(Formatter):
    def translate(self, text: str) -> str:
        return text.split(SENSE, 1)[-1]

    def translate_plural(self, sentence: Plural, count: float) -> str:
        return sentence.singular if count == 1 else sentence.plural

    def digits(self, english: str) -> str:
        return english

    def dollars(self, digits: str) -> str:
        return f"${digits}"

    def money(self, amount: int | str) -> str:
        text = decimal_text(amount) if isinstance(amount, int) else amount
        whole, _, decimals = text.lstrip("-").partition(".")
        size = self.dollars(self.digits(f"{int(whole):,}.{decimals.ljust(2, '0')}"))
        return f"-{size}" if text.startswith("-") else size

    def format_field(self, value: object, format_spec: str) -> str:
        if format_spec == "$" and isinstance(value, int | str):
            return self.money(value)
        if isinstance(value, int | Decimal | float):
            # Without "f", a Decimal of 10 can come out as 1E+1.
            usual = "," if isinstance(value, int) else "f" if isinstance(value, Decimal) else ""
            return self.digits(format(value, format_spec or usual))
        return format(value, format_spec)


class _French(_English):
    def __init__(self) -> None:
        self._catalogue = gettext.translation("exchange", COMPILED, ["fr"], fallback=True)

    def translate(self, text: str) -> str:
        # To gettext, the empty text means the catalogue's header.
        return text and super().translate(self._catalogue.gettext(text))

    def translate_plural(self, sentence: Plural, count: float) -> str:
        # gettext takes whole numbers only. In French, any number below two is singular.
        return self._catalogue.ngettext(sentence.singular, sentence.plural, abs(int(count)))

    def digits(self, english: str) -> str:
        return english.translate(_TO_FRENCH)

    def dollars(self, digits: str) -> str:
        return f"{digits}\u00a0$"


@cache
def _prose(language: str | None) -> _English:
    return _French() if language == "fr" else _English()


class _Reader:
    language: Callable[[], str | None] = staticmethod(lambda: "en")


def follow(language: Callable[[], str | None]) -> None:
    """Names the function that knows the present reader's language. Until then, everything is English."""
    _Reader.language = language


def readers_language() -> str | None:
    return _Reader.language()


def money(amount: int | str) -> str:
    return _prose(_Reader.language()).money(amount)


def number(value: int | Decimal) -> str:
    return _prose(_Reader.language()).format_field(value, "")


def translate(text: str) -> str:
    """Marked text with no values in it, so its braces stay text. Never pass what a user wrote."""
    return _prose(_Reader.language()).translate(text)


def say(sentence: Sentence, /, **values: object) -> str:
    prose = _prose(_Reader.language())
    if isinstance(sentence, str):
        return prose.vformat(prose.translate(sentence), (), values)
    count = values[sentence.by]
    if not isinstance(count, int | float | Decimal):
        raise TypeError(f"{sentence.by} chooses a plural form, so it must be a number.")
    return prose.vformat(prose.translate_plural(sentence, float(count)), (), values)


def say_plural(singular: str, plural: str, count: float, /, **values: object) -> str:
    """For a sentence that depends on a number, which fills `{count}`."""
    return say(Plural(singular, plural, "count"), count=count, **values)


def phrase(sentence: str) -> str:
    """Marks a sentence that stands in a table and goes through `say` later."""
    return sentence


def plural(singular: str, plural: str, /, *, by: str) -> Plural:
    """Like `phrase`, for a sentence with a count: `plural("{lot} share", "{lot} shares", by="lot")`."""
    return Plural(singular, plural, by)


def sense(meaning: str, sentence: str) -> str:
    """Like `phrase`, for English that means two things: `say(sense("of an order", "open"))`."""
    return f"{meaning}{SENSE}{sentence}"


def in_readers_language(english: str, french: str | None) -> str:
    """For text that carries its own translation, as a case's does."""
    return french if french and _Reader.language() == "fr" else english


def know_headlines(french: Mapping[str, str]) -> None:
    """Gives the French of the shipped cases' headlines, which a journal of format 1 holds in English alone."""
    _HEADLINES.update(french)


def tell_headline(headline: str, french: str | None = None) -> str:
    return in_readers_language(headline, french or _HEADLINES.get(headline))
