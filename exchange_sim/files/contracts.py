"""The keys of a scenario file that set up options and futures."""

import datetime as dt
from typing import get_args

from msgspec import Struct

from ..clearing import identifiers
from ..clearing.commands import AdjustmentRules, ClearingCommand, ContractKind, Grant, ListSeries, SetClearing
from ..clearing.exchange import Exchange
from ..engine.events import Rejected
from ..engine.matching_engine import MatchingEngine
from ..engine.prices import Price
from ..engine.symbols import Symbol
from ..engine.vocabulary import RefusalError
from ..teaching.refusals import why_refused
from .errors import FieldError
from .fields import read_choice, read_list, read_struct

CONTRACT_KEYS = ("options", "adjustment_rules")


class Contracts(Struct):
    """An entry of `options`: a series with one long and one short position. A future's `strike` is its price."""

    id: str
    contracts: int = 1
    strike: Price | None = None
    kind: ContractKind = "call"
    symbol: str | None = None
    multiplier: int = 100
    expires: dt.date | None = None
    long: str = "HOLDER"
    short: str = "WRITER"

    def commands(self) -> list[ClearingCommand]:
        future = self.kind == "future"
        series = ListSeries(
            series=self.id,
            symbol=self.symbol,
            kind=self.kind,
            strike=None if future else self.strike,
            price=self.strike or None if future else None,
            multiplier=self.multiplier,
            expires=self.expires,
        )
        return [series, Grant(series=self.id, contracts=self.contracts, long=self.long, short=self.short)]


def read_contracts(given: dict[str, object], symbols: list[Symbol], date: dt.date) -> list[ClearingCommand]:
    """Returns the commands that list the contracts. Anything that the clearing house would refuse is a `FieldError`."""
    for index, symbol in enumerate(symbols):
        try:
            identifiers.check_symbol(symbol, symbols[:index])
        except RefusalError as refusal:
            raise FieldError(why_refused(refusal), ("symbols", index, refusal.field)) from None
    commands: list[ClearingCommand] = []
    key = "adjustment_rules"
    try:
        if given.get(key) is not None:
            commands.append(read_struct(SetClearing, {key: read_choice(given[key], get_args(AdjustmentRules))}))
        if given.get(key := "options") is not None:
            trial = Exchange(MatchingEngine({}, symbols, date=date))
            for entry in read_list(given[key], lambda value: _tried(trial, read_struct(Contracts, value))):
                commands += entry
    except FieldError as fault:
        raise fault.under(key) from None
    return commands


def _tried(trial: Exchange, entry: Contracts) -> list[ClearingCommand]:
    commands = entry.commands()
    for event in (event for command in commands for event in trial.apply(command)):
        if isinstance(event, Rejected):
            raise FieldError(why_refused(event), ({"series": "id", "price": "strike"}.get(event.field, event.field),))
    return commands
