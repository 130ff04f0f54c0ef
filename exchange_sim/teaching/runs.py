"""A scenario's steps, played once and kept, so that any of them can be staged."""

from collections.abc import Sequence

from msgspec.structs import replace

from ..classroom.classroom import Classroom
from ..classroom.commands import AnyCommand
from ..engine.commands import Instruction, Wait
from ..engine.events import Delayed
from ..engine.snapshot import restore, take_snapshot
from ..language import say
from .acts import Act, Played, stage
from .event_log import EventLog
from .narration import Audience, Line
from .playback import Playback
from .wording import describe


class TooLongError(ValueError):
    """The steps made more events than their reader allows."""


class Run:
    """What the speed bump releases before the next step counts with the step before, so runs stay in step."""

    def __init__(
        self,
        classroom: Classroom,
        commands: Sequence[AnyCommand],
        count: int | None = None,
        most_events: int | None = None,
    ) -> None:
        self.classroom = classroom
        self._start = take_snapshot(classroom.market)
        self.steps: list[Played] = []
        self.events = EventLog(classroom)
        self._adjustment_rules = [classroom.exchange.house.adjustment_rules]
        market = classroom.market
        for index, command in enumerate(commands[:count]):
            events = self.events.apply(command)
            if flights := market.speed_bump.in_flight:
                until = max(flight.until for flight in flights)
                following = commands[index + 1].at if index + 1 < len(commands) else until
                events += self.events.apply(Wait(at=min(until, following)))
            self.steps.append(Played(command, market.floor.now, events))
            self._adjustment_rules.append(classroom.exchange.house.adjustment_rules)
            if most_events is not None and len(self.events) > most_events:
                raise TooLongError(say("These steps make more than {most} events.", most=most_events))

    def act(self, index: int) -> Act:
        """Index -1 is the market before any step."""
        playback = Playback(restore(self._start), keep_spent=True)
        for played in self.steps[: max(index, 0)]:
            playback.follow(*played)
        played = self.steps[index] if index >= 0 else Played(Wait(), 0, [])
        command, market = played.command, playback.market
        order = market.floor.orders.get(command.id) if isinstance(command, Instruction) else None
        named = order.book.symbol.symbol if order else getattr(command, "symbol", None)
        symbol = named if named in market.listings else next(iter(market.listings))
        act = stage(playback, played, symbol, Audience(), adjustment_rules=self._adjustment_rules[max(index, 0)])
        if index < 0:
            return replace(act, frames=act.frames[-1:])
        title = describe(command)
        # The title tells of the order's arrival, and of a wait that was over within the step.
        said = next((at + 1 for at, line in enumerate(act.lines[:2]) if line == Line("order", title)), 0)
        if said == 2 and not isinstance(played.events[0], Delayed):
            said = 0
        frames = [replace(frame, told=max(frame.told - said, 0)) for frame in act.frames]
        if len(market.venues) > 1 and (venue := getattr(command, "venue", None)):
            title = say("{command}, on {venue}", command=title, venue=venue)
        return replace(act, title=title, lines=act.lines[said:], frames=frames)
