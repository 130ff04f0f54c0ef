"""The keys of a scenario file that set up options and futures."""

from ..clearing.commands import ClearingCommand
from ..engine.symbols import Symbol

CONTRACT_KEYS: tuple[str, ...] = ()


def read_contracts(given: dict[str, object], symbols: list[Symbol]) -> list[ClearingCommand]:
    return []
