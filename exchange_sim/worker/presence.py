"""Who is connected, by the heartbeats of the web processes."""

from collections.abc import Iterable

from ..views.statements import Viewer
from .messages import HEARTBEAT_SECONDS

# Long enough to allow for a page reload or one late heartbeat.
GRACE_MS = (2 * HEARTBEAT_SECONDS + 1) * 1_000


class Presence:
    def __init__(self) -> None:
        self._viewers: dict[Viewer, int] = {}
        self._connections: dict[str, int] = {}

    def saw(self, viewers: Iterable[Viewer], connections: Iterable[str], now: int) -> None:
        self._viewers.update(dict.fromkeys(viewers, now))
        self._connections.update(dict.fromkeys(connections, now))

    def viewers(self, now: int) -> list[Viewer]:
        if min(self._viewers.values(), default=now) < now - GRACE_MS:
            self._viewers = {viewer: seen for viewer, seen in self._viewers.items() if now - seen <= GRACE_MS}
        return list(self._viewers)

    def lost(self, guarded: Iterable[str], now: int) -> list[str]:
        """Returns the cancel-on-disconnect connections that have gone silent. A new one gets the full grace period."""
        self._connections = {name: self._connections.get(name, now) for name in guarded}
        return sorted(name for name, seen in self._connections.items() if now - seen > GRACE_MS)
