"""A round's own time, which stands still during a pause."""

from msgspec import Struct


class Timer(Struct):
    """`lost` is the total length of earlier pauses. `speed` is the simulated clock's speed, restored on resuming."""

    lost: int = 0
    paused_at: int | None = None
    why: str = ""
    speed: int = 1
    ended: bool = False
    # The time that an extended closing auction has added to the round.
    extension: int = 0

    @property
    def paused(self) -> bool:
        return self.paused_at is not None

    def elapsed(self, at: int) -> int:
        return (at if self.paused_at is None else self.paused_at) - self.lost

    def market_time(self, elapsed: int) -> int | None:
        """Returns the market's time at which the round will have run for `elapsed`, or None if it is paused."""
        return None if self.paused else elapsed + self.lost

    def resume(self, at: int) -> None:
        self.lost, self.paused_at, self.why = at - self.elapsed(at), None, ""
