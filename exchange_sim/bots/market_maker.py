"""A market maker that moves its quotes to control its inventory."""

from collections.abc import Iterator

from ..engine.commands import NewOrder
from ..views.auctions import ClosingView
from .bot import SIDES, Bot, BotView, Move, opposite, sign_of

LEVELS = 6
MOST_SKEW_STEPS = 2
# The quotes move by one step for an inventory of this many typical orders.
ORDERS_PER_STEP = 8
CLOSING_PREMIUM_STEPS = 2


class MarketMaker(Bot):
    """Keeps orders at several prices on both sides, and shifts them so that its inventory returns to zero."""

    trades_before_open = True
    quotes_first = True
    account_type = "principal"

    def act(self, view: BotView) -> Iterator[Move]:
        comfortable = ORDERS_PER_STEP * self.settings.lots * view.symbol.lot
        skew = max(-MOST_SKEW_STEPS, min(MOST_SKEW_STEPS, view.shares / comfortable))
        # The last sale reflects news. Averaging it with the midpoint stops one stray trade from moving every quote.
        centre = (view.middle + view.symbol.mark) // 2 - round(skew * view.step)
        for side in SIDES:
            sign = sign_of(side)
            best = view.on_tick(side, centre - sign * (view.step // 2))
            if (facing := view.book.best(opposite(side))) and sign * (best - facing) >= 0:
                best = facing - sign * view.symbol.tick
            prices = (best - sign * level * view.step for level in range(LEVELS))
            wanted = dict.fromkeys(view.on_tick(side, price) for price in prices if price >= view.symbol.tick)
            for record in view.orders:
                if not (isinstance(record.terms, NewOrder) and record.terms.side == side and record.price):
                    continue
                behind_best = sign * (best - record.price)
                # An order one step too far back is kept, to avoid cancelling and re-entering on every small move.
                if 0 <= behind_best <= (LEVELS + 1) * view.step:
                    wanted.pop(record.price, None)
                elif not record.until:
                    yield self.cancel(record)
            for price in wanted:
                yield self.order(view, side, self.some_lots(view), price)

    def act_for_close(self, view: BotView, closing: ClosingView) -> Iterator[Move]:
        """Offers to take up half of an imbalance at a small premium, which leaves the other half for students."""
        imbalance = closing.imbalance
        if imbalance is None or imbalance.side is None or view.book.batch:
            return
        side = opposite(imbalance.side)
        if closing.extension and closing.extension.side not in (None, side):
            return
        entered = sum(
            one.open for one in view.closing_orders if isinstance(one.terms, NewOrder) and one.terms.side == side
        )
        most = min(imbalance.quantity // 2, ORDERS_PER_STEP * self.settings.lots * view.symbol.lot)
        if (quantity := (most - entered) // view.symbol.lot * view.symbol.lot) > 0:
            price = imbalance.reference - sign_of(side) * CLOSING_PREMIUM_STEPS * view.step
            yield self.order(view, side, quantity, price, duration="close")
