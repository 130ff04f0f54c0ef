"""Reads dates written in English or French. A date that could mean two different days is refused."""

import datetime as dt
import re
import unicodedata
from contextlib import suppress

MONTHS = (
    *("january janvier", "february fevrier", "march mars", "april avril", "may mai", "june juin"),
    *("july juillet", "august aout", "september septembre", "october octobre", "november novembre"),
    "december decembre",
)
WEEKDAYS = (
    "monday tuesday wednesday thursday friday saturday sunday lundi mardi mercredi jeudi vendredi samedi dimanche"
)

_MIDNIGHT = re.compile(r"[t ]+(0?0:00(:00(\.0+)?)?(z|[+-]00:?00)?|12:00(:00)? ?am)$")
_PART = re.compile(r"(\d+)(?:st|nd|rd|th|er)?|([a-z]+)", re.ASCII)


def readings(text: str) -> list[dt.date]:
    """Returns every date that the text could mean."""
    plain = "".join(one for one in unicodedata.normalize("NFKD", text[:60]).lower() if not unicodedata.combining(one))
    plain = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", _MIDNIGHT.sub("", plain.strip()))
    if not re.fullmatch(r"[a-z0-9 ,./\u2010-\u2013-]+", plain):
        return []
    parts = [number or word for number, word in _PART.findall(plain)]
    if len(parts) == 4 and len(parts[0]) >= 3 and any(day.startswith(parts[0]) for day in WEEKDAYS.split()):
        del parts[0]
    if len(parts) != 3:
        return []
    first, second, third = parts
    orders = [(third, second, first), (third, first, second)]
    # When the month is a word, a two-digit year can only come last, as in Excel's 21-Sep-15.
    if len(first) == 4 or (len(first) == 2 and second.isdigit()):
        orders.append((first, second, third))
    days = set()
    for year, month, day in orders:
        if len(year) in (2, 4) and len(day) <= 2:
            with suppress(ValueError, OverflowError):
                days.add(dt.date(int(year) + (2000 if len(year) == 2 else 0), _month(month), int(day)))
    return sorted(days)


def _month(word: str) -> int:
    if word.isdigit():
        return int(word)
    found = [number for number, names in enumerate(MONTHS, 1) if any(one.startswith(word) for one in names.split())]
    return found[0] if len(found) == 1 and len(word) >= 3 else 0
