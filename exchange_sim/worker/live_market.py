"""A market in the worker's memory: every command that it applies goes into a batch for the journal."""

import datetime as dt
import re
from collections.abc import Iterable

import msgspec
from msgspec import Struct

from ..classroom.accounts import is_bot
from ..classroom.classroom import Classroom, ClassroomState
from ..classroom.commands import AnyCommand
from ..classroom.events import AnyEvent
from ..engine.events import Corrected, Listed
from ..engine.matching_engine import MatchingEngine
from ..engine.trades import Trade
from ..language import phrase, say, translate
from ..views.blotter import Blotter, OrderRecord
from ..views.samples import samples
from ..views.tape import Correction
from . import upgrades
from .journal import FORMAT, Batch, Checkpoint, Entry, Journal, TradeRecord

CHECKPOINT_EVERY = 1_000
# Orders wait while a snapshot is taken, and longer in a deep book. So each such number of open orders spaces them out.
ORDERS_PER_SPACING = 1_000
WIDEST_SPACING = 5
SAMPLE_MS = 5_000

_encode = msgspec.json.Encoder().encode
decode_command = msgspec.json.Decoder(AnyCommand).decode
decode_events = msgspec.json.Decoder(list[AnyEvent]).decode


class SavedMarket(Struct):
    classroom: ClassroomState
    blotter: Blotter


decode_saved = msgspec.json.Decoder(SavedMarket).decode


class UnrecoverableError(Exception):
    """The journal cannot be replayed. The market stays paused, and nothing stored is changed."""


def tell_problem(problem: str) -> str:
    """Translates an `UnrecoverableError`'s text, which is in English because the worker does not know
    who will read it.
    """
    if entry := re.fullmatch(r"Entry (\d+) [^{}]+", problem):
        return say(problem.replace(entry[1], "{entry}"), entry=int(entry[1]))
    return translate(problem)


class LiveMarket:
    def __init__(self, classroom: Classroom, blotter: Blotter, sequence: int) -> None:
        self.classroom = classroom
        self.engine = classroom.engine
        self.blotter = blotter
        self.sequence = sequence
        self.saved_at = sequence
        self.batch = Batch()
        # The format of the latest snapshot, and so of the entries after it.
        self._format = FORMAT
        # True while catching up on an earlier release's entries, whose stored events are followed and not recomputed.
        self.outdated = False
        self._sampled = classroom.elapsed() // SAMPLE_MS

    @classmethod
    def founded(cls, date: dt.date, seed: int) -> "LiveMarket":
        """Creates an empty market. Its venues, symbols and bots are then added by commands, like everything else."""
        live = cls(Classroom.around(MatchingEngine({}, date=date, seed=seed, journalled=True)), Blotter(), 0)
        live.save()
        return live

    @classmethod
    def restored(cls, checkpoint: Checkpoint | None) -> "LiveMarket":
        if checkpoint is None or checkpoint.format > FORMAT:
            raise UnrecoverableError(phrase("Its snapshot is missing, or was made by a later version."))
        try:
            saved = decode_saved(checkpoint.state)
            live = cls(Classroom.restored(saved.classroom), saved.blotter, checkpoint.sequence)
        except Exception as error:
            raise UnrecoverableError(phrase("Its snapshot cannot be read.")) from error
        live._format, live.outdated = checkpoint.format, checkpoint.format < FORMAT
        upgrades.begin(live.classroom, checkpoint.format)
        return live

    @classmethod
    def recovered(cls, journal: Journal, round_id: int) -> "LiveMarket":
        """Loads the latest snapshot, and replays the entries after it."""
        live = cls.restored(journal.latest_checkpoint(round_id))
        live.catch_up(journal.entries_after(round_id, live.sequence))
        upgrades.finish(live.classroom, live._format)
        live.outdated = False
        return live

    def catch_up(self, entries: Iterable[Entry]) -> None:
        """Replays entries, and checks that each gives the events that were stored with it."""
        for entry in entries:
            try:
                command, stored = decode_command(entry.command), decode_events(entry.events)
                middles = self._middles(command)
                if self.outdated:
                    events = upgrades.follow(self.classroom, command, entry.at, stored)
                else:
                    events = self.classroom.apply(command)
                self._note(events, middles)
            except Exception as error:
                raise UnrecoverableError(
                    phrase("Entry {entry} of its journal cannot be read.").format(entry=entry.sequence)
                ) from error
            if events != stored:
                raise UnrecoverableError(
                    phrase("Entry {entry} of its journal no longer gives the same events.").format(entry=entry.sequence)
                )

    def apply(self, command: AnyCommand, key: str | None = None) -> tuple[list[AnyEvent], dict[str, OrderRecord]]:
        """Returns the events, and the order records that they changed."""
        middles = self._middles(command)
        events = self.classroom.apply(command)
        records = self._note(events, middles)
        self.batch.entries.append(Entry(self.sequence, self.engine.now, _encode(command), _encode(events), key))
        self.batch.orders.update((order_id, record) for order_id, record in records.items() if not is_bot(order_id))
        for event in events:
            if isinstance(event, Trade):
                time = self.engine.clock.time_at(event.at)
                self.batch.trades[event.number] = TradeRecord(event, self.sequence, self.engine.date, time)
            elif isinstance(event, Corrected) and (record := self.batch.trades.get(event.trade.number)):
                corrected = Correction(event.quantity, event.price)
                self.batch.trades[event.trade.number] = record._replace(corrected=corrected)
            elif isinstance(event, Listed):
                self.batch.listings[event.settings.symbol] = event
        if (period := self.classroom.elapsed() // SAMPLE_MS) != self._sampled:
            self._sampled = period
            self.batch.samples += samples(self.classroom)
        spacing = min(len(self.engine.orders) // ORDERS_PER_SPACING, WIDEST_SPACING) or 1
        # An entry is read in the format of the snapshot before it, so an old format needs a new snapshot at once.
        if self.sequence - self.saved_at >= CHECKPOINT_EVERY * spacing or self._format != FORMAT:
            self.save()
        return events, records

    def _note(self, events: list[AnyEvent], middles: dict[str, int]) -> dict[str, OrderRecord]:
        records = self.blotter.follow(events, self.engine, middles, self.sequence + 1)
        self.sequence += 1
        return records

    def save(self) -> None:
        state = _encode(SavedMarket(self.classroom.state(), self.blotter))
        self.batch.checkpoints.append(Checkpoint(self.sequence, FORMAT, state))
        self.saved_at, self._format = self.sequence, FORMAT

    def take_batch(self) -> Batch:
        batch, self.batch = self.batch, Batch()
        return batch

    def _middles(self, command: AnyCommand) -> dict[str, int]:
        """The arrival price of an order about to be sent: the middle of the protected quote, else the last sale."""
        symbol = getattr(command, "symbol", None) or next(iter(self.engine.listings), "")
        if symbol not in self.engine.listings:
            return {}
        quote = self.engine.listings[symbol].protected_quote()
        two_sided = quote.bid and quote.ask
        return {
            symbol: ((quote.bid or 0) + (quote.ask or 0)) // 2
            if two_sided
            else self.classroom.exchange.last_price(symbol)
        }
