import datetime as dt

import pytest

from exchange_sim.engine.calendar import is_settlement_day, is_trading_day, next_trading_day


def weekdays_without(calendar, year):
    days = (dt.date(year, 1, 1) + dt.timedelta(number) for number in range(366))
    return " ".join(f"{day:%m-%d}" for day in days if day.year == year and day.weekday() < 5 and not calendar(day))


@pytest.mark.parametrize(
    ("year", "closed"),
    [
        (2007, "01-01 04-06 05-21 07-02 08-06 09-03 10-08 12-25 12-26"),
        (2015, "01-01 02-16 04-03 05-18 07-01 08-03 09-07 10-12 12-25 12-28"),
        (2021, "01-01 02-15 04-02 05-24 07-01 08-02 09-06 10-11 12-27 12-28"),
        (2022, "01-03 02-21 04-15 05-23 07-01 08-01 09-05 10-10 12-26 12-27"),
    ],
)
def test_the_exchange_is_closed_on_torontos_market_holidays(year, closed):
    assert weekdays_without(is_trading_day, year) == closed


@pytest.mark.parametrize(("year", "days"), [(2015, "11-11"), (2022, "09-30 11-11"), (2023, "10-02 11-13")])
def test_on_bank_holidays_it_trades_but_nothing_settles(year, days):
    assert weekdays_without(lambda day: is_settlement_day(day) == is_trading_day(day), year) == days


@pytest.mark.parametrize(("today", "then"), [("2022-09-29", "2022-09-30"), ("2021-12-31", "2022-01-04")])
def test_the_next_day_is_the_next_trading_day(today, then):
    assert next_trading_day(dt.date.fromisoformat(today)).isoformat() == then
