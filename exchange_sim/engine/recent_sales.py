"""A symbol's last sales of the past five simulated minutes, for the circuit breaker (TMX guide)."""

from collections.abc import Iterator

from sortedcontainers import SortedDict

from .clock import MINUTE
from .prices import HALF_DOLLAR
from .symbols import Symbol

WINDOW = 5 * MINUTE
MOVE_PERCENT = 10
MOVE_TICKS = 20


class RecentSales:
    def __init__(self) -> None:
        # Each price, with the simulated time of its latest sale.
        self.times: SortedDict[int, int] = SortedDict()
        # The incoming order whose sale moved too far, that sale's price, and the earlier one.
        self.move: tuple[str, int, int] | None = None

    def add(self, symbol: Symbol, price: int, time: int) -> int | None:
        """Returns an earlier price that this one lies too far from, if there is one."""
        for end in (0, -1):
            while self.times and self.times.peekitem(end)[1] < time - WINDOW:
                self.times.popitem(end)
        earlier = next((one for one in self._extremes(time) if abs(price - one) >= _least_move(symbol, one)), None)
        self.times[price] = time
        return earlier

    def band(self, symbol: Symbol, time: int) -> tuple[int, int] | None:
        """A sale at or beyond either of these two prices would halt the symbol."""
        if not (extremes := list(self._extremes(time))):
            return None
        low = max(one - _least_move(symbol, one) for one in extremes)
        high = min(one + _least_move(symbol, one) for one in extremes)
        return symbol.round_inward(1, max(low, 0)), symbol.round_inward(-1, high)

    def _extremes(self, time: int) -> Iterator[int]:
        """The lowest price and the highest. Twenty ticks are less under $0.50, so the highest there counts too."""
        ranges = (
            self.times.irange(),
            self.times.irange(reverse=True),
            self.times.irange(0, HALF_DOLLAR - 1, reverse=True),
        )
        for prices in ranges:
            if price := next((price for price in prices if self.times[price] >= time - WINDOW), None):
                yield price


def _least_move(symbol: Symbol, earlier: int) -> int:
    return max(-(-earlier * MOVE_PERCENT // 100), MOVE_TICKS * symbol.tick_at(earlier))
