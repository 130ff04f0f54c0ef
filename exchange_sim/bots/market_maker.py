"""A market maker that minds its inventory."""

from collections.abc import Iterator

from ..engine.commands import NewOrder
from .bot import SIDES, Bot, Move, Sight, opposite, sign_of

LEVELS = 6
MOST_SKEW_STEPS = 2
# Inventory of this many typical orders moves its quotes by one step.
ORDERS_PER_STEP = 8


class MarketMaker(Bot):
    """Keeps a ladder of orders on both sides, and shades it so as to trade its inventory back to zero."""

    trades_before_open = True
    quotes_first = True
    account_type = "principal"

    def act(self, sight: Sight) -> Iterator[Move]:
        comfortable = ORDERS_PER_STEP * self.settings.lots * sight.symbol.lot
        skew = max(-MOST_SKEW_STEPS, min(MOST_SKEW_STEPS, sight.shares / comfortable))
        # The last sale carries the news; the middle keeps one stray print from dragging the ladder away.
        centre = (sight.middle + sight.symbol.mark) // 2 - round(skew * sight.step)
        for side in SIDES:
            sign = sign_of(side)
            best = sight.on_tick(side, centre - sign * (sight.step // 2))
            if (facing := sight.book.best(opposite(side))) and sign * (best - facing) >= 0:
                best = facing - sign * sight.symbol.tick
            prices = (best - sign * level * sight.step for level in range(LEVELS))
            wanted = dict.fromkeys(sight.on_tick(side, price) for price in prices if price >= sight.symbol.tick)
            for record in sight.orders:
                if not (isinstance(record.terms, NewOrder) and record.terms.side == side and record.price):
                    continue
                behind_best = sign * (best - record.price)
                # A little slack at the back saves cancelling and re-entering on every wobble.
                if 0 <= behind_best <= (LEVELS + 1) * sight.step:
                    wanted.pop(record.price, None)
                elif not record.until:
                    yield self.cancel(record)
            for price in wanted:
                yield self.order(sight, side, self.some_lots(sight), price)
