"""What happens after the trade."""

from ..engine.events import Happening
from ..engine.prices import Price


class Deposited(Happening, frozen=True, tag="deposited"):
    account: str
    worth: Price


class PriceAdjusted(Happening, frozen=True, tag="price_adjusted"):
    """A corporate action took effect: a share that was worth `before` is worth `after`."""

    symbol: str
    before: Price
    after: Price


ClearingEvent = Deposited | PriceAdjusted
