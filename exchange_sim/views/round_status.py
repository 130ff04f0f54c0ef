"""How far a round has run, and the terms that it is played on."""

from msgspec import Struct

from ..classroom.classroom import Classroom
from ..classroom.commands import SetFees, SetLimits
from ..classroom.timer import Timer
from ..engine.rules import RuleSet
from ..engine.symbols import Symbol


class RoundStatus(Struct, frozen=True):
    """`elapsed` and `length` are in milliseconds, and leave pauses out. A round with no `length` has no end."""

    elapsed: int
    length: int | None
    paused: bool
    ended: bool
    symbols: list[str]
    venues: list[str]
    limits: SetLimits
    fees: SetFees


class RoundTerms(Struct):
    """What no order changes."""

    timer: Timer
    length: int | None
    symbols: dict[str, Symbol]
    venues: dict[str, RuleSet]
    limits: SetLimits
    fees: SetFees

    def status(self, now: int) -> RoundStatus:
        return RoundStatus(
            elapsed=self.timer.elapsed(now),
            length=self.length,
            paused=self.timer.paused,
            ended=self.timer.ended,
            symbols=list(self.symbols),
            venues=list(self.venues),
            limits=self.limits,
            fees=self.fees,
        )


def round_terms(classroom: Classroom) -> RoundTerms:
    engine, arranged = classroom.engine, classroom.arrangements
    symbols = {name: listing.symbol for name, listing in engine.listings.items()}
    fees = arranged.fees.schedules[-1]
    return RoundTerms(arranged.timer, arranged.length, symbols, dict(engine.venues), arranged.limits, fees)


def round_status(classroom: Classroom, now: int) -> RoundStatus:
    return round_terms(classroom).status(now)
