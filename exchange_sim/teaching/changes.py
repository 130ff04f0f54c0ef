"""Why an order changed without trading: cancelled, repriced, triggered, held or sent to the back."""

from ..engine.events import Amended, Cancelled, Frozen, Placed, Repriced, Triggered
from ..engine.vocabulary import Cause
from ..language import phrase, say

CANCELLED = {
    Cause.REQUESTED: phrase("{quantity} cancelled on request."),
    Cause.IOC: phrase("{quantity} could not trade at once, and an immediate order does not rest (Alpha 5.9)."),
    Cause.FOK: phrase("Fill or kill: the whole {quantity} could not trade at once, so none did (Alpha 5.9)."),
    Cause.NO_LIQUIDITY: phrase(
        "{quantity} cancelled: the market order found nothing more to trade with (Alpha 5.9.2)."
    ),
    Cause.NO_DEALER: phrase("{quantity} cancelled: a market odd lot needs a dealer's price, and had none (Alpha 6.3)."),
    Cause.POST_ONLY: phrase(
        "{quantity} cancelled: a post-only order never takes, and this one would have (Alpha 5.9)."
    ),
    Cause.PROTECTION: phrase(
        "{quantity} cancelled: it would have locked or crossed a protected quote elsewhere (Alpha Part V, Division 6)."
    ),
    Cause.SELF_TRADE_NEWEST: phrase(
        "{quantity} cancelled: it would have traded with {other}, which has the same self-trade key, "
        "and the instruction was to cancel the newest (Alpha 5.14(1))."
    ),
    Cause.SELF_TRADE_OLDEST: phrase(
        "{quantity} cancelled: {other} came with the same self-trade key, "
        "and the instruction was to cancel the oldest (Alpha 5.14(2))."
    ),
    Cause.SELF_TRADE_DECREMENT: phrase(
        "Reduced by {quantity} to {left}: it met {other}, which has the same self-trade key, "
        "and the smaller size came off both (Alpha 5.14(3))."
    ),
    Cause.REVIEW: phrase("{quantity} cancelled: the review of the freeze did not allow it (Alpha 5.6(1))."),
    Cause.FREEZE_ENDED: phrase("{quantity} cancelled: trading stopped before the freeze was reviewed (Alpha 5.6(1))."),
    Cause.NO_OPENING_PRICE: phrase(
        "{quantity} cancelled: the opening had no price to book a market order at (Alpha 5.16)."
    ),
    Cause.CLOSE: phrase("{quantity} expired at the close, as day orders do (Alpha 5.9)."),
    Cause.EXPIRED: phrase("{quantity} expired: its date, or its 90 days, had passed (Alpha 5.9.4)."),
    Cause.SUSPENDED: phrase("{quantity} cancelled with the suspension of its trader or member (Alpha 3.14)."),
    Cause.DISCONNECTED: phrase("{quantity} cancelled because its connection was lost (Alpha 5.12)."),
    Cause.DELISTED: phrase("{quantity} cancelled because the symbol is delisted (Alpha 7.7)."),
    Cause.CORPORATE_ACTION: phrase("{quantity} cancelled: a corporate action changed what a share is worth."),
    Cause.RULES_CHANGED: phrase("{quantity} cancelled: the venue's new rules or board lot do not allow this order."),
}

REPRICED = {
    "tick_limit": phrase(
        "Its limit became {price:$}, as far beyond the quote as the tick limit allows (Alpha 5.6(2))."
    ),
    "last_fill": phrase("The rest of the market order is booked at {price:$}, by its last fill (Alpha 5.9.2)."),
    "protection": phrase(
        "Repriced to {price:$}, one tick short of a protected quote elsewhere (Alpha Part V, Division 6)."
    ),
    "opening": phrase("The rest of the market order is booked at the opening price, {price:$} (Alpha 5.16)."),
}


def why_changed(event: object, other: str | None = None) -> str | None:
    """None for an event that needs no explanation. `other` is what to call the order met in a self-trade."""
    match event:
        case Cancelled():
            other = other or say("order {id}", id=event.other)
            return say(CANCELLED[event.cause], quantity=event.quantity, left=event.left, other=other)
        case Repriced():
            return say(REPRICED[event.cause], price=event.price)
        case Triggered():
            sentence = phrase("Triggered: the last sale of {last_sale:$} reached its stop at {stop:$} (Alpha 5.9.5).")
            return say(sentence, last_sale=event.last_sale, stop=event.stop)
        case Frozen():
            sentence = phrase(
                "Held for review: its next trade, at {price:$}, lay too far from {reference:$} (Alpha 5.6(1))."
            )
            return say(sentence, price=event.price, reference=event.reference)
        case Amended(kept_place=True):
            return say("Amended, and it keeps its place (Alpha 5.18(4)).")
        case Amended():
            return say("Amended: a new price or a larger displayed size goes to the back of the queue (Alpha 5.18(4)).")
        case Placed():
            sentence = phrase("{quantity} placed off the exchange at {price:$} (TSX 4-103).")
            return say(sentence, quantity=event.quantity, price=event.price)
    return None
