"""The dates of a term. They are counted in local days, so that a change of the clocks moves no hour."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from zoneinfo import ZoneInfo

WEEK = dt.timedelta(days=7)


@dataclass(frozen=True)
class Term:
    """Monday is the weekday 0. Each of `breaks` is any day of a week, from Monday to Sunday, that has no class."""

    first_day: dt.date
    due_weekday: int
    due_time: dt.time
    breaks: tuple[dt.date, ...]
    zone: ZoneInfo

    def class_days(self) -> Iterator[dt.date]:
        return self._weekly_from(self.first_day)

    def opens(self, class_day: dt.date) -> dt.datetime:
        return dt.datetime.combine(class_day, dt.time(), self.zone).astimezone(dt.UTC)

    def due(self, class_day: dt.date) -> dt.datetime:
        """On the first due weekday after the class that is not in a break."""
        days = (self.due_weekday - class_day.weekday() - 1) % 7 + 1
        local = dt.datetime.combine(next(self._weekly_from(class_day + dt.timedelta(days))), self.due_time, self.zone)
        # A time that the clocks repeat or skip has two readings, and students get the later.
        return max(local.replace(fold=fold).astimezone(dt.UTC) for fold in (0, 1))

    def _weekly_from(self, day: dt.date) -> Iterator[dt.date]:
        off = {monday_of(one) for one in self.breaks}
        return (one for one in (day + WEEK * weeks for weeks in count()) if monday_of(one) not in off)


def monday_of(day: dt.date) -> dt.date:
    return day - dt.timedelta(day.weekday())
