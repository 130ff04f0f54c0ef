"""One scenario's last step under every named rule set."""

from collections import Counter
from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from ..engine.commands import Instruction
from ..engine.events import Rejected
from ..engine.rules import RULE_SETS
from ..engine.trades import Trade
from .acts import Act
from .comparison import Player
from .runs import Run


class Share(Struct, frozen=True):
    id: str
    quantity: int


class MarketOutcome(Struct, frozen=True):
    """`shares` are what the other orders got in the last step. `refused` names the orders that these rules refused."""

    rules: str
    act: Act
    shares: list[Share]
    refused: list[str]


def in_every_market(play: Player, steps: int) -> Iterator[MarketOutcome]:
    for name, rules in RULE_SETS.items():
        run = play(rules, steps)
        act = run.act(steps - 1)
        refused = [event.id for event in run.events if isinstance(event, Rejected) and event.id]
        yield MarketOutcome(name, replace(act, frames=act.frames[-1:]), _shares(run), refused)


def _shares(run: Run) -> list[Share]:
    last, shares = run.steps[-1], Counter[str]()
    own = last.command.id if isinstance(last.command, Instruction) else None
    for trade in (event for event in last.events if isinstance(event, Trade)):
        shares.update({party.id: trade.quantity for party in (trade.buy, trade.sell) if party.id != own})
    return [Share(order_id, quantity) for order_id, quantity in shares.items()]
