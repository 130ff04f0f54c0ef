"""Why a resting order has not traded: who is ahead of it, and who went past it. Only public facts are used."""

from collections.abc import Iterable

from msgspec import Struct

from ..engine.matching_engine import MatchingEngine
from ..engine.orders import Order
from ..engine.trades import Trade
from ..engine.vocabulary import Rule
from ..language import phrase, say, say_plural
from ..views.books import Row, view_of
from ..views.rulebooks import Rulebook, rulebook_of
from .acts import order_of_allocation
from .citations import cite
from .narration import Audience, Line
from .rule_wording import RULES

MOST_PASSED = 10


class Waiting(Struct, frozen=True):
    """`row` is its queue, `stamp` its place there, and `passed` the fills that went to later orders."""

    reasons: list[str]
    row: Row | None = None
    stamp: int | None = None
    passed: list[Line] = []


def why_waiting(engine: MatchingEngine, order: Order, trades: Iterable[tuple[Trade, int, bool]]) -> Waiting:
    """`trades` are the symbol's, newest first: each with its time of day, and whether the order surely rested then."""
    book = order.book
    rulebook = rulebook_of(book.rules)
    if why_hidden := _why_hidden(order, rulebook):
        return Waiting([why_hidden])
    seen = next(one for one in view_of(engine, book.symbol.symbol, xray=False).books if one.venue == book.venue)
    sides = (seen.bids, seen.asks) if order.level else (seen.odd_bids, seen.odd_asks)
    rows, stamp = sides[order.sign < 0], order.stamps[0]
    row = next((row for row in rows if any(slot.stamp == stamp for slot in row.slots)), None)
    if not book.phase.limits_are_public:
        return Waiting([cite(say("Nothing trades until the opening auction."), "fill.opening", rulebook)], row, stamp)

    dealer = seen.dealer_ask if order.sign > 0 else seen.dealer_bid
    reasons = _position(order, rulebook) if order.level else [cite(_odd_lot(dealer), "fill.odd_lot_dealer", rulebook)]
    if order.level:
        steps = order_of_allocation(book.rules)
        taking_part = book.symbol.participation in ("both", "bid" if order.sign > 0 else "ask")
        reasons += [
            cite(say(RULES[one].caution), f"fill.{one}", rulebook)
            for one in steps
            if RULES[one].caution and (taking_part or one != Rule.PARTICIPATION)
        ]
    audience = Audience(frozenset([order.terms.owner]))
    passed = [
        audience.fill(trade, time, rulebook) for trade, time, rested in trades if _passes(trade, order, stamp, rested)
    ]
    return Waiting(reasons, row, stamp, passed[:MOST_PASSED])


def _why_hidden(order: Order, rulebook: Rulebook) -> str | None:
    if order.state == "held":
        return cite(say("It is held until the instructor reviews the freeze."), "freeze", rulebook)
    if order.state == "stop":
        return cite(say("It is in no queue until a last sale reaches {stop:$}.", stop=order.stop), "stop", rulebook)
    if order.state == "triggered":
        return say("It has been triggered, and enters when trading resumes.")
    if order.state == "intent":
        told = say("An intent meets only orders sent to ATX, and only while its conditions hold.")
        return cite(told, "intent", rulebook)
    if order.state == "dark":
        told = say(
            "A dark order trades after the displayed ones at its price, "
            "and meets a small order only if it improves on the other markets' quotes."
        )
        return cite(told, "fill.dark", rulebook)
    return None


def _odd_lot(dealer: int | None) -> str:
    if dealer is None:
        return say("An odd lot waits for the dealer, who has no price just now, or for another odd lot.")
    sentence = phrase("An odd lot waits for the dealer's price, now {price:$}, or for another odd lot.")
    return say(sentence, price=dealer)


def _position(order: Order, rulebook: Rulebook) -> list[str]:
    reasons, (better, ahead) = [], order.book.shares_ahead(order)
    if better:
        told = say_plural(
            "{count} share at a better price trades before yours.",
            "{count} shares at better prices trade before yours.",
            better,
        )
        reasons.append(cite(told, "better_prices", rulebook))
    if ahead:
        told = say_plural(
            "At {price:$}, {count} share came before yours.",
            "At {price:$}, {count} shares came before yours.",
            ahead,
            price=order.price,
        )
        # Pro-rata gives no time priority, so there is no section to cite.
        by_time = rulebook if order.book.rules.allocation == "time" else None
        return [*reasons, cite(told, "fill.time", by_time)]
    return [*reasons, say("Yours is the oldest order at {price:$}.", price=order.price)]


def _passes(trade: Trade, order: Order, stamp: int, rested: bool) -> bool:
    """Whether the trade filled a later order at this order's price. A higher stamp shows that it came later."""
    if not trade.public or (trade.venue, trade.price) != (order.book.venue, order.price):
        return False
    if trade.incoming == order.terms.side or order.id in (trade.buy.id, trade.sell.id) or not order.level:
        return False
    if trade.rule in (Rule.PARTICIPATION, Rule.CROSS):
        return rested
    return trade.incoming is not None and trade.rule != Rule.ODD_LOT_BOOK and (trade.stamp or 0) > stamp
