"""Directional bots: one knows the value, one follows the trend, and one has a block to sell."""

from collections.abc import Iterator

from ..engine.vocabulary import Side
from .bot import Bot, BotView, Move, sign_of

MOST_URGENCY = 12
TREND_STEPS = 2
MOMENTUM_LIMIT_ORDERS = 10
BLOCK_SLICES = 60
ICEBERG_SLICES = 10


class InformedTrader(Bot):
    """Knows the hidden value, and trades toward it in sizes that grow with the gap. This makes prices follow news."""

    informed = True
    trades_before_open = True

    def act(self, view: BotView) -> Iterator[Move]:
        yield from self.cancel_older_than(view, 0)
        gap = (view.value or view.middle) - view.middle
        if abs(gap) < view.step:
            return
        side: Side = "buy" if gap > 0 else "sell"
        urgency = min(abs(gap) // view.step, MOST_URGENCY)
        # It keeps a quarter of the gap as profit, and trades anonymously so that others cannot copy it.
        price = view.middle + gap * 3 // 4
        yield self.order(view, side, self.some_lots(view) * urgency, price, anonymous=True)


class MomentumTrader(Bot):
    """Buys what has been rising and sells what has been falling, up to a position limit."""

    average: float | None = None

    def act(self, view: BotView) -> Iterator[Move]:
        self.average = view.middle if self.average is None else 0.8 * self.average + 0.2 * view.middle
        trend = view.middle - self.average
        side: Side = "buy" if trend > 0 else "sell"
        limit = MOMENTUM_LIMIT_ORDERS * self.settings.lots * view.symbol.lot
        if abs(trend) >= TREND_STEPS * view.step and sign_of(side) * view.shares < limit:
            price = view.middle + sign_of(side) * 2 * view.step
            yield self.order(view, side, self.some_lots(view), price, duration="ioc")


class BlockSeller(Bot):
    """Works a large block through icebergs at the ask, showing one slice at a time, until it is sold."""

    def act(self, view: BotView) -> Iterator[Move]:
        lot = view.symbol.lot
        display = self.settings.lots * lot
        left = (BLOCK_SLICES * display + view.shares) // lot * lot
        ask = view.book.best("sell") or view.middle + view.step
        for record in view.orders:
            if (record.price or 0) > ask + view.step and not record.until:
                yield self.cancel(record)
        if left > 0 and not view.orders:
            quantity = min(left, ICEBERG_SLICES * display)
            yield self.order(
                view, "sell", quantity, ask, display=display if display < quantity else None, anonymous=True
            )
