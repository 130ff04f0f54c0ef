"""The day on which a trade settles."""

import datetime as dt

from ..engine.calendar import DAY, Calendar, first_day, is_settlement_day

is_business_day = is_settlement_day


def settlement_date(traded: dt.date, cycle: int, calendar: Calendar = is_settlement_day) -> dt.date:
    """Alpha 7.2: `cycle` settlement days after the trade."""
    date = traded
    for _ in range(cycle):
        date = first_day(date + DAY, calendar)
    return first_day(date, calendar)
