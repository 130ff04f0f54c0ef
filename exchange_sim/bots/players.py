"""Recordings of real order flow, played into a live market a few moves at a time."""

from collections.abc import Callable, Iterator
from itertools import islice

from ..classroom.accounts import qualified, recording_account
from ..classroom.classroom import Classroom
from ..classroom.commands import AnyCommand, Progress, RecordingPlayed
from ..classroom.recordings import Playing
from ..engine.commands import Cancel, ListSymbol
from ..engine.matching_engine import MatchingEngine
from ..files.recordings import Recording, Sender
from ..views.blotter import Blotter

# The most moves sent in one turn, at any speed. A recording that needs more falls behind, but skips nothing.
MOVES_A_TURN = 150
TURN_MS = 50
# How often progress is stored while a recording has no moves to send.
BOOKMARK_MS = 1_000


class Players:
    def __init__(self, load: Callable[[int], bytes | None]) -> None:
        self._load = load
        self._players: dict[str, Player] = {}
        # Every recording's account up to this number has stopped and has no orders left, so it is not checked again.
        self._cleared_up_to = 0
        self.next_turn: int | None = None

    def moves(self, classroom: Classroom, blotter: Blotter, now: int) -> Iterator[AnyCommand]:
        if self.next_turn is not None and now < self.next_turn:
            return
        playing = {one.account: one for one in classroom.arrangements.recordings.playing.values()}
        running = {account: one for account, one in playing.items() if not one.progress.is_over}
        self._players = {account: player for account, player in self._players.items() if account in running}
        left_over = self._stopped_accounts(classroom, blotter, playing)
        self.next_turn = now + TURN_MS if running or left_over else None
        if cancels := list(islice(_cancels(classroom.engine, blotter, left_over), MOVES_A_TURN)):
            yield from cancels
            return
        for account, one in running.items():
            if account not in self._players:
                if (recording := Recording.unpacked(self._load(one.recording))) is None:
                    yield RecordingPlayed(account=account, progress=Progress(problem="missing"))
                    continue
                self._players[account] = Player(recording, one, classroom.elapsed(now))
            yield from self._players[account].moves(one, classroom, blotter, now, MOVES_A_TURN // len(running))

    def _stopped_accounts(self, classroom: Classroom, blotter: Blotter, playing: dict[str, Playing]) -> list[str]:
        """Returns the accounts of stopped recordings that still have open orders."""
        stopped = []
        for number in range(self._cleared_up_to + 1, classroom.arrangements.recordings.started + 1):
            if (account := recording_account(number)) in playing:
                continue
            if blotter.of(account):
                stopped.append(account)
            elif number == self._cleared_up_to + 1:
                self._cleared_up_to = number
        return stopped


def _cancels(engine: MatchingEngine, blotter: Blotter, accounts: list[str]) -> Iterator[Cancel]:
    for account in accounts:
        for order_id, record in blotter.of(account).items():
            if not record.until and "cancel" in engine.book(record.symbol, record.venue).phase.takes:
                yield Cancel(id=order_id, trader=account)


class Player:
    """Plays one recording. Its time advances only while it can trade, so a pause, halt or restart skips no move."""

    def __init__(self, recording: Recording, playing: Playing, elapsed: int) -> None:
        self.recording = recording
        self.sender = Sender(qualified(playing.account, ""), playing.account, playing.symbol, playing.venue)
        self.played, self.time = playing.progress.played, float(playing.progress.time)
        self._elapsed = self._marked_at = elapsed

    def moves(
        self, playing: Playing, classroom: Classroom, blotter: Blotter, now: int, most: int
    ) -> Iterator[AnyCommand]:
        engine, recording, elapsed = classroom.engine, self.recording, classroom.elapsed(now)
        passed, self._elapsed = elapsed - self._elapsed, elapsed
        if not playing.progress.moves:
            if playing.symbol not in engine.listings:
                yield ListSymbol(settings=recording.symbol(playing.symbol))
            listing = engine.listings.get(playing.symbol)
            if not (listing and listing.status == "listed" and recording.suits(listing.symbol)):
                yield RecordingPlayed(account=playing.account, progress=Progress(problem="unsuited"))
                return
            yield self._bookmark(playing)
        book = engine.book(playing.symbol, playing.venue)
        barred = playing.account in engine.access.traders
        if playing.paused or classroom.arrangements.timer.paused or barred or not book.phase.matches:
            return

        def open_quantity(order_id: str) -> int:
            # The blotter is used because it also knows about orders that are still in the speed bump.
            return record.open if (record := blotter.get(order_id)) else 0

        self.time += passed * float(playing.speed)
        last = min(self.played + most, len(recording))
        while self.played < last and (move := recording[self.played]).at <= self.time and book.phase.matches:
            self.played += 1
            if command := self.sender.command(move, open_quantity):
                yield command
        self.time = min(self.time, recording[min(self.played, len(recording) - 1)].at)
        if self.played != playing.progress.played or elapsed >= self._marked_at + BOOKMARK_MS:
            yield self._bookmark(playing)

    def _bookmark(self, playing: Playing) -> RecordingPlayed:
        self._marked_at = self._elapsed
        progress = Progress(self.played, len(self.recording), int(self.time), self.recording.outline.length)
        return RecordingPlayed(account=playing.account, progress=progress)
