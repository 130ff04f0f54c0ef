"""Which recordings of real order flow are playing, and how far each has got. `bots.players` sends their orders."""

from decimal import Decimal

from msgspec import Struct, field
from msgspec.structs import replace

from ..engine.matching_engine import MatchingEngine
from ..engine.symbols import check_name
from ..engine.vocabulary import Reason, RefusalError
from .accounts import recording_account
from .bulletins import check_range
from .commands import PaceRecording, PlayRecording, Progress, RecordingCommand, RecordingPlayed

MOST_PLAYING = 5
SLOWEST, FASTEST = Decimal("0.01"), 10_000


class Playing(Struct, frozen=True):
    recording: int
    account: str
    symbol: str
    venue: str
    speed: Decimal
    paused: bool = False
    progress: Progress = Progress()


class Recordings(Struct):
    """The recordings being played, by symbol.

    Each run gets a new account, so its order ids never repeat earlier ones.
    """

    playing: dict[str, Playing] = field(default_factory=dict)
    started: int = 0

    def carry_out(self, command: RecordingCommand, engine: MatchingEngine) -> None:
        if isinstance(command, RecordingPlayed):
            for symbol, playing in self.playing.items():
                if playing.account == command.account:
                    self.playing[symbol] = replace(playing, progress=command.progress)
        elif isinstance(command, PlayRecording):
            self._start(command, engine)
        elif command.symbol not in self.playing:
            raise RefusalError(Reason.BAD_SETTING, "symbol", "not_playing", symbol=command.symbol)
        elif isinstance(command, PaceRecording):
            playing = self.playing[command.symbol]
            speed = playing.speed if command.speed is None else _checked(command.speed)
            paused = playing.paused if command.paused is None else command.paused
            self.playing[command.symbol] = replace(playing, speed=speed, paused=paused)
        else:
            del self.playing[command.symbol]

    def _start(self, command: PlayRecording, engine: MatchingEngine) -> None:
        symbol, venue = command.symbol, command.venue or next(iter(engine.venues), "")
        check_name(symbol, "symbol")
        check_range(command.recording, "recording", 1, 2**31 - 1)
        speed = _checked(command.speed)
        if venue not in engine.venues:
            raise RefusalError(Reason.UNKNOWN_VENUE, "venue", venue=venue)
        if symbol in self.playing and not self.playing[symbol].progress.is_over:
            raise RefusalError(Reason.BAD_SETTING, "symbol", "playing", symbol=symbol)
        if symbol not in self.playing and len(self.playing) >= MOST_PLAYING:
            raise RefusalError(Reason.BAD_SETTING, "symbol", "recordings", most=MOST_PLAYING)
        self.started += 1
        self.playing[symbol] = Playing(command.recording, recording_account(self.started), symbol, venue, speed)


def _checked(speed: Decimal) -> Decimal:
    if not (speed.is_finite() and SLOWEST <= speed <= FASTEST):
        raise RefusalError(Reason.BAD_SETTING, "speed", "recording_speed", most=FASTEST)
    return speed
