"""ATX (TSX 4-108): unseen intents that match inside the protected quote, ahead of the book."""

from . import freeze
from .commands import Intent
from .incoming import Incoming
from .listing import Listing
from .orders import Order
from .prices import MAX_PRICE, within
from .tape import print_trade
from .vocabulary import Facts, Rule

PRIORITY = (Rule.ATX_MEMBER, Rule.ATX_BLOCK, Rule.ATX_TIME)


def conditions_hold(intent: Intent, listing: Listing) -> bool:
    """4-108(5)(a): the protected spread, and the volume on the intent's own side, are at least its minimums."""
    spread = listing.protected_quote().spread
    if spread is None or spread < intent.min_spread:
        return False
    return not intent.min_volume or listing.protected_volume(1 if intent.side == "buy" else -1) >= intent.min_volume


def match_price(incoming: Incoming) -> int | None:
    """4-108(5)(b), (e): the protected quote improved, if the limit allows it and it is not outside the own quote."""
    sign, symbol = incoming.order.sign, incoming.book.symbol
    facing = incoming.book.listing.protected_quote().facing(sign)
    if facing is None:
        return None
    price = facing - sign * (symbol.atx_improvement or (symbol.tick_at(facing) + 1) // 2)
    inside = within(1, price, incoming.own.ask) and within(-1, price, incoming.own.bid)
    return price if inside and 0 < price <= MAX_PRICE and within(sign, price, incoming.limit) else None


def in_priority(incoming: Incoming) -> list[tuple[Order, str]]:
    """4-108(6): the same member's intents by group, then blocks, then the others; oldest first in each."""
    order, book = incoming.order, incoming.book
    found: list[tuple[Order, str, int]] = []
    for resting in book.intents[-order.sign]:
        intent = resting.intent
        if intent is None or not conditions_hold(intent, book.listing):
            continue
        if intent.member is not None and intent.member == order.terms.member:
            found.append((resting, Rule.ATX_MEMBER, intent.group))
        else:
            found.append(
                (
                    resting,
                    Rule.ATX_BLOCK if resting.board_lot_shares >= book.symbol.atx_block_size else Rule.ATX_TIME,
                    0,
                )
            )
    found.sort(key=lambda entry: (PRIORITY.index(entry[1]), entry[2]))
    return [(resting, rule) for resting, rule, _ in found]


def match_intents(incoming: Incoming) -> None:
    order, book = incoming.order, incoming.book
    price = match_price(incoming)
    if price is None:
        return
    facts: Facts | None = {"active": 1} if order.intent else None
    for resting, rule in in_priority(incoming):
        if not order.open:
            return
        if not order.intent and freeze.beyond_limit(incoming, price):
            freeze.hold(incoming, price)
            return
        quantity = min(order.open, resting.board_lot_shares)
        print_trade(
            book, order.sign, order.party, resting.party, quantity=quantity, price=price, rule=rule, facts=facts
        )
        incoming.last_fill = price
        take(resting, quantity)
        take(order, quantity)


def take(order: Order, quantity: int) -> None:
    """An intent may be of any size (4-108(2)), so what is left of an order is split into lots again."""
    board_lot_shares, order.odd_lot_shares = order.parts(order.open - quantity)
    order.book.resize_board_lots(order, board_lot_shares)


def enter_intent(order: Order, intent: Intent) -> None:
    """4-108(5)(c), (7): an active intent matches first; its remainder stays an intent."""
    book = order.book
    if intent.active and book.phase.matches and conditions_hold(intent, book.listing):
        match_intents(Incoming(order))
    if order.board_lot_shares:
        book.queue_intent(order)
