"""UMIR 6.6(1)(b)(ii): dark orders trade after the displayed ones. The same member's go first, then the oldest."""

from collections.abc import Iterator

from ..dark import improve, improved_price
from ..incoming import Incoming
from ..prices import decimal_text, within
from ..vocabulary import Facts, Rule
from .step import Offer, Step, Trial


def dark_orders(incoming: Incoming, price: int) -> Iterator[Offer]:
    for resting in incoming.dark.pop(price, ()):
        yield Offer(resting, resting.board_lot_shares, _why_allowed(incoming, price))


def _why_allowed(incoming: Incoming, price: int) -> Facts:
    """The price `improved` on the quote found on arrival, or the orders there had `gone`, or the order is large."""
    sign, reference = incoming.order.sign, incoming.reference
    improved = within(sign, price, improve(incoming.book.symbol, sign, reference, reference))
    facts: Facts = {"improved": int(improved)}
    if (facing := reference.facing(sign)) is not None:
        facts["quote"] = decimal_text(facing)
    if not improved and within(sign, price, improved_price(incoming)):
        facts["gone"] = 1
    return facts


def could_offer(trial: Trial, price: int) -> Iterator[Offer]:
    return (Offer(resting, resting.board_lot_shares) for resting in trial.incoming.dark.get(price, ()))


STEP = Step(
    rule=Rule.DARK,
    position=80,
    sources={"tsx": "UMIR 6.6", "alpha": "UMIR 6.6"},
    is_on=lambda rules: rules.dark_orders,
    offers=dark_orders,
    could_offer=could_offer,
    beyond_book=lambda incoming: sum(order.board_lot_shares for orders in incoming.dark.values() for order in orders),
)
