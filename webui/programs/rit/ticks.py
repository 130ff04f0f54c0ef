"""A tick is a second of the round, which stands still during a pause. A round is RIT's one period."""

from bisect import bisect_right
from functools import lru_cache

from django.db.models import Q

from ...api.attendance import Present
from ...models import Entry

PERIOD = 1
DAY = 24 * 3_600

_PAUSES = Q(command__startswith='{"action":"pause"') | Q(events__contains='{"event":"round_ended"')
_RESUMES = Q(command__startswith='{"action":"resume"')


def tick_of(elapsed: int) -> int:
    """0 before the start, and 1 during the first second."""
    return -(-elapsed // 1_000)


class Ticks:
    """The ticks of a round's past. It may be kept after the block that `seen` came from."""

    def __init__(self, round_id: int, seen: Present) -> None:
        arrangements = seen.live.classroom.arrangements
        length = arrangements.length
        self._round_id, self._lost = round_id, arrangements.timer.lost
        self.now = tick_of(seen.elapsed if length is None else min(seen.elapsed, length))
        # A round with no end always has some of its day left.
        self.in_all = (self.now // DAY + 1) * DAY if length is None else tick_of(length)

    def at(self, market_time: int) -> int:
        losses = _losses(self._round_id, self._lost) if self._lost else [(0, 0)]
        _since, lost = losses[bisect_right(losses, market_time, key=lambda loss: loss[0]) - 1]
        return min(tick_of(market_time - lost), self.now)


@lru_cache(maxsize=256)
def _losses(round_id: int, lost_in_all: int) -> list[tuple[int, int]]:
    """From each resumption on, the time lost to pauses so far. It changes only when `lost_in_all` does."""
    entries = Entry.objects.filter(_PAUSES | _RESUMES, round_id=round_id).order_by("sequence")
    losses, paused_at = [(0, 0)], None
    for at, command in entries.values_list("at", "command"):
        if not command.startswith('{"action":"resume"'):
            paused_at = at if paused_at is None else paused_at
        elif paused_at is not None:
            losses.append((at, losses[-1][1] + at - paused_at))
            paused_at = None
    return losses
