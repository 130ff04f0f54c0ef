"""The days on which the exchange trades (Alpha 5.2(1)), and those on which trades settle."""

import datetime as dt
from collections.abc import Callable, Iterable
from functools import lru_cache

from dateutil.easter import easter

Calendar = Callable[[dt.date], bool]

DAY = dt.timedelta(days=1)
SATURDAY = 5
FIRST_FAMILY_DAY = 2008
FIRST_RECONCILIATION_DAY = 2021


def is_trading_day(date: dt.date) -> bool:
    return date.weekday() < SATURDAY and date not in _market_holidays(date.year)


def is_settlement_day(date: dt.date) -> bool:
    return is_trading_day(date) and date not in _bank_holidays(date.year)


def next_trading_day(date: dt.date) -> dt.date:
    return first_day(date + DAY, is_trading_day)


def settlement_date(traded: dt.date, cycle: int, calendar: Calendar = is_settlement_day) -> dt.date:
    """Alpha 7.2: `cycle` settlement days after the trade."""
    date = traded
    for _ in range(cycle):
        date = first_day(date + DAY, calendar)
    return first_day(date, calendar)


def first_day(date: dt.date, calendar: Calendar, step: dt.timedelta = DAY) -> dt.date:
    """This date if the calendar has it, else the next one that it has. A negative step looks back."""
    while not calendar(date):
        date += step
    return date


@lru_cache(maxsize=16)
def _market_holidays(year: int) -> frozenset[dt.date]:
    holidays = {
        "New Year's Day": dt.date(year, 1, 1),
        "Family Day": _monday_from(year, 2, 15),
        "Good Friday": easter(year) - 2 * DAY,
        "Victoria Day": _monday_from(year, 5, 18),
        "Canada Day": dt.date(year, 7, 1),
        "Civic Holiday": _monday_from(year, 8, 1),
        "Labour Day": _monday_from(year, 9, 1),
        "Thanksgiving": _monday_from(year, 10, 8),
        "Christmas": dt.date(year, 12, 25),
        "Boxing Day": dt.date(year, 12, 26),
    }
    if year < FIRST_FAMILY_DAY:
        del holidays["Family Day"]
    return _observed(holidays.values())


@lru_cache(maxsize=16)
def _bank_holidays(year: int) -> frozenset[dt.date]:
    """The exchange trades on these days, but the banks are shut, so nothing settles."""
    remembrance, reconciliation = dt.date(year, 11, 11), dt.date(year, 9, 30)
    return _observed([remembrance] if year < FIRST_RECONCILIATION_DAY else [reconciliation, remembrance])


def _observed(holidays: Iterable[dt.date]) -> frozenset[dt.date]:
    """A holiday that falls on a weekend takes the next free weekday."""
    taken: set[dt.date] = set()
    for holiday in holidays:
        taken.add(first_day(holiday, lambda date: date.weekday() < SATURDAY and date not in taken))
    return frozenset(taken)


def _monday_from(year: int, month: int, day: int) -> dt.date:
    """The first Monday on or after this date."""
    return first_day(dt.date(year, month, day), lambda date: date.weekday() == 0)
