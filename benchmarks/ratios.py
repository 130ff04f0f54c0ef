"""Comparing speeds on a noisy machine: the sides take short turns, and the median ratio counts."""

import gc
import statistics
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

Work = TypeVar("Work")


def time_in_turns(
    sides: Mapping[str, Callable[[Work], object]],
    turns: Iterable[Work],
    clock: Callable[[], float] = time.process_time,
) -> dict[str, list[float]]:
    """Gives each piece of work to every side, and returns the seconds that each side took for each piece."""
    seconds: dict[str, list[float]] = {name: [] for name in sides}
    names = list(sides)
    # The collector stays on, but no side should pay for walking what was built beforehand.
    gc.collect()
    gc.freeze()
    try:
        for work in turns:
            for name in names:
                start = clock()
                sides[name](work)
                seconds[name].append(clock() - start)
            # Nobody always goes first, on cold caches.
            names.append(names.pop(0))
    finally:
        gc.unfreeze()
    return seconds


def median_ratio(over: Sequence[float], under: Sequence[float]) -> float:
    """Each measurement is divided by its neighbour in time, which met the same noise."""
    return round(statistics.median(one / other for one, other in zip(over, under, strict=True)), 2)
