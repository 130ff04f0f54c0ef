"""Why a trade happened, told from the facts in its event."""

from collections.abc import Callable

from ..engine.trades import Party, Trade
from ..engine.vocabulary import DEALER, MAKER, Rule, Side
from ..language import phrase, say
from ..views.rulebooks import Rulebook
from .citations import cite

Namer = Callable[[Party, Side], str]

# By rule and variant. `resting` is the order that was there, and `incoming` the one that came to trade.
SENTENCES = {
    (Rule.BROKER_PRIORITY, ""): phrase(
        "{resting} traded {quantity} at {price:$} first because {incoming} is also from member {member}"
    ),
    (Rule.BROKER_PRIORITY, "passed"): phrase(
        "{resting} traded {quantity} at {price:$} ahead of {passed}'s older order "
        "because {incoming} is also from member {member}"
    ),
    (Rule.BROKER_PRIORITY, "passed_unnamed"): phrase(
        "{resting} traded {quantity} at {price:$} ahead of an older order "
        "because {incoming} is also from member {member}"
    ),
    (Rule.PARTICIPATION, ""): phrase(
        "The market maker took {quantity} at {price:$}: while it participates, it gets 40% of an order of "
        "{mgf} shares or fewer, such as {incoming}, ahead of the queue"
    ),
    (Rule.TIME, ""): phrase(
        "{resting} traded {quantity} at {price:$} with {incoming} because it was the oldest order "
        "displayed at the best price"
    ),
    (Rule.PRO_RATA, ""): phrase(
        "{resting} displayed {displayed} of the {total} shares at {price:$}, so its part of the {shared} "
        "that {incoming} brought was {quantity}"
    ),
    (Rule.PRO_RATA, "extra"): phrase(
        "{resting} displayed {displayed} of the {total} shares at {price:$} and got {quantity} of the {shared} "
        "that {incoming} brought: its proportional part, and {extra} left by rounding, which goes to the oldest"
    ),
    (Rule.RESERVE, ""): phrase(
        "{resting} traded {quantity} at {price:$} from its hidden reserve, "
        "once {incoming} had taken all that was displayed at that price"
    ),
    (Rule.DARK, ""): phrase("{resting} was dark, and traded {quantity} at {price:$} with {incoming}"),
    (Rule.DARK, "improved"): phrase(
        "{resting} was dark, and could trade {quantity} with {incoming} "
        "because {price:$} improves on the quote of {quote:$}"
    ),
    (Rule.DARK, "gone"): phrase(
        "{resting} was dark, and could trade {quantity} with {incoming} at {price:$} "
        "because nothing as good was left on display, here or on another market"
    ),
    (Rule.DARK, "large"): phrase(
        "{resting} was dark, and traded {quantity} at {price:$} with no improvement on the quote of {quote:$}, "
        "after the displayed orders, because {incoming} is large or exempt"
    ),
    (Rule.MGF, ""): phrase(
        "The book had too little at {price:$}, so the market maker supplied {quantity}: "
        "{incoming} is a client order of {mgf} shares or fewer, which is guaranteed one price"
    ),
    (Rule.MGF, "opening"): phrase(
        "The auction left {quantity} of {incoming} unfilled, so the market maker supplied that at {price:$}: "
        "a client order of {mgf} shares or fewer is guaranteed at the opening"
    ),
    (Rule.ODD_LOT_DEALER, ""): phrase(
        "The odd-lot dealer filled {quantity} of {incoming} at {price:$}, the best board-lot quote when it came, "
        "because less than a board lot does not trade in the main book"
    ),
    (Rule.ODD_LOT_DEALER, "waited"): phrase(
        "The odd-lot dealer filled {quantity} of {incoming} at {price:$} "
        "because the board-lot quote reached it while it waited"
    ),
    (Rule.ODD_LOT_BOOK, ""): phrase(
        "{resting} traded {quantity} at its limit of {price:$} with {incoming}: "
        "both are odd lots, and the dealer's price was out of reach"
    ),
    (Rule.OPENING, ""): phrase(
        "{incoming} bought {quantity} from {resting} in the opening auction, where everything trades at {price:$}, "
        "the price that fills the most shares"
    ),
    (Rule.CROSS, ""): phrase("One member was both buyer and seller of {quantity} at {price:$}, in {kind}"),
    (Rule.CROSS_INTERFERENCE, ""): phrase(
        "{resting} traded {quantity} at {price:$} because a cross by member {member} "
        "must first fill that member's own displayed orders at its price"
    ),
    (Rule.ATX_MEMBER, ""): phrase(
        "{resting} was an ATX intent from the same member as {incoming}, so it matched first: {quantity} at {price:$}"
    ),
    (Rule.ATX_BLOCK, ""): phrase(
        "{resting} was an ATX intent of block size, so it matched {incoming} "
        "ahead of smaller ones: {quantity} at {price:$}"
    ),
    (Rule.ATX_TIME, ""): phrase(
        "{resting} was the next ATX intent in line, and matched {quantity} with {incoming} at {price:$}, "
        "inside the protected quote"
    ),
    (Rule.DISTRIBUTION, ""): phrase(
        "{resting} bought {quantity} at {price:$} because a wide distribution must first fill better bids, "
        "and bids at its price up to a fifth of the block"
    ),
}

CROSSES = {
    "intentional": phrase("an intentional cross, at or inside the quote"),
    "internal": phrase("an internal cross, which no booked order can interfere with"),
    "contingent": phrase("a contingent cross, which depends on a trade in a related symbol and sets no last sale"),
    "basis": phrase("a basis cross, which may print at any price, sets no last sale and meets no interference"),
    "vwap": phrase("a VWAP cross, which may print at any price, sets no last sale and meets no interference"),
    "special_session": phrase("a special-session cross, which prints after the close at the last sale"),
    "designated": phrase("a designated trade, which no booked order can interfere with"),
    "bypass": phrase("a bypass cross, which may print at any price and sets no last sale"),
}


def by_id(party: Party, _side: Side) -> str:
    """Names orders as a scenario file does."""
    return say("order {id}", id=party.id)


def for_viewer(owner: str | None) -> Namer:
    """Names orders as one trader may know them: their own, another member's, or an anonymous one."""

    def name(party: Party, side: Side) -> str:
        if party.owner == owner:
            return say("your buy order") if side == "buy" else say("your sell order")
        if party.anonymous or party.member is None:
            return say("an anonymous buy order") if side == "buy" else say("an anonymous sell order")
        if side == "buy":
            return say("{member}'s buy order", member=party.member)
        return say("{member}'s sell order", member=party.member)

    return name


def why_traded(trade: Trade, name: Namer = by_id, rulebook: Rulebook = None) -> str:
    sides: list[tuple[Party, Side]] = [(trade.buy, "buy"), (trade.sell, "sell")]
    if trade.incoming == "sell" or (trade.incoming is None and trade.buy.id in (DEALER, MAKER)):
        sides.reverse()
    incoming, resting = sides
    values: dict[str, object] = {
        **(trade.facts or {}),
        "quantity": trade.quantity,
        "price": trade.price,
        "incoming": name(*incoming),
        "resting": name(*resting),
        "member": resting[0].member,
    }
    if trade.rule is Rule.CROSS:
        values["kind"] = say(CROSSES[str(values["kind"])])
    sentence = say(SENTENCES[trade.rule, _variant(trade)], **values)
    sentences = [cite(f"{sentence[0].upper()}{sentence[1:]}.", _topic(trade), rulebook)]
    if trade.through is not None:
        through = phrase(
            "It traded through a better protected price of {price:$} elsewhere, as an order with no protection may."
        )
        sentences.append(cite(say(through, price=trade.through), "trade_through", rulebook))
    if not trade.public:
        managed = say("It is a managed self-trade, so it stays off the public tape.")
        sentences.append(cite(managed, "managed_self_trade", rulebook))
    return " ".join(sentences)


def _topic(trade: Trade) -> str:
    """A bypass order, an active intent and an anonymous cross each trade under a paragraph of their own."""
    facts = trade.facts or {}
    if trade.rule is Rule.CROSS:
        anonymous = facts["kind"] == "intentional" and trade.buy.anonymous
        return "cross.anonymous" if anonymous else f"cross.{facts['kind']}"
    return ".".join(["fill", trade.rule.value, *(mark for mark in ("bypass", "active") if facts.get(mark))])


def _variant(trade: Trade) -> str:
    facts = trade.facts or {}
    if "passed" in facts:
        return "passed" if facts["passed"] else "passed_unnamed"
    if "quote" in facts:
        return "improved" if facts["improved"] else "gone" if "gone" in facts else "large"
    if trade.rule is Rule.ODD_LOT_DEALER and trade.incoming is None:
        return "waited"
    return next((name for name in ("extra", "opening") if facts.get(name)), "")
