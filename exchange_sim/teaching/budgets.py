"""How much work a shared server does for one scenario."""

import math
import time

from ..language import say


class TooLongError(ValueError):
    """The steps need more work than their reader allows."""


class Budget:
    """`events` is for each play of the steps. `seconds` is processor time from now, for all the plays together.

    Events alone are not enough: a bell over a deep book is slow, and makes few of them.
    """

    def __init__(self, events: float = math.inf, seconds: float = math.inf) -> None:
        self.events = events
        self.seconds = seconds
        self._start = time.thread_time()

    @property
    def out_of_time(self) -> bool:
        return time.thread_time() - self._start > self.seconds

    def check(self, events: int) -> None:
        if events > self.events:
            raise TooLongError(say("These steps make more than {most} events.", most=self.events))
        if self.out_of_time:
            raise TooLongError(
                say("These steps take more than {most} seconds to play. Use fewer steps or days.", most=self.seconds)
            )
