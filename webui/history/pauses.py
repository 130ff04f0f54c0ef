"""How long a round has been paused, at each point of its past."""

from functools import lru_cache

from exchange_sim.classroom.commands import Resume

from . import entries

_STOPS_OR_STARTS = entries.with_actions("pause", "resume") | entries.with_events("round_ended")


@lru_cache(maxsize=10_000)
def time_lost(round_id: int, lost_in_all: int) -> list[tuple[int, int]]:
    """The time of each resumption, with the time lost to pauses by then. `lost_in_all` only keys the cache."""
    losses, paused_at = [(0, 0)], None
    for entry in entries.read(round_id, matching=_STOPS_OR_STARTS):
        if not isinstance(entry.command, Resume):
            paused_at = entry.at if paused_at is None else paused_at
        elif paused_at is not None:
            losses.append((entry.at, losses[-1][1] + entry.at - paused_at))
            paused_at = None
    return losses
