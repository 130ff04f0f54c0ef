"""Tracks the symbols and the clock as the instructor set them up, without the changes that the round made."""

import datetime as dt
from collections.abc import Iterable, Sequence

from msgspec import Struct, field

from ..engine.commands import Delist, ListSymbol, Schedule, Tune, action_of
from ..engine.events import Accepted, Listed, Rejected
from ..engine.symbols import Symbol
from .commands import AnyCommand, ListSymbols, Resume
from .events import AnyEvent

_CHOICES = frozenset({ListSymbol, ListSymbols, Tune, Delist})


class Settings(Struct, frozen=True):
    """The two settings of a symbol that can change by themselves during a round."""

    previous_close: int
    mgf: int | None


class Setup(Struct):
    """Each symbol's settings as the instructor chose them (`chosen`), and as they are at present (`present`).

    A company created by a spin-off is not in `chosen`. One that disappeared in a merger still is.
    """

    chosen: dict[str, Settings] = field(default_factory=dict)
    present: dict[str, Settings] = field(default_factory=dict)
    # The time of day that was last set before the round started.
    time: dt.time | None = None
    started: bool = False

    @classmethod
    def of(cls, symbols: Iterable[Symbol]) -> "Setup":
        settings = {symbol.symbol: Settings(symbol.previous_close, symbol.mgf) for symbol in symbols}
        return cls(settings, dict(settings))

    def follow(self, command: AnyCommand, events: Sequence[AnyEvent]) -> None:
        if not self.started:
            # A round that does not wait for its class has started by its first order.
            self.started = isinstance(command, Resume) or any(type(event) is Accepted for event in events)
            if isinstance(command, Schedule) and command.time is not None and not _is_refused(command, events):
                self.time = command.time
        own = _own_listings(command, events) if type(command) in _CHOICES else ()
        for event in events:
            if type(event) is Listed:
                name, now = event.settings.symbol, Settings(event.settings.previous_close, event.settings.mgf)
                if any(event is one for one in own):
                    self._choose(name, now, delists=isinstance(command, Delist))
                self.present[name] = now

    def _choose(self, name: str, now: Settings, *, delists: bool) -> None:
        """Records an edit. A form sends all of a symbol's settings, so only those that changed count as chosen."""
        before, chosen = self.present.get(name), self.chosen.get(name)
        if delists:
            self.chosen.pop(name, None)
        elif before is None:
            self.chosen[name] = now
        elif chosen:
            close = chosen.previous_close if now.previous_close == before.previous_close else now.previous_close
            self.chosen[name] = Settings(close, chosen.mgf if now.mgf == before.mgf else now.mgf)


def _is_refused(command: AnyCommand, events: Sequence[AnyEvent]) -> bool:
    return any(isinstance(event, Rejected) and event.action == action_of(command) for event in events)


def _own_listings(command: AnyCommand, events: Sequence[AnyEvent]) -> list[Listed]:
    """Returns the `Listed` events that the command caused. They come after any from a new day that began meanwhile."""
    if _is_refused(command, events):
        return []
    listed = [event for event in events if isinstance(event, Listed)]
    return listed[-len(command.symbols) :] if isinstance(command, ListSymbols) and command.symbols else listed[-1:]
