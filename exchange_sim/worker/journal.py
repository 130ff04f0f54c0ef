"""What the worker needs of storage. `webui.history.storage` provides it."""

import datetime as dt
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from msgspec.structs import replace

from ..clearing.restating import Print
from ..engine.events import Listed
from ..engine.trades import Trade
from ..views.blotter import OrderRecord
from ..views.samples import Sample
from ..views.statements import Fill
from ..views.tape import Correction

# Increase this in any release in which a stored command could give different events. See `upgrades.py`.
FORMAT = 2


class JournalError(Exception):
    """Storage failed, or another worker has written to this market. Nothing of the batch was stored."""


@dataclass
class Entry:
    """One command with its events, both as JSON. `answer` is what its sender was told."""

    sequence: int
    at: int
    command: bytes
    events: bytes
    key: str | None = None
    answer: bytes | None = None


class Checkpoint(NamedTuple):
    """A snapshot of the market after the entry with this sequence number."""

    sequence: int
    format: int
    state: bytes


class TradeRecord(NamedTuple):
    trade: Trade
    sequence: int
    date: dt.date
    time: int
    corrected: Correction | None = None

    def as_it_stands(self) -> Trade:
        stands = self.corrected or self.trade
        return replace(self.trade, quantity=stands.quantity, price=stands.price)


@dataclass
class Batch:
    """Everything that one turn adds to the journal. It is stored in one transaction."""

    entries: list[Entry] = field(default_factory=list)
    checkpoints: list[Checkpoint] = field(default_factory=list)
    # Rows for the tables that are derived from the events, which pages and the API query.
    orders: dict[str, OrderRecord] = field(default_factory=dict)
    trades: dict[int, TradeRecord] = field(default_factory=dict)
    samples: list[Sample] = field(default_factory=list)
    listings: dict[str, Listed] = field(default_factory=dict)


class Journal(Protocol):
    def commit(self, round_id: int, batch: Batch) -> None: ...

    def latest_checkpoint(self, round_id: int, up_to: int | None = None) -> Checkpoint | None: ...

    def entries_after(self, round_id: int, sequence: int, up_to: int | None = None) -> Iterable[Entry]: ...

    def entries_with(self, round_id: int, after: int, texts: Collection[str], in_commands: bool = False) -> list[Entry]:
        """Returns the entries whose events (or commands, with `in_commands`) contain one of these texts. It is slow."""

    def answers(self, round_id: int, keys: Collection[str]) -> dict[str, bytes]: ...

    def used_ids(self, round_id: int, order_ids: Collection[str]) -> set[str]: ...

    def trade(self, round_id: int, number: int) -> TradeRecord | None: ...

    def last_sales(self, round_id: int, symbol: str, venue: str, date: dt.date) -> list[TradeRecord]:
        """Returns the day's two latest trades that set the last sale and have not been cancelled."""

    def trades_of(self, round_id: int, symbol: str, account: str) -> Iterable[Print]:
        """Yields an account's trades, newest first, reading only as many as the caller takes."""

    def sales(self, round_id: int, symbol: str, up_to: int) -> Iterable[Print]:
        """Yields the trades up to this number that set the last sale, newest first, reading only as needed."""

    def first_trade_entry(self, round_id: int, symbol: str, final: tuple[int, int]) -> int | None:
        """The sequence number of the symbol's first trade after these private and public trades."""

    def orders(self, round_id: int, order_ids: Collection[str]) -> dict[str, OrderRecord]: ...

    def finished_orders(self, round_id: int, account: str) -> list[OrderRecord]: ...

    def fills(self, round_id: int, accounts: Collection[str]) -> list[Fill]: ...

    def recording(self, round_id: int, number: int) -> bytes | None:
        """Order flow that was uploaded to this round's market."""

    def finished(self, round_ids: Collection[int]) -> set[int]:
        """Returns the rounds among these that are finished or deleted."""

    def note_problem(self, round_id: int, problem: str) -> None: ...
