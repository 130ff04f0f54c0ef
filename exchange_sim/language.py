"""Sentences and numbers for people to read.

In a sentence, `{price:$}` is money (ten-thousandths or decimal text) and a plain integer gets its separators.
"""

from string import Formatter

from .engine.prices import decimal_text


def money(amount: int | str) -> str:
    text = decimal_text(amount) if isinstance(amount, int) else amount
    whole, _, decimals = text.lstrip("-").partition(".")
    return f"{'-' if text.startswith('-') else ''}${int(whole):,}.{decimals.ljust(2, '0')}"


def number(value: int) -> str:
    return f"{value:,}"


class _Prose(Formatter):
    def format_field(self, value: object, format_spec: str) -> str:
        if format_spec == "$" and isinstance(value, int | str):
            return money(value)
        if not format_spec and isinstance(value, int):
            return number(value)
        return format(value, format_spec)


_PROSE = _Prose()


def translate(text: str) -> str:
    """Text with no values in it, in the reader's language if the catalogue has it. Braces stay text."""
    return text


def say(sentence: str, /, **values: object) -> str:
    return _PROSE.vformat(translate(sentence), (), values)


def phrase(sentence: str) -> str:
    """Marks a sentence that stands in a table and goes through `say` later."""
    return sentence
