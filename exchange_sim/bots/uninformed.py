"""Traders who know nothing about value: they trade for reasons of their own."""

from collections.abc import Iterator

from ..views.auctions import ClosingView
from .bot import SIDES, Bot, BotView, Move, sign_of

PATIENCE_MS = 40_000
TAKES = 0.4
ANONYMOUS = 0.15
CLOSING_ORDERS = 3
FOR_THE_CLOSE = 0.1


class NoiseTrader(Bot):
    """Buys or sells at random. Some orders take what is there, and the others queue for a while."""

    trades_before_open = True

    def act(self, view: BotView) -> Iterator[Move]:
        yield from self.cancel_older_than(view, PATIENCE_MS)
        side = self.random.choice(SIDES)
        takes = self.random.random() < TAKES
        steps = 2 if takes else -self.random.randint(0, 4)
        yield self.order(
            view,
            side,
            self.some_lots(view),
            view.middle + sign_of(side) * steps * view.step,
            duration="ioc" if takes and view.book.phase.matches else "day",
            anonymous=self.random.random() < ANONYMOUS,
        )

    def act_for_close(self, view: BotView, closing: ClosingView) -> Iterator[Move]:
        """A few market orders, as an index fund sends. They make the imbalance."""
        may_enter = closing.stage != "freeze" and not closing.extension and not view.book.batch
        if may_enter and len(view.closing_orders) < CLOSING_ORDERS and self.random.random() < FOR_THE_CLOSE:
            yield self.order(view, self.random.choice(SIDES), self.some_lots(view), None, duration="close")


class RetailTrader(Bot):
    """Trades odd and mixed lots, mostly at market, which keeps the odd-lot dealer busy."""

    def act(self, view: BotView) -> Iterator[Move]:
        yield from self.cancel_older_than(view, PATIENCE_MS)
        side, lot = self.random.choice(SIDES), view.symbol.lot
        quantity = self.random.randint(1, max(lot - 1, 1))
        if self.random.random() < TAKES:
            price = view.middle - sign_of(side) * self.random.randint(0, 2) * view.step
            yield self.order(view, side, quantity, price)
        else:
            yield self.order(view, side, quantity + self.random.choice((0, 0, lot)), None, duration="ioc")
