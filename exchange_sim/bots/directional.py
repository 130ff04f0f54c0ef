"""Traders with a view: one who knows the value, one who follows the trend, one with a block to sell."""

from collections.abc import Iterator

from ..engine.vocabulary import Side
from .bot import Bot, Move, Sight, sign_of

MOST_URGENCY = 12
TREND_STEPS = 2
MOMENTUM_LIMIT_ORDERS = 10
BLOCK_SLICES = 60
ICEBERG_SLICES = 10


class InformedTrader(Bot):
    """Knows the hidden value and trades toward it, harder the wider the gap. This is what makes prices follow news."""

    informed = True
    trades_before_open = True

    def act(self, sight: Sight) -> Iterator[Move]:
        yield from self.cancel_older_than(sight, 0)
        gap = (sight.value or sight.middle) - sight.middle
        if abs(gap) < sight.step:
            return
        side: Side = "buy" if gap > 0 else "sell"
        urgency = min(abs(gap) // sight.step, MOST_URGENCY)
        # It keeps part of the gap as profit, and hides so that others cannot follow it.
        price = sight.middle + gap * 3 // 4
        yield self.order(sight, side, self.some_lots(sight) * urgency, price, anonymous=True)


class MomentumTrader(Bot):
    """Buys what has been rising and sells what has been falling, up to a position limit."""

    average: float | None = None

    def act(self, sight: Sight) -> Iterator[Move]:
        self.average = sight.middle if self.average is None else 0.8 * self.average + 0.2 * sight.middle
        trend = sight.middle - self.average
        side: Side = "buy" if trend > 0 else "sell"
        limit = MOMENTUM_LIMIT_ORDERS * self.settings.lots * sight.symbol.lot
        if abs(trend) >= TREND_STEPS * sight.step and sign_of(side) * sight.shares < limit:
            price = sight.middle + sign_of(side) * 2 * sight.step
            yield self.order(sight, side, self.some_lots(sight), price, duration="ioc")


class BlockSeller(Bot):
    """Works a large block through icebergs at the ask, showing one slice at a time, until it is sold."""

    def act(self, sight: Sight) -> Iterator[Move]:
        lot = sight.symbol.lot
        display = self.settings.lots * lot
        left = (BLOCK_SLICES * display + sight.shares) // lot * lot
        ask = sight.book.best("sell") or sight.middle + sight.step
        for record in sight.orders:
            if (record.price or 0) > ask + sight.step and not record.until:
                yield self.cancel(record)
        if left > 0 and not sight.orders:
            quantity = min(left, ICEBERG_SLICES * display)
            yield self.order(
                sight, "sell", quantity, ask, display=display if display < quantity else None, anonymous=True
            )
