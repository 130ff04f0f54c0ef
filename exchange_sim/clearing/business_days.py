"""The days on which trades settle."""

import datetime as dt
from functools import lru_cache

import holidays

SATURDAY = 5


@lru_cache(maxsize=16)
def _toronto_holidays(year: int) -> frozenset[dt.date]:
    return frozenset(holidays.financial_holidays("XTSE", years=year))


def is_business_day(date: dt.date) -> bool:
    return date.weekday() < SATURDAY and date not in _toronto_holidays(date.year)


def settlement_date(traded: dt.date, cycle: int) -> dt.date:
    """Alpha 7.2: `cycle` business days after the trade."""
    date = traded
    while cycle > 0 or not is_business_day(date):
        date += dt.timedelta(days=1)
        cycle -= is_business_day(date)
    return date
