"""Who is connected, by the heartbeats of the web processes."""

from collections import OrderedDict
from collections.abc import Iterable, Mapping

from ..views.statements import Viewer
from .messages import HEARTBEAT_SECONDS

# Long enough to allow for a page reload or one late heartbeat.
GRACE_MS = (2 * HEARTBEAT_SECONDS + 1) * 1_000


class Presence:
    def __init__(self) -> None:
        self._viewers: dict[str, Viewer] = {}
        # By account, from the one seen longest ago.
        self._seen: OrderedDict[str, int] = OrderedDict()
        self._connections: dict[str, int] = {}

    def saw(self, viewers: Iterable[Viewer], connections: Iterable[str], now: int) -> None:
        for viewer in viewers:
            self._viewers[viewer.account], self._seen[viewer.account] = viewer, now
            self._seen.move_to_end(viewer.account)
        self._connections.update(dict.fromkeys(connections, now))

    def viewers(self, now: int) -> Mapping[str, Viewer]:
        """By account."""
        while self._seen and next(iter(self._seen.values())) < now - GRACE_MS:
            del self._viewers[self._seen.popitem(last=False)[0]]
        return self._viewers

    def lost(self, guarded: Iterable[str], now: int) -> list[str]:
        """Returns the cancel-on-disconnect connections that have gone silent. A new one gets the full grace period."""
        self._connections = {name: self._connections.get(name, now) for name in guarded}
        return sorted(name for name, seen in self._connections.items() if now - seen > GRACE_MS)
