"""Which fills were won on price. A trade's `rule` only says who came first among the orders at one price."""

from msgspec.structs import replace

from ..engine.matching_engine import MatchingEngine
from ..engine.trades import Trade
from ..engine.vocabulary import Rule
from ..views.books import ROWS

# The badge and the wording of such a fill, and the fact that marks it.
BEST_PRICE = "best_price"
# These steps choose among displayed orders, so they decide nothing for one that is alone at its price.
CHOOSING = (Rule.TIME, Rule.BROKER_PRIORITY, Rule.PRO_RATA, Rule.TOP_ORDER, Rule.LONG_LIFE, Rule.PARITY)


def won_on_price(trade: Trade) -> bool:
    return BEST_PRICE in (trade.facts or {})


class BestPrices:
    """Follows the trades of one command. It reads displayed orders only, so it gives nothing hidden away."""

    def __init__(self, engine: MatchingEngine) -> None:
        self._engine = engine
        self._alone: dict[tuple[str, str, int, int], str | None] = {}

    def marked(self, trade: Trade) -> Trade:
        """The trade, with the facts of a win on price if it was one. The book must not have taken the trade yet."""
        if trade.rule not in CHOOSING:
            return trade
        sign, resting = (1, trade.buy) if trade.incoming == "sell" else (-1, trade.sell)
        book = self._engine.book(trade.symbol, trade.venue)
        alone = resting.id if book.is_alone_at_price(sign, trade.price, resting.id) else None
        # The last order of a long queue ends up alone too, so what counts is the queue before its first fill.
        if self._alone.setdefault((trade.symbol, trade.venue, sign, trade.price), alone) != resting.id:
            return trade
        jumped = book.has_older_at_worse_price(sign, trade.price, trade.stamp or 0, ROWS)
        return replace(trade, facts={**(trade.facts or {}), BEST_PRICE: 1, "jumped": int(jumped)})
