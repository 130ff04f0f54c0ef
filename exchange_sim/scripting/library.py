"""The exchange as a library, for a notebook or a script. It needs no server, database or Redis."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import Self

from msgspec.structs import replace

from ..classroom.commands import AnyCommand
from ..classroom.events import AnyEvent
from ..engine.commands import Entered, Instruction, Wait, action_of
from ..engine.events import Corrected, Rejected
from ..engine.prices import decimal_text
from ..engine.trades import Trade
from ..engine.vocabulary import DEALER, MAKER, RefusalError
from ..files.errors import FieldError, FileError
from ..files.fields import read_command
from ..files.scalars import as_key
from ..files.scenarios import ACTIONS, STEP_MS, Scenario, checked_rules, read_scenario
from ..files.sources import load
from ..language import say
from ..teaching.event_log import EventLog
from ..teaching.fills import why_traded
from ..teaching.refusals import why_refused
from ..teaching.statements import tell_order, tell_refusal
from ..views.blotter import Blotter, OrderRecord
from ..views.books import symbol_view
from ..views.plain import plain
from ..views.rulebooks import Rulebook
from .books import Book, as_book
from .desk import Desk, id_of
from .records import Order, Record, RefusedError, as_order

Rules = str | Mapping[str, object]


class LocalMarket(Desk):
    """A market in your own process. `setup` takes the scenario keys `venues`, `start`, `date`, `seed` and `options`.

    Unless a command gives its own `at`, it is sent one second after the one before, and time then advances until it has
    passed any speed bump.
    """

    def __init__(
        self, rules: Rules | None = None, symbols: Sequence[Mapping[str, object]] | None = None, **setup: object
    ) -> None:
        with _refusing():
            self._begin(read_scenario({"rules": rules, "symbols": symbols, "steps": [], **setup}))

    @classmethod
    def play(cls, path: str | PathLike[str], rules: Rules | None = None) -> Self:
        """Plays a file under its own rules or others, and returns the market. Refused steps are in `rejects`."""
        market = cls()
        with _refusing():
            scenario, *others = load(Path(path))
            if others:
                raise FileError(str(path), say("holds several scenarios; give a file with one"))
            market._begin(scenario if rules is None else scenario.under(checked_rules(rules)))
        return market

    def send(self, action: str, /, **fields: object) -> Order | None:
        kind = ACTIONS.get(as_key(action))
        if kind and issubclass(kind, Entered) and fields.get("id") is None:
            fields["id"] = self._new_id()
        with _refusing():
            command = read_command(fields | {"action": action}, ACTIONS)
            if isinstance(command, Instruction) and command.id in ("", DEALER, MAKER):
                raise FieldError(say("cannot be empty, DEALER or MAKER"), ("id",))
        is_timed = fields.get("at") is not None
        start = len(self._events)
        self._apply(command if is_timed else replace(command, at=self._next_at))
        if not is_timed:
            self._wait_out_the_speed_bump()
        about = (action_of(command), getattr(command, "id", None))
        for event, rulebook in self._events.with_rulebooks(start):
            # An earlier command may leave the speed bump and be refused meanwhile. Only this one's refusal is raised.
            if isinstance(event, Rejected) and (event.action, event.id) == about:
                raise RefusedError(**plain(tell_refusal(event, rulebook)))
        return self.order(command.id) if isinstance(command, Instruction) else None

    def order(self, order: Order | str) -> Order:
        if (record := self._records.get(id_of(order))) is None:
            raise RefusedError("unknown_order", say("There is no order {id}.", id=id_of(order)), "id")
        return as_order(plain(tell_order(record)) | {"id": record.terms.id})

    def orders(self, status: str | None = None) -> list[Order]:
        """Returns the orders, oldest first."""
        return [self.order(name) for name, record in self._records.items() if status in (None, record.status)]

    def book(self, symbol: str | None = None, venue: str | None = None) -> Book:
        """Returns a book. The defaults are the first symbol and the first venue."""
        with _refusing():
            name = self._classroom.engine.listing(symbol).symbol.symbol
        return as_book(plain(symbol_view(self._classroom.exchange, name)), venue)

    def trades(self, symbol: str | None = None) -> list[Record]:
        """Returns every fill with its reason and any correction, oldest first, in a form for `pandas.DataFrame`."""
        return [dict(record) for record in self._trades.values() if symbol in (None, record["symbol"])]

    def rejects(self) -> list[Record]:
        """Returns every command that the rules refused, oldest first."""
        return [
            {"id": refusal.id, "action": refusal.action} | plain(tell_refusal(refusal, rulebook))
            for refusal, rulebook in self._events.with_rulebooks()
            if isinstance(refusal, Rejected)
        ]

    def _repr_html_(self) -> str:
        return "".join(self.book(one.symbol.symbol, one.venue)._repr_html_() for one in self._classroom.engine.books())

    def _begin(self, scenario: Scenario) -> None:
        self._classroom, self._blotter = scenario.classroom(), Blotter()
        self._records: dict[str, OrderRecord] = {}
        self._trades: dict[int, Record] = {}
        self._events = EventLog(self._classroom)
        self._next_at = 0
        for step in scenario.steps:
            self._apply(step.command)
        self._wait_out_the_speed_bump()

    def _new_id(self) -> str:
        number = len(self._records) + 1
        while f"o{number}" in self._records:
            number += 1
        return f"o{number}"

    def _apply(self, command: AnyCommand) -> list[AnyEvent]:
        self._next_at = max(command.at, self._classroom.engine.now) + STEP_MS
        return self._follow(self._events.apply(command))

    def _wait_out_the_speed_bump(self) -> list[AnyEvent]:
        events: list[AnyEvent] = []
        while (until := self._classroom.engine.last_release()) is not None:
            events += self._follow(self._events.apply(Wait(at=until)))
        return events

    def _follow(self, events: list[AnyEvent]) -> list[AnyEvent]:
        self._records |= self._blotter.follow(events, self._classroom.engine, {}, 0)
        for event, rulebook in self._events.with_rulebooks(len(self._events) - len(events)):
            if isinstance(event, Trade):
                self._trades[event.number] = _record(event, rulebook)
            elif isinstance(event, Corrected):
                terms = {"quantity": event.quantity, "price": Decimal(decimal_text(event.price))}
                self._trades[event.trade.number] |= terms
        return list(events)


def _record(trade: Trade, rulebook: Rulebook) -> Record:
    return {
        "number": trade.number,
        "at": trade.at,
        "symbol": trade.symbol,
        "venue": trade.venue,
        "buy": trade.buy.id,
        "sell": trade.sell.id,
        "buyer": trade.buy.member,
        "seller": trade.sell.member,
        "quantity": trade.quantity,
        "price": Decimal(decimal_text(trade.price)),
        "rule": trade.rule,
        "public": trade.public,
        "why": why_traded(trade, rulebook=rulebook),
    }


@contextmanager
def _refusing() -> Iterator[None]:
    """Turns the errors of files, fields and the engine into `RefusedError`, so that callers catch only
    one exception.
    """
    try:
        yield
    except FieldError as fault:
        why = f"{fault.field}: {fault.cause}" if fault.field else fault.cause
        raise RefusedError("bad_request", why, fault.field) from None
    except FileError as error:
        raise RefusedError("bad_file", str(error), "path") from None
    except RefusalError as refusal:
        raise RefusedError(refusal.reason.value, why_refused(refusal), refusal.field) from None


# `Market` is the public name. The class has another name, to tell it apart from the `Market` in `webui.models`.
Market = LocalMarket
