"""Bots that look beyond one venue."""

from collections.abc import Iterator
from itertools import permutations

from ..engine.commands import Away
from .bot import Bot, Move, Sight


class Arbitrageur(Bot):
    """Buys on one venue and sells on another when the bid there is above the ask here."""

    account_type = "principal"

    def act(self, sight: Sight) -> Iterator[Move]:
        most = self.settings.lots * sight.symbol.lot
        for cheap, dear in permutations((book for book in sight.symbol.books if book.phase == "continuous"), 2):
            ask, bid = cheap.best("sell"), dear.best("buy")
            if ask and bid and bid > ask:
                quantity = min(cheap.asks[0].quantity, dear.bids[0].quantity, most)
                yield self.order(sight, "buy", quantity, ask, duration="ioc", venue=cheap.venue)
                yield self.order(sight, "sell", quantity, bid, duration="ioc", venue=dear.venue)
                return


class AwayMarket(Bot):
    """Stands for the protected markets that are not simulated: it moves the away quote around the value."""

    informed = True
    trades_before_open = True
    quotes_first = True

    def act(self, sight: Sight) -> Iterator[Move]:
        centre = (sight.middle + (sight.value or sight.middle)) // 2
        bid = sight.on_tick("buy", centre - self.random.randint(0, 2) * sight.step)
        ask = sight.on_tick("sell", max(centre + self.random.randint(0, 2) * sight.step, bid + 1))
        sizes = self.some_lots(sight), self.some_lots(sight)
        yield Away(symbol=sight.symbol.symbol, bid=bid, ask=ask, bid_size=sizes[0], ask_size=sizes[1])
