"""The simulated time of day, and the bells that it rings (Alpha 5.2)."""

import datetime as dt
from collections.abc import Iterable
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from .commands import Schedule
from .phases import Phase
from .vocabulary import Reason, RefusalError

Bell = Literal["open", "imbalance", "freeze", "close", "next_day"]

MINUTE = 60_000
DAY = 24 * 60 * MINUTE
MAX_SPEED = 600
# A class should not sit through the night: the next pre-open starts this long after the close.
NIGHT = 15 * MINUTE


def since_midnight(time: dt.time) -> int:
    return (time.hour * 60 + time.minute) * MINUTE + time.second * 1_000


class Clock(Struct, frozen=True):
    """The clock showed `time` at the market's millisecond `at`. Times of day are milliseconds since midnight."""

    at: int = 0
    time: int = since_midnight(dt.time(9, 30))
    speed: int = 1
    automatic: bool = False
    pre_open: int = since_midnight(dt.time(9, 0))
    open: int = since_midnight(dt.time(9, 30))
    close: int = since_midnight(dt.time(16, 0))

    def time_at(self, at: int) -> int:
        return (self.time + (at - self.at) * self.speed) % DAY

    def showing(self, time: int, at: int) -> "Clock":
        return replace(self, at=at, time=time)

    def phase_at(self, at: int) -> Phase | None:
        """What the schedule has for this moment, or None if the market does not follow it."""
        if not self.automatic:
            return None
        time = self.time_at(at)
        return Phase.PRE_OPEN if time < self.open else Phase.CONTINUOUS if time < self.close else Phase.CLOSED

    def next_bell(self, stages: Iterable[tuple[int, Bell]] = ()) -> tuple[int, Bell, int] | None:
        """When the next bell rings, which it is, and its time of day. `stages` are those of a closing auction."""
        if not (self.automatic and self.speed):
            return None
        bell: Bell = "open" if self.time < self.open else "close" if self.time < self.close else "next_day"
        time = {"open": self.open, "close": self.close, "next_day": max(self.time, self.close + NIGHT)}[bell]
        time, bell = min([(time, bell), *(stage for stage in stages if max(self.time, self.open) < stage[0])])
        return self.at - (self.time - time) // self.speed, bell, time

    def set(self, schedule: Schedule, at: int) -> "Clock":
        given = {name: getattr(schedule, name) for name in schedule.__struct_fields__ if name != "at"}
        changes = {
            name: since_midnight(value) if isinstance(value, dt.time) else value
            for name, value in given.items()
            if value is not None
        }
        clock = replace(self.showing(self.time_at(at), at), **changes)
        if not 0 <= clock.speed <= MAX_SPEED:
            raise RefusalError(Reason.BAD_SETTING, "speed", "speed", most=MAX_SPEED)
        if not clock.pre_open < clock.open < clock.close:
            raise RefusalError(Reason.BAD_SETTING, "open", "session_times")
        return clock


class SimulatedTime(Struct, frozen=True):
    """The simulated milliseconds that have passed. Unlike the time of day, this is never set and never wraps."""

    at: int = 0
    passed: int = 0
    speed: int = 1

    def passed_at(self, at: int) -> int:
        return self.passed + (at - self.at) * self.speed

    def when(self, passed: int) -> int | None:
        """The market's millisecond at which so much will have passed, unless the clock stands still."""
        return self.at - (self.passed - passed) // self.speed if self.speed else None

    def following(self, clock: Clock) -> "SimulatedTime":
        return SimulatedTime(clock.at, self.passed_at(clock.at), clock.speed)
