"""The mistakes that have names. Each is a change to the scenario that makes the engine give the student's answer."""

from typing import NamedTuple

from ..language import phrase
from . import variations as vary


class Mistake(NamedTuple):
    """It is looked for in `topics`, or with none in every topic. Any of its `changes` is a match."""

    sentence: str
    topics: tuple[str, ...]
    changes: tuple[vary.Change, ...]


def _mistake(sentence: str, topics: str, *changes: vary.Change) -> Mistake:
    return Mistake(sentence, tuple(topics.split()), changes)


_BY_TIME = vary.together(vary.switched(allocation="time"), vary.without("participant"))
_BY_SIZE = vary.together(vary.switched(allocation="pro_rata"), vary.without("participant"))

# The first match names the mistake. Marks store these keys, so a key never changes.
MISTAKES: dict[str, Mistake] = {
    "missed_pro_rata": _mistake(phrase("You missed the sharing by size."), "pro-rata cme", _BY_TIME),
    "rounding": _mistake(
        phrase("What rounding leaves over goes to the oldest order."), "pro-rata", vary.newest_first, vary.largest_first
    ),
    "requeued_iceberg": _mistake(
        phrase("You sent each new slice to the back of the queue. Here a reserve trades all at once."),
        "icebergs",
        vary.switched(iceberg="requeue"),
    ),
    "reserve_as_displayed": _mistake(
        phrase("You let a hidden reserve trade ahead of displayed shares."), "icebergs", vary.without("display")
    ),
    "missed_reserve": _mistake(
        phrase("You missed the hidden reserves, which trade before any worse price."),
        "icebergs",
        vary.each_step(
            lambda step: step | {"quantity": step["display"], "display": None} if "display" in step else step
        ),
    ),
    "missed_odd_lots": _mistake(
        phrase("You missed that odd lots trade apart from board lots."), "odd-lots", vary.switched(odd_lots=False)
    ),
    "missed_dealer": _mistake(
        phrase("You missed the dealer, who fills the odd part."),
        "odd-lots",
        vary.on_incoming(lambda order: order | {"quantity": order["quantity"] // 100 * 100}),
    ),
    "missed_market_maker": _mistake(
        phrase("You missed that the market maker takes part in small orders."),
        "market-maker",
        vary.switched(market_maker=False),
    ),
    "missed_participation": _mistake(
        phrase("You missed the market maker's participation."), "market-maker", vary.on_symbol(participation="none")
    ),
    "added_participation": _mistake(
        phrase("You let the market maker participate, but it does not on this side."),
        "market-maker",
        vary.on_symbol(participation="both"),
    ),
    "missed_guarantee": _mistake(
        phrase("You missed the minimum guaranteed fill."),
        "market-maker",
        vary.on_incoming(lambda order: order | {"account": "principal"}),
    ),
    "added_guarantee": _mistake(
        phrase("You gave the guarantee to an order that is not a client's."), "market-maker", vary.without("account")
    ),
    "dark_as_displayed": _mistake(
        phrase("You gave a dark order the priority of a displayed one."), "dark-orders", vary.dark_displayed
    ),
    "missed_dark_orders": _mistake(phrase("You missed the dark orders."), "dark-orders", vary.dark_removed),
    "missed_other_market": _mistake(
        phrase("You missed that a small order may meet a dark one only at a better price than other markets show."),
        "dark-orders",
        vary.each_step(lambda step: None if step.get("action") == "away" else step),
    ),
    "missed_long_life": _mistake(
        phrase("You missed the priority of Long Life orders."), "long-life", vary.without("long_life")
    ),
    "missed_parity": _mistake(phrase("You missed parity, which deals to participants in turn."), "parity", _BY_TIME),
    "missed_top_order": _mistake(
        phrase("You missed that the first order at a new best price fills first."),
        "cme parity",
        vary.switched(top_order=False),
    ),
    "added_top_order": _mistake(
        phrase("You filled the first order as a setter, but there is none here."),
        "parity",
        vary.switched(top_order=True),
    ),
    "book_as_several": _mistake(
        phrase("You gave every order a turn, but the whole public book is one participant."),
        "parity",
        vary.each_step(lambda step: step | {"participant": "floor"}),
    ),
    "missed_top_maximum": _mistake(
        phrase("You missed the limit on what the TOP order gets for being first."),
        "cme",
        vary.switched(top_maximum=None),
    ),
    "missed_lead_maker": _mistake(
        phrase("You missed the lead market maker's part."), "cme", vary.switched(lead_makers={})
    ),
    "missed_time_part": _mistake(
        phrase("You missed the part that goes by time."), "cme", vary.switched(time_percent=0)
    ),
    "missed_leveling": _mistake(phrase("You missed leveling."), "cme", vary.switched(leveling=False)),
    "missed_minimum": _mistake(
        phrase("You missed that too small a pro-rata share becomes nothing."), "cme", vary.switched(pro_rata_minimum=1)
    ),
    "missed_batch": _mistake(
        phrase("You missed that the orders of one batch share by size."), "batch", vary.switched(batch_ms=0)
    ),
    "merged_batches": _mistake(
        phrase("You missed that an earlier batch fills first."), "batch", vary.switched(batch_ms=2_000)
    ),
    "missed_members_first": _mistake(
        phrase("You missed that a member that trades on the other side goes first at the last price."),
        "opening-auction closing-auction",
        vary.without("member"),
    ),
    "missed_auction": _mistake(
        phrase("You traded the orders as they came, but an auction trades them all at one price."),
        "opening-auction closing-auction",
        vary.as_they_come,
        vary.together(vary.as_they_come, vary.under("price-time")),
    ),
    "closing_book_alone": _mistake(
        phrase("You missed that displayed orders take part in the closing auction."),
        "closing-auction",
        vary.closing_book_alone,
    ),
    "missed_broker_priority": _mistake(phrase("You missed broker priority."), "", vary.switched(broker_priority=False)),
    "anonymous_priority": _mistake(
        phrase("You gave broker priority to an anonymous order."), "", vary.without("anonymous")
    ),
    "added_broker_priority": _mistake(
        phrase("You gave broker priority, which these rules do not have."), "", vary.switched(broker_priority=True)
    ),
    "member_before_price": _mistake(
        phrase("You put the member ahead of the price. Broker priority works only within one price."),
        "broker-priority",
        vary.at_best_price(own_only=True),
    ),
    "missed_price": _mistake(
        phrase("You missed that a better price trades first."), "", vary.at_best_price(own_only=False)
    ),
    "added_pro_rata": _mistake(
        phrase("You shared by size, which these rules do not do."),
        "price-time broker-priority icebergs odd-lots market-maker dark-orders long-life parity",
        _BY_SIZE,
    ),
    "newest_first": _mistake(phrase("You served the newest order first, and not the oldest."), "", vary.newest_first),
    "largest_first": _mistake(
        phrase("You served the largest order first, and not the oldest."), "", vary.largest_first
    ),
}

# Mistakes that no change of the rules explains, and the two that only a whole rule set does.
OTHER_MISTAKES = {
    "price_time": phrase("That is what price and time alone would give."),
    "other_rules": phrase("That is what another market's rules would give."),
    "blank": phrase("You placed no shares."),
    "unknown_order": phrase("You gave shares to an order that cannot trade here."),
    "over_size": phrase("You gave an order more shares than it has."),
    "unbalanced": phrase("The shares bought and the shares sold must be equal."),
    "wrong_total": phrase("The total is wrong."),
    "other": phrase("The total is right, but some shares went to the wrong orders."),
}
