"""What a share is really worth. Only informed bots and the instructor know."""

import random
from decimal import Decimal
from functools import lru_cache

from msgspec import Struct, field

from ..engine.prices import MAX_PRICE

# Each wave has the milliseconds between its turning points, and its amplitude in hundredths of a percent. Unlike a
# random walk, a sum of waves cannot drift far from the level.
WAVES = ((900_000, 120), (120_000, 35), (20_000, 8))


class Value(Struct):
    """A hidden value: a seeded drift around a level, which jumps on news. Times are the round's milliseconds."""

    seed: str
    # Each level with the time from which it applies, oldest first.
    levels: list[tuple[int, int]] = field(default_factory=list)
    resets: int = 0

    def at(self, at: int) -> int:
        level = next((level for since, level in reversed(self.levels) if since <= at), self.levels[0][1])
        drift = 0.0
        for period, reach in WAVES:
            turn, part = divmod(at, period)
            before, after = _turning_point(self.seed, period, turn), _turning_point(self.seed, period, turn + 1)
            drift += reach * (before + (after - before) * part / period)
        return max(level + level * round(drift) // 10_000, 1)

    def jump(self, at: int, percent: Decimal) -> None:
        self.levels.append((at, min(max(int(self.levels[-1][1] * (100 + percent) / 100), 1), MAX_PRICE)))

    def reset(self, level: int) -> None:
        """Sets a new level for the past as well, because informed bots read the value with a delay."""
        self.levels = [(0, level)]
        self.resets += 1

    def restate(self, numerator: int, denominator: int) -> None:
        """Rescales past levels too after a split or a dividend, so that no bot trades on the old price."""
        self.levels = [(since, max(level * numerator // max(denominator, 1), 1)) for since, level in self.levels]


@lru_cache(maxsize=1_024)
def _turning_point(seed: str, period: int, turn: int) -> float:
    return random.Random(f"{seed}:{period}:{turn}").random() * 2 - 1 if turn else 0.0
