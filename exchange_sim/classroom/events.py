"""What happens in a class, beyond what happens on the exchange."""

from ..clearing.exchange import ExchangeEvent
from ..engine.events import Happening


class BotChanged(Happening, frozen=True, tag="bot"):
    name: str
    running: bool


ClassEvent = BotChanged
AnyEvent = ExchangeEvent | ClassEvent
