"""What a lesson shows besides the book: one trader's position, and the terms of options and futures."""

from msgspec import Struct

from ..clearing.commands import AdjustmentRules, ContractKind
from ..clearing.contracts import Terms
from ..clearing.exchange import Exchange
from ..clearing.positions import Position
from ..engine.prices import Price


class Stake(Struct, frozen=True):
    """A trader's position in one symbol. `cash` is what was received for it, less what was paid."""

    trader: str
    shares: int
    cash: Price
    shares_value: Price
    profit: Price


class SeriesTerms(Struct, frozen=True):
    """`cost` is paid for what one contract `delivers` and its `cash`. `value` is the gain on all the contracts."""

    id: str
    kind: ContractKind
    contracts: int
    strike: Price
    cost: Price
    delivers: dict[str, int]
    cash: Price
    value: Price


class ContractSheet(Struct, frozen=True):
    symbol: str
    share_price: Price
    adjustment_rules: AdjustmentRules
    series: list[SeriesTerms]


def stake_of(exchange: Exchange, trader: str, symbol: str) -> Stake:
    held = exchange.ledger.accounts.get(trader, {}).get(symbol, Position())
    value = held.shares * exchange.mark(symbol)
    return Stake(trader, held.shares, held.cash, value, held.cash + value)


def series_on(exchange: Exchange, symbol: str) -> list[str]:
    """The series that are written on the symbol, or that deliver it."""
    open_series = ((name, one.terms) for name, one in exchange.house.series.items() if not one.expired)
    return [name for name, terms in open_series if symbol in (terms.symbol, *terms.securities)]


def contract_sheet(exchange: Exchange, symbol: str, names: list[str]) -> ContractSheet:
    house, marks = exchange.house, exchange.marks()
    found = ((name, house.series[name]) for name in names if name in house.series)
    series = [_series_terms(name, one.terms, one.open_interest, marks) for name, one in found]
    return ContractSheet(symbol, marks[symbol], house.adjustment_rules, series)


def _series_terms(name: str, terms: Terms, contracts: int, marks: dict[str, int]) -> SeriesTerms:
    cost, value = terms.strike * terms.multiplier, terms.exercise_value(marks) * contracts
    return SeriesTerms(name, terms.kind, contracts, terms.strike, cost, terms.securities, terms.cash, value)
