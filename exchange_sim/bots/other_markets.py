"""Bots that involve more than one market."""

from collections.abc import Iterator
from itertools import permutations

from ..engine.commands import Away
from .bot import Bot, BotView, Move


class Arbitrageur(Bot):
    """Buys on one venue and sells on another when the bid there is above the ask here."""

    account_type = "principal"

    def act(self, view: BotView) -> Iterator[Move]:
        most = self.settings.lots * view.symbol.lot
        for cheap, dear in permutations((book for book in view.symbol.books if book.phase.matches), 2):
            ask, bid = cheap.best("sell"), dear.best("buy")
            if ask and bid and bid > ask:
                quantity = min(cheap.asks[0].quantity, dear.bids[0].quantity, most)
                yield self.order(view, "buy", quantity, ask, duration="ioc", venue=cheap.venue)
                yield self.order(view, "sell", quantity, bid, duration="ioc", venue=dear.venue)
                return


class AwayMarket(Bot):
    """Represents the protected markets that are not simulated, by moving the away quote around the hidden value."""

    informed = True
    trades_before_open = True
    quotes_first = True

    def act(self, view: BotView) -> Iterator[Move]:
        centre = (view.middle + (view.value or view.middle)) // 2
        bid = view.on_tick("buy", centre - self.random.randint(0, 2) * view.step)
        ask = view.on_tick("sell", max(centre + self.random.randint(0, 2) * view.step, bid + 1))
        sizes = self.some_lots(view), self.some_lots(view)
        yield Away(symbol=view.symbol.symbol, bid=bid, ask=ask, bid_size=sizes[0], ask_size=sizes[1])
