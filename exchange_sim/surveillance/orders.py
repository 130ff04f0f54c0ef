"""The open orders and what they display, rebuilt from events. A symbol's venues are taken together."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from sortedcontainers import SortedDict

from ..engine.events import Amended, Booked, Cancelled, Lifted, Repriced
from ..engine.rules import RuleSet
from ..engine.symbols import Symbol
from ..engine.vocabulary import SIDES, Rule
from .alerts import Displayed, Fill, Moment

Change = Amended | Booked | Cancelled | Lifted | Repriced
ODD_LOT_RULES = (Rule.ODD_LOT_DEALER, Rule.ODD_LOT_BOOK)


@dataclass(slots=True, eq=False)
class Order:
    """`size` is its quantity when it was `placed`, which is when it was entered or last lost its place by an amendment.

    `filled_opposite` is how many shares its trader had traded on the other side by then.
    """

    id: str
    trader: str
    symbol: str
    venue: str
    sign: int
    size: int
    open: int
    placed: Moment
    filled_opposite: int
    price: int = 0
    displayed: int = 0

    def evidence(self, shares: int, withdrawn: Moment | None = None) -> Displayed:
        return Displayed(self.id, self.symbol, SIDES[self.sign], shares, self.price, self.placed, withdrawn)


class Interest:
    """One trader's side of one symbol: the orders displayed at each price, their shares, and the shares traded."""

    def __init__(self) -> None:
        self.prices: dict[int, dict[str, Order]] = {}
        self.displayed = self.filled = 0


class Orders:
    def __init__(self, symbols: Mapping[str, Symbol]) -> None:
        self.venues: dict[str, RuleSet] = {}
        self._symbols = symbols
        self.open: dict[str, Order] = {}
        self._interests: defaultdict[tuple[str, str, int], Interest] = defaultdict(Interest)
        # By symbol and side: the shares that each trader displays at each price.
        self._levels: defaultdict[tuple[str, int], SortedDict[int, Counter[str]]] = defaultdict(SortedDict)

    def interest(self, trader: str, symbol: str, sign: int) -> Interest:
        return self._interests[trader, symbol, sign]

    def lot(self, order: Order) -> int:
        return self._symbols[order.symbol].lot if self.venues[order.venue].odd_lots else 1

    def traders_at(self, symbol: str, sign: int, price: int) -> Counter[str]:
        return self._levels[symbol, sign].get(price) or Counter()

    def best_without(self, trader: str, symbol: str, sign: int, depth: int) -> int | None:
        """The best price that anyone else displays, among the side's first so many prices."""
        levels = self._levels[symbol, sign]
        best = levels.islice(max(len(levels) - depth, 0), reverse=True) if sign > 0 else levels.islice(stop=depth)
        return next((price for price in best if len(levels[price]) > (trader in levels[price])), None)

    def trade(self, fill: Fill) -> None:
        trade = fill.trade
        for trader, sign in fill.sides():
            self.interest(trader, trade.symbol, sign).filled += trade.quantity
            if order := self.open.get(fill.order_id(sign)):
                taken = 0 if trade.rule in ODD_LOT_RULES else trade.quantity
                self._resize(order, order.open - trade.quantity, max(order.displayed - taken, 0))

    def change(self, order: Order, event: Change, now: Moment) -> None:
        match event:
            case Booked(book="displayed") | Repriced():
                shares = event.quantity if isinstance(event, Booked) else order.displayed
                self._display(order, 0)
                order.price = event.price or 0
                self._display(order, shares if order.price else 0)
            case Lifted():
                self._display(order, 0)
            case Cancelled():
                self._resize(order, event.left, order.displayed)
            case Amended(kept_place=True):
                self._resize(order, event.quantity, order.displayed)
            case Amended():
                self._resize(order, event.quantity, 0)
                order.size, order.placed = event.quantity, now
                order.filled_opposite = self.interest(order.trader, order.symbol, -order.sign).filled

    def forget(self, traders: Callable[[str], bool]) -> None:
        for order in [order for order in self.open.values() if traders(order.trader)]:
            self._resize(order, 0, 0)

    def display_at_most(self, order: Order, shares: int) -> None:
        self._display(order, min(order.displayed, shares))

    def _resize(self, order: Order, left: int, displayed: int) -> None:
        order.open = left
        self._display(order, min(displayed, left - left % self.lot(order)))
        if left <= 0:
            del self.open[order.id]

    def _display(self, order: Order, shares: int) -> None:
        if not (change := shares - order.displayed):
            return
        order.displayed, price = shares, order.price
        interest, levels = self.interest(order.trader, order.symbol, order.sign), self._levels[order.symbol, order.sign]
        interest.displayed += change
        if price not in levels:
            levels[price] = Counter()
        levels[price][order.trader] += change
        if shares:
            interest.prices.setdefault(price, {})[order.id] = order
            return
        del interest.prices[price][order.id]
        if not interest.prices[price]:
            del interest.prices[price], levels[price][order.trader]
            if not levels[price]:
                del levels[price]
