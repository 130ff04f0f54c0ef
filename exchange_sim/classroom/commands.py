"""What an instructor can ask of a class, beyond what the exchange knows."""

from typing import Literal

from ..clearing.exchange import ExchangeCommand
from ..engine.commands import Timed

BotKind = Literal["market_maker", "noise", "retail", "informed", "momentum", "block_seller", "arbitrageur", "away"]


class SetBot(Timed, frozen=True, kw_only=True, tag="bot"):
    """Adds a bot, or retunes the one of this name. It acts about every `every_ms`, in orders of about `lots`."""

    name: str
    kind: BotKind
    symbol: str
    venue: str | None = None
    member: str | None = None
    every_ms: int = 2_000
    lots: int = 3


class RemoveBot(Timed, frozen=True, kw_only=True, tag="remove_bot"):
    name: str


ClassCommand = SetBot | RemoveBot
AnyCommand = ExchangeCommand | ClassCommand
