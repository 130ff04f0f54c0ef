"""The commands that start a round."""

import datetime as dt
import random
from collections.abc import Iterator

from msgspec.structs import replace

from ..classroom.classroom import Classroom
from ..classroom.commands import AnyCommand, Pause
from ..engine.commands import ListSymbol, Schedule, SetRules
from ..language import phrase
from .case import Case

NOT_STARTED = phrase("The round has not started yet.")


def opening_moves(case: Case | None, seed: int) -> Iterator[AnyCommand]:
    """A round waits for its instructor, so that the class can come in first."""
    if case:
        yield from case.script(random.Random(seed))
    yield Pause(why=NOT_STARTED)


def same_setup(classroom: Classroom) -> Iterator[AnyCommand]:
    """A market as its instructor has arranged it, with no orders, no positions and the prices that it began with."""
    market, arranged = classroom.market, classroom.arrangements
    yield from (SetRules(venue=name, rules=rules) for name, rules in market.venues.items())
    listed = {name: listing.symbol for name, listing in market.listings.items() if listing.status != "delisted"}
    for name, symbol in listed.items():
        first = replace(symbol, previous_close=arranged.values[name].levels[0][1])
        yield ListSymbol(settings=replace(first, mgf=first.mgf and first.guaranteed_size))
    planned = [item.content for item in arranged.bulletins.items.values()]
    own = [content for content in planned if content.second is not None and not content.scripted]
    of_listed = [command for command in (*arranged.bots.values(), *own) if command.symbol in (None, *listed)]
    for command in (arranged.round, arranged.limits, arranged.fees.schedules[-1], *of_listed):
        yield replace(command, at=0)
    clock = market.clock
    times = {
        name: (dt.datetime.min + dt.timedelta(milliseconds=getattr(clock, name))).time()
        for name in ("pre_open", "open", "close")
    }
    speed = arranged.timer.speed if arranged.timer.paused else clock.speed
    yield Schedule(
        time=times["open"],
        speed=speed,
        automatic=clock.automatic,
        pre_open=times["pre_open"],
        open=times["open"],
        close=times["close"],
    )
