"""The base class of bots, and the view of the market from which they decide."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

from ..classroom.accounts import bot_account, qualified
from ..classroom.commands import SetBot
from ..engine.commands import Away, Cancel, NewOrder
from ..engine.prices import MAX_PRICE, MAX_QUANTITY
from ..engine.symbols import Symbol
from ..engine.vocabulary import Account, Duration, Side
from ..views.auctions import ClosingView
from ..views.blotter import OrderRecord
from ..views.books import BookView, SymbolView

Move = NewOrder | Cancel | Away
SIDES: tuple[Side, Side] = ("buy", "sell")
BATCH_REACH_STEPS = 4


def sign_of(side: Side) -> int:
    return 1 if side == "buy" else -1


def opposite(side: Side) -> Side:
    return "sell" if side == "buy" else "buy"


@dataclass(frozen=True)
class BotView:
    """What a student would see, and the hidden value for a bot that is informed."""

    now: int
    symbol: SymbolView
    book: BookView
    orders: list[OrderRecord]
    shares: int
    value: int | None
    # Its orders for the closing auction, which `orders` leaves out.
    closing_orders: Sequence[OrderRecord] = ()

    @property
    def step(self) -> int:
        """The price step that bots work in: one tick, or several ticks for an expensive share."""
        return self.symbol.tick * max(1, self.symbol.mark // (4_000 * self.symbol.tick))

    @property
    def middle(self) -> int:
        bid, ask = self.book.best("buy"), self.book.best("sell")
        if bid and ask:
            return (bid + ask) // 2
        return min(max(self.symbol.mark, bid or 0), ask or MAX_PRICE)

    def on_tick(self, side: Side, price: int) -> int:
        ticks = Symbol(self.symbol.symbol, tick=self.symbol.fixed_tick)
        return ticks.round_inward(sign_of(side), min(max(price, ticks.tick_at(0)), MAX_PRICE - self.symbol.tick))


class Bot:
    informed: ClassVar[bool] = False
    # Whether the bot also enters orders for an opening auction.
    trades_before_open: ClassVar[bool] = False
    # Whether the bot quotes as soon as its book opens, so that the first order does not find an empty book.
    quotes_first: ClassVar[bool] = False
    account_type: ClassVar[Account] = "client"

    def __init__(self, settings: SetBot, seed: str, first_id: int) -> None:
        self.settings = settings
        self.account = bot_account(settings.name)
        self.random = random.Random(seed)
        self._last_id = first_id

    def act(self, view: BotView) -> Iterator[Move]:
        raise NotImplementedError

    def act_for_close(self, view: BotView, closing: ClosingView) -> Iterator[Move]:
        """Yields its orders for a closing auction. Most bots have none."""
        return iter(())

    def pause_ms(self) -> int:
        """Returns a random wait, as between independent arrivals in a real market, but at most three times the mean."""
        return 1 + int(min(self.random.expovariate(1), 3) * self.settings.every_ms)

    def some_lots(self, view: BotView) -> int:
        return self.random.randint(1, 2 * self.settings.lots - 1) * view.symbol.lot

    def order(
        self,
        view: BotView,
        side: Side,
        quantity: int,
        price: int | None,
        *,
        duration: Duration = "day",
        display: int | None = None,
        anonymous: bool = False,
        venue: str | None = None,
    ) -> NewOrder:
        self._last_id += 1
        if view.book.batch and venue is None:
            # A batch takes only plain limit orders in whole lots.
            price = price or view.middle + sign_of(side) * BATCH_REACH_STEPS * view.step
            quantity, display = max(quantity // view.book.lot, 1) * view.book.lot, None
        return NewOrder(
            id=qualified(self.account, str(self._last_id)),
            trader=self.account,
            member=self.settings.member,
            symbol=view.symbol.symbol,
            venue=venue or view.book.venue,
            side=side,
            quantity=min(quantity, MAX_QUANTITY),
            price=price and view.on_tick(side, price),
            duration=duration,
            display=display,
            anonymous=anonymous,
            account=self.account_type,
        )

    def cancel(self, record: OrderRecord) -> Cancel:
        return Cancel(id=record.terms.id, trader=self.account)

    def cancel_older_than(self, view: BotView, age_ms: int) -> Iterator[Cancel]:
        return (self.cancel(record) for record in view.orders if view.now - record.at > age_ms and not record.until)
