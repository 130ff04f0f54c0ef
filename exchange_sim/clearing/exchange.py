"""A market together with its accounts."""

from copy import deepcopy

from msgspec import Struct

from ..engine.commands import Command, Wait
from ..engine.events import Event
from ..engine.market import Market, rejection
from ..engine.snapshot import Snapshot, restore, take_snapshot
from ..engine.vocabulary import RefusalError
from .commands import ClearingCommand, Deposit
from .events import ClearingEvent, Deposited
from .positions import Ledger

ExchangeCommand = Command | ClearingCommand
ExchangeEvent = Event | ClearingEvent


class ExchangeState(Struct):
    market: Snapshot
    ledger: Ledger


class Exchange:
    def __init__(self, market: Market) -> None:
        self.market = market
        self.ledger = Ledger()

    def apply(self, command: ExchangeCommand) -> list[ExchangeEvent]:
        traded = self.market.apply(Wait(at=command.at) if isinstance(command, ClearingCommand) else command)
        for event in traded:
            self.ledger.record(event)
        events: list[ExchangeEvent] = [*traded]
        if isinstance(command, ClearingCommand):
            try:
                events += self._deposit(command)
            except RefusalError as refusal:
                events.append(rejection(command, refusal))
        return events

    def transfer(self, buyer: str, seller: str, symbol: str, quantity: int, price: int) -> None:
        """A block that changes hands off the exchange."""
        self.ledger.position(buyer, symbol).trade(quantity, price)
        self.ledger.position(seller, symbol).trade(-quantity, price)

    def _deposit(self, deposit: Deposit) -> list[ExchangeEvent]:
        """Shares come in at their present price, so that they bring no profit."""
        for block in deposit.shares:
            self.market.listing(block.symbol)
        worth = deposit.cash + sum(block.quantity * self.mark(block.symbol) for block in deposit.shares)
        self.ledger.deposits[deposit.account] = self.ledger.deposits.get(deposit.account, 0) + worth
        for block in deposit.shares:
            self.ledger.position(deposit.account, block.symbol).trade(block.quantity, self.mark(block.symbol))
        return [Deposited(deposit.account, worth)]

    def cash(self, account: str) -> int:
        positions = self.ledger.accounts.get(account, {})
        return self.ledger.deposits.get(account, 0) + sum(held.cash for held in positions.values())

    def mark(self, symbol: str) -> int:
        """The price that positions are valued at: the national last sale, else the previous close."""
        listing = self.market.listings[symbol]
        return listing.last_sale or listing.symbol.previous_close

    def profit(self, account: str) -> int:
        positions = self.ledger.accounts.get(account, {})
        return sum(held.realised + held.unrealised(self.mark(symbol)) for symbol, held in positions.items())

    def state(self) -> ExchangeState:
        return ExchangeState(take_snapshot(self.market), deepcopy(self.ledger))

    @classmethod
    def restored(cls, state: ExchangeState) -> "Exchange":
        exchange = cls(restore(state.market))
        exchange.ledger = deepcopy(state.ledger)
        return exchange
