"""The events of commands played in this process, each with the rulebook that explains it."""

from collections.abc import Iterator

from ..classroom.classroom import Classroom
from ..classroom.commands import AnyCommand
from ..classroom.events import AnyEvent
from ..views.rulebooks import Rulebook, Rulebooks


class EventLog(list[AnyEvent]):
    """Add events only through `apply`, which records the rulebook of each."""

    def __init__(self, classroom: Classroom) -> None:
        super().__init__()
        self._classroom = classroom
        self._in_force = Rulebooks(classroom.engine, classroom.exchange.house.adjustment_rules)
        self._rulebooks: list[Rulebook] = []

    def apply(self, command: AnyCommand) -> list[AnyEvent]:
        """Returns the command's own events."""
        events = self._classroom.apply(command)
        self.extend(events)
        self._rulebooks += [self._in_force.follow(event, command) for event in events]
        return events

    def with_rulebooks(self, start: int = 0) -> Iterator[tuple[AnyEvent, Rulebook]]:
        return zip(self[start:], self._rulebooks[start:], strict=True)
