"""The definition of a case: its venues, symbols, bots, limits and texts."""

import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from ..classroom.commands import AnyCommand, BotKind, News, SetBot, SetFees, SetLimits, SetRound, Tender
from ..engine.commands import ListSymbol, SetRules
from ..engine.rules import RuleSet
from ..engine.symbols import Symbol

# Invented firms. Students share them, which is what makes broker priority visible.
FIRMS = {
    "ALDR": "Alder Securities",
    "BRCH": "Birch Capital",
    "CEDR": "Cedar Brokerage",
    "ELM": "Elm Markets",
    "FIR": "Fir Trading",
    "MAPL": "Maple Partners",
}

Script = Callable[[random.Random], Iterable[News | Tender]]


@dataclass(frozen=True)
class CaseBot:
    """A bot that trades each of a case's symbols."""

    kind: BotKind
    every_ms: int
    lots: int
    venue: str | None = None


@dataclass(frozen=True)
class Case:
    key: str
    title: str
    summary: str
    venues: dict[str, RuleSet]
    symbols: tuple[Symbol, ...]
    round: SetRound
    bots: tuple[CaseBot, ...] = ()
    limits: SetLimits | None = None
    fees: SetFees | None = None
    brief: tuple[str, ...] = ()
    debrief: tuple[str, ...] = ()
    script: Script = lambda _: ()

    def setup(self) -> Iterator[AnyCommand]:
        yield from (SetRules(venue=name, rules=rules) for name, rules in self.venues.items())
        firms = list(FIRMS)
        for place, symbol in enumerate(self.symbols):
            yield ListSymbol(settings=symbol)
            for number, bot in enumerate(self.bots):
                yield SetBot(
                    name=f"{symbol.symbol}-{number + 1}",
                    kind=bot.kind,
                    symbol=symbol.symbol,
                    venue=bot.venue,
                    member=firms[(place + number) % len(firms)],
                    every_ms=bot.every_ms,
                    lots=bot.lots,
                )
        yield from filter(None, (self.round, self.limits, self.fees))
