"""How much work a shared server does for one scenario."""

import math
import time

from ..language import say_plural


class TooLongError(ValueError):
    """Playing the steps would exceed the budget."""


class Budget:
    """`events` is for each play of the steps. `seconds` is processor time from now, for all the plays together.

    Events alone are not enough: opening or closing a deep book is slow, but makes few events.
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
            raise TooLongError(
                say_plural(
                    "These steps make more than {count} event.",
                    "These steps make more than {count} events.",
                    self.events,
                )
            )
        if self.out_of_time:
            raise TooLongError(
                say_plural(
                    "These steps take more than {count} second to play. Use fewer steps or days.",
                    "These steps take more than {count} seconds to play. Use fewer steps or days.",
                    self.seconds,
                )
            )
