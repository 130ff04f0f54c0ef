"""Questions about a live book as the class sees it. The engine answers them on a copy, and no order is sent."""

from typing import Literal, NamedTuple

from msgspec.structs import replace

from ..engine.commands import NewOrder, Open
from ..engine.matching_engine import MatchingEngine
from ..engine.prices import decimal_text
from ..engine.trades import Trade
from ..language import money, say
from ..views.books import SymbolView, view_of
from . import held_orders
from .acts import Act
from .choices import sorted_choices
from .held_orders import Demonstration
from .questions import UnanswerableError

BookAsk = Literal["spread", "best_bid", "best_ask", "allocation", "last_price"]
ABOUT_AN_ORDER = ("allocation", "last_price")


class BookQuestion(NamedTuple):
    """In the reader's language. `rule` is the step of allocation that decides the answer, if one does."""

    text: str
    choices: list[str]
    right: int
    explanation: str
    act: Act
    rule: str = ""


def public_book(engine: MatchingEngine, symbol: str) -> Act:
    return replace(held_orders.book_before(engine, Demonstration("", [Open(symbol=symbol)])), title="")


def about_the_quote(engine: MatchingEngine, symbol: str, ask: BookAsk) -> BookQuestion:
    view = view_of(engine, symbol, xray=False)
    bids, asks = _prices(view, "bids"), _prices(view, "asks")
    if not ((bids or ask == "best_ask") and (asks or ask == "best_bid")):
        raise UnanswerableError("ask", say("This question needs an order on a side of the book that is empty."))
    if ask == "spread":
        if (spread := asks[0] - bids[0]) <= 0:
            raise UnanswerableError("ask", say("The bids reach the asks, so this book has no spread."))
        text = say("What is the spread?")
        prices = [spread, spread - view.tick, asks[-1] - bids[-1], *(spread + view.tick * more for more in (1, 2, 3))]
        why = say("The best ask, {ask}, less the best bid, {bid}.", ask=money(asks[0]), bid=money(bids[0]))
    elif ask == "best_bid":
        text, why = say("At what price can you sell at once?"), say("A seller gets the best bid, which is the highest.")
        prices = [bids[0], *asks[:1], bids[-1], *asks[-1:], bids[0] - view.tick, bids[0] + view.tick]
    else:
        text, why = say("At what price can you buy at once?"), say("A buyer pays the best ask, which is the lowest.")
        prices = [asks[0], *bids[:1], asks[-1], *bids[-1:], asks[0] + view.tick, asks[0] - view.tick]
    return BookQuestion(text, *_among(prices), why, public_book(engine, symbol))


def about_an_order(engine: MatchingEngine, order: NewOrder, ask: BookAsk) -> BookQuestion:
    supposed = Demonstration(order.id, [order])
    events = held_orders.supposed_events(engine, supposed)
    trades = [one for one in events if isinstance(one, Trade) and order.id in (one.buy.id, one.sell.id)]
    if not trades:
        raise UnanswerableError("ask", say("This order would not trade with the book as it is."))
    act = held_orders.book_before(engine, supposed)
    if ask == "last_price":
        last, view = trades[-1].price, view_of(engine, supposed.symbol, xray=False)
        near = (last + view.tick, last - view.tick, last + 2 * view.tick)
        why = say("It takes the best price first, and ends at {price}.", price=money(last))
        choices = _among([last, *(trade.price for trade in trades[:2]), *near])
        return BookQuestion(say("At what price is its last fill?"), *choices, why, act)
    outcomes, in_line = held_orders.likely_outcomes(engine, supposed), held_orders.members_in_line(engine, supposed)
    chief = held_orders.chief_trade(supposed, events)
    return BookQuestion(
        text=say("Who gets what?"),
        choices=[held_orders.tell_outcome(outcome, in_line) for outcome in outcomes],
        right=outcomes.index(held_orders.outcome_of(supposed, events)),
        explanation=held_orders.chief_reason(supposed, events) or "",
        act=act,
        rule=chief.rule if chief else "",
    )


def _prices(view: SymbolView, side: Literal["bids", "asks"]) -> list[int]:
    """The first few on all venues together, best first."""
    prices = {row.price for book in view.books for row in getattr(book, side) if row.price}
    return sorted(prices, reverse=side == "bids")[:3]


def _among(answer_first: list[int]) -> tuple[list[str], int]:
    choices = sorted_choices(decimal_text(price) for price in answer_first if price > 0)
    return [money(choice) for choice in choices], choices.index(decimal_text(answer_first[0]))
