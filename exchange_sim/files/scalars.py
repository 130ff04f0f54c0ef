"""Reads numbers, dates, times and switches as people write them. An ambiguous value is refused, never guessed."""

import datetime as dt
import re
from decimal import Decimal
from functools import lru_cache

from ..engine.prices import DOLLAR
from ..language import say
from . import dates
from .errors import FieldError

LONGEST_NUMBER = 40
YES = frozenset({"true", "yes", "y", "on", "1", "t", "vrai", "oui"})
NO = frozenset({"false", "no", "n", "off", "0", "f", "faux", "non"})
# The most by which a spreadsheet's floating-point value may differ from the decimal that its user typed.
FLOAT_NOISE = Decimal("0.00000001")

_PLAIN = re.compile(r"(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?", re.ASCII)
_PLAIN_PRICE = re.compile(r"(\d{1,9})(?:\.(\d{1,4}))?", re.ASCII)
_SPACED = re.compile(r"\d{1,3}([ _']\d{3})+([.,]\d+)?", re.ASCII)
_COMMA_GROUPS = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?", re.ASCII)
_DOT_GROUPS = re.compile(r"[1-9]\d{0,2}(\.\d{3})+,\d+", re.ASCII)
_DECIMAL_COMMA = re.compile(r"\d*,\d+", re.ASCII)
_TIME = re.compile(r"([01]?\d|2[0-3]) ?[:h] ?([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,9}))?)?(?: ?([ap])\.?m\.?)?", re.ASCII)
_CURRENCY = re.compile(r"^(?:(?:CAD?|C) ?\$|\$|CAD) ?| ?(?:\$ ?(?:CAD?)?|CAD)$", re.IGNORECASE)
ONE_GROUP = re.compile(r"[1-9]\d{0,2}[.,]\d{3}", re.ASCII)


def shown(value: object) -> str:
    """Quotes a value for an error message, and shortens it if it is long."""
    text = str(value)
    return f"'{text[:LONGEST_NUMBER]}…'" if len(text) > LONGEST_NUMBER else f"'{text}'"


def without_currency(text: str) -> str:
    return _CURRENCY.sub("", " ".join(text.split()))


def two_readings(number: str) -> FieldError:
    small, large = Decimal(number.replace(",", ".")).normalize(), re.sub(r"[.,]", "", number)
    sentence = say(
        "{text} could be {small} or {large}; write one of those", text=shown(number), small=f"{small:f}", large=large
    )
    return FieldError(sentence)


def read_decimal(text: str, *, whole: bool = False) -> Decimal:
    """Reads 9.90, 9,90 $, $1,234.50 and 1 000. With `whole`, 1,000 can only be a thousand."""
    bare = without_currency(text.replace("\u2212", "-").replace("\u2019", "'"))
    negative = bare.startswith("-")
    bare = without_currency(bare.removeprefix("-" if negative else "+"))
    if ONE_GROUP.fullmatch(bare) and ("." in bare) == whole:
        raise two_readings(f"-{bare}" if negative else bare)
    if _SPACED.fullmatch(bare):
        bare = re.sub(r"[ _']", "", bare).replace(",", ".")
    elif _COMMA_GROUPS.fullmatch(bare):
        bare = bare.replace(",", "")
    elif _DOT_GROUPS.fullmatch(bare) or _DECIMAL_COMMA.fullmatch(bare):
        bare = bare.replace(".", "").replace(",", ".")
    if len(bare) > LONGEST_NUMBER or not _PLAIN.fullmatch(bare):
        raise FieldError(say("{text} is not a number", text=shown(text)))
    return Decimal(f"-{bare}" if negative else bare)


def _in_units(text: str, per_one: int, *, whole: bool) -> int | None:
    exact = read_decimal(text, whole=whole) * per_one
    nearest = exact.to_integral_value()
    if abs(nearest) >= 10**18:
        raise FieldError(say("{text} is too large", text=shown(text)))
    return int(nearest) if abs(exact - nearest) <= FLOAT_NOISE * per_one else None


def read_whole(text: str) -> int:
    if text.isascii() and text.isdigit() and len(text) < 18:
        return int(text)
    if "$" in text or (value := _in_units(text, 1, whole=True)) is None:
        raise FieldError(say("{text} is not a whole number", text=shown(text)))
    return value


def read_price(text: str) -> int:
    if plain := _PLAIN_PRICE.fullmatch(text):
        return int(plain[1] + (plain[2] or "").ljust(4, "0"))
    if (price := _in_units(text, DOLLAR, whole=False)) is None:
        raise FieldError(say("{text} has more than four decimals", text=shown(text)))
    return price


def read_switch(text: str) -> bool:
    word = text.strip().lower()
    if word not in YES | NO:
        raise FieldError(say("{text} is neither true nor false", text=shown(text)))
    return word in YES


def read_date(text: str) -> dt.date:
    days = dates.readings(text)
    if len(days) > 1:
        one, other = days[0].isoformat(), days[1].isoformat()
        raise FieldError(
            say("{text} could be {one} or {other}; write one of those", text=shown(text), one=one, other=other)
        )
    if not days:
        raise FieldError(say("{text} is not a date; write it as 2015-09-21", text=shown(text)))
    return days[0]


def read_time(text: str) -> dt.time:
    found = _TIME.fullmatch(" ".join(text.lower().split()))
    if not found or (found[5] and not 1 <= int(found[1]) <= 12):
        raise FieldError(say("{text} is not a time; write it as 09:30", text=shown(text)))
    hour = int(found[1]) % 12 + 12 * (found[5] == "p") if found[5] else int(found[1])
    return dt.time(hour, int(found[2]), int(found[3] or 0), int((found[4] or "")[:6].ljust(6, "0")))


@lru_cache(maxsize=256)
def as_key(text: str) -> str:
    """Normalises a key or a choice, so that letter case is ignored and spaces or hyphens count as underscores."""
    return re.sub(r"[\s-]+", "_", text.strip().lower())
