"""A class's market: the exchange, and what the instructor has put around it. Still no I/O and no clock."""

from copy import deepcopy

from msgspec import Struct, field

from ..clearing.exchange import Exchange, ExchangeState
from ..engine.commands import Wait
from ..engine.events import Listed
from ..engine.market import Market, rejection
from ..engine.vocabulary import RefusalError
from .commands import AnyCommand, ClassCommand, RemoveBot, SetBot
from .events import AnyEvent, BotChanged
from .values import Value


class Arrangements(Struct):
    seed: int
    bots: dict[str, SetBot] = field(default_factory=dict)
    values: dict[str, Value] = field(default_factory=dict)


class ClassroomState(Struct):
    exchange: ExchangeState
    arrangements: Arrangements


class Classroom:
    def __init__(self, exchange: Exchange, arrangements: Arrangements) -> None:
        self.exchange = exchange
        self.market = exchange.market
        self.arrangements = arrangements

    @classmethod
    def around(cls, market: Market) -> "Classroom":
        """A market with empty accounts, no bots and no limits."""
        classroom = cls(Exchange(market), Arrangements(market.speed_bump.seed))
        classroom._follow([listing.announcement() for listing in market.listings.values()])
        return classroom

    def apply(self, command: AnyCommand) -> list[AnyEvent]:
        passed_on = Wait(at=command.at) if isinstance(command, ClassCommand) else command
        events: list[AnyEvent] = [*self.exchange.apply(passed_on)]
        if isinstance(command, ClassCommand):
            try:
                events += self._carry_out(command)
            except RefusalError as refusal:
                events.append(rejection(command, refusal))
        self._follow(events)
        return events

    def _follow(self, events: list[AnyEvent]) -> None:
        for event in events:
            if isinstance(event, Listed):
                name, close = event.settings.symbol, event.settings.previous_close
                self.arrangements.values.setdefault(name, Value(f"{self.arrangements.seed}:{name}", [(0, close)]))

    def next_due(self) -> int | None:
        return self.market.next_due()

    def state(self) -> ClassroomState:
        return ClassroomState(self.exchange.state(), deepcopy(self.arrangements))

    @classmethod
    def restored(cls, state: ClassroomState) -> "Classroom":
        return cls(Exchange.restored(state.exchange), deepcopy(state.arrangements))

    def _carry_out(self, command: ClassCommand) -> list[AnyEvent]:
        match command:
            case SetBot():
                self.market.book(command.symbol, command.venue)
                self.arrangements.bots[command.name] = command
                return [BotChanged(command.name, running=True)]
            case RemoveBot():
                self.arrangements.bots.pop(command.name, None)
                return [BotChanged(command.name, running=False)]
