"""A scenario's steps, played once and kept, so that any of them can be shown fill by fill."""

from collections.abc import Sequence

from msgspec.structs import replace

from ..classroom.classroom import Classroom
from ..classroom.commands import AnyCommand
from ..engine.commands import Instruction, Wait
from ..engine.events import Delayed
from ..engine.playback import Playback
from ..engine.snapshot import restore, take_snapshot
from ..language import say
from .acts import Act, Played, build_act
from .budgets import Budget
from .event_log import EventLog
from .narration import Audience, Line
from .wording import describe


class Run:
    """Messages that leave the speed bump between two steps count in the earlier step, so runs can be compared."""

    def __init__(
        self,
        classroom: Classroom,
        commands: Sequence[AnyCommand],
        count: int | None = None,
        budget: Budget | None = None,
    ) -> None:
        self.classroom = classroom
        self._commands = commands
        self._budget = budget or Budget()
        self._start = take_snapshot(classroom.engine)
        self.steps: list[Played] = []
        self.events = EventLog(classroom)
        self._adjustment_rules = [classroom.exchange.house.adjustment_rules]
        self.play_to(len(commands) if count is None else count)

    def play_to(self, count: int) -> None:
        """Goes on until so many steps have been played."""
        engine, commands = self.classroom.engine, self._commands
        for index in range(len(self.steps), min(count, len(commands))):
            before = len(self.events)
            self._apply(commands[index])
            following = commands[index + 1].at if index + 1 < len(commands) else None
            while (until := engine.last_release()) is not None and (following is None or engine.now < following):
                self._apply(Wait(at=min(until, following or until)))
            self.steps.append(Played(commands[index], engine.now, self.events[before:]))
            self._adjustment_rules.append(self.classroom.exchange.house.adjustment_rules)

    def _apply(self, command: AnyCommand) -> None:
        """One command can skip years, so the budget is checked at each scheduled event on the way."""
        classroom = self.classroom
        while (due := classroom.next_due()) is not None and (at := max(due, classroom.engine.now + 1)) < command.at:
            self.events.apply(Wait(at=at))
            self._budget.check(len(self.events))
        self.events.apply(command)
        self._budget.check(len(self.events))

    def act(self, index: int) -> Act:
        """Index -1 is the market before any step."""
        playback = Playback(restore(self._start), keep_spent=True)
        for played in self.steps[: max(index, 0)]:
            playback.follow(*played)
        played = self.steps[index] if index >= 0 else Played(Wait(), 0, [])
        command, engine = played.command, playback.engine
        order = engine.orders.get(command.id) if isinstance(command, Instruction) else None
        named = order.book.symbol.symbol if order else getattr(command, "symbol", None)
        symbol = named if named in engine.listings else next(iter(engine.listings))
        act = build_act(playback, played, symbol, Audience(), adjustment_rules=self._adjustment_rules[max(index, 0)])
        if index < 0:
            return replace(act, frames=act.frames[-1:])
        title = describe(command)
        # Drops the first lines if the title covers them: the order's arrival, and a delay that ended in this step.
        said = next((at + 1 for at, line in enumerate(act.lines[:2]) if line == Line("order", title)), 0)
        if said == 2 and not isinstance(played.events[0], Delayed):
            said = 0
        frames = [replace(frame, told=max(frame.told - said, 0)) for frame in act.frames]
        if len(engine.venues) > 1 and (venue := getattr(command, "venue", None)):
            title = say("{command}, on {venue}", command=title, venue=venue)
        return replace(act, title=title, lines=act.lines[said:], frames=frames)
