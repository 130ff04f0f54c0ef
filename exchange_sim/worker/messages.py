"""What web processes and workers say to each other through Redis. None of it is stored there for long."""

import hashlib
import secrets
import uuid
from typing import Annotated

import msgspec
from msgspec import Raw, Struct

from ..classroom.commands import AnyCommand
from ..engine.commands import Entered
from ..engine.events import Rejected
from ..views.blotter import OrderRecord
from ..views.frames import Frame, Xray
from ..views.plain import json_of
from ..views.rulebooks import Rulebook
from ..views.statements import Statement, Viewer
from .topics import AnyTopic

# A request that has waited longer is dropped: its sender has been told that it was not confirmed.
PATIENCE_SECONDS = 10
# A market that nobody asks about for this long is put away, and its time stands still.
IDLE_SECONDS = 60
HEARTBEAT_SECONDS = 2
# A worker that has not been through its loop for this long counts as dead.
ALIVE_SECONDS = 3
KEY_BYTES = 12

PREFIX = "exchange-sim"
WANTED = f"{PREFIX}:wanted"
WORKERS = f"{PREFIX}:workers"
TOTALS = f"{PREFIX}:totals"
FEED = f"{PREFIX}:feed"

EVERYONE = "everyone"
INSTRUCTORS = "instructors"
# The message on this channel names an audience whose seats have changed, and whose sockets are to be closed.
LEAVING = "leaving"
# The messages on this channel are of the type `Update`. They are for web processes, and reach no socket.
FOLLOWERS = "followers"

# The worker encodes a frame once, and web processes pass it on as it is.
EncodedFrame = Annotated[Raw, json_of(Frame)]
EncodedXray = Annotated[Raw, json_of(Xray | None)]


def requests_key(round_id: int) -> str:
    return f"{PREFIX}:requests:{round_id}"


def lease_key(round_id: int) -> str:
    return f"{PREFIX}:lease:{round_id}"


def feed_channel(round_id: int, audience: str) -> str:
    """The audience is EVERYONE, INSTRUCTORS or an account."""
    return f"{FEED}:{round_id}:{audience}"


def new_reply_channel() -> str:
    return f"{PREFIX}:replies:{uuid.uuid4().hex}"


class Send(Struct, tag="send"):
    """A command. A second one with the same `key` gets the first one's answer, and does nothing.

    `older_key` is the key that the first release gave the same command, where that differs. A journal may hold either.
    """

    key: str
    command: AnyCommand
    viewer: Viewer | None = None
    older_key: str | None = None


class Look(Struct, tag="look"):
    """Asks for all that a viewer may see."""

    viewer: Viewer


class Follow(Struct, tag="follow"):
    """Asks for these topics to be published at once, and then whenever they change."""

    viewer: Viewer
    topics: list[AnyTopic]


class Watch(Struct, tag="watch"):
    """A web process's heartbeat: who it has connected or polling, and which topics were read since the last."""

    viewers: list[Viewer]
    connections: list[str]
    topics: list[AnyTopic] = []


class Request(Struct):
    body: Send | Look | Follow | Watch
    reply_to: str = ""
    ref: str = ""


class Answer(Struct, tag="answer", omit_defaults=True):
    refusal: Rejected | None = None
    order: OrderRecord | None = None
    # The one that explains the refusal.
    rulebook: Rulebook = None


class Overview(Struct, tag="overview"):
    """The whole public frame, the instructor's frame if the viewer is one, and the viewer's own statement."""

    frame: EncodedFrame
    instructor_frame: EncodedXray
    statement: Statement


class Following(Struct, tag="following"):
    """`at` is the market's time."""

    at: int


class Trouble(Struct, tag="trouble"):
    """The market cannot run, and why."""

    problem: str


class Reply(Struct):
    ref: str
    body: Answer | Overview | Following | Trouble


class ChangedOrder(Struct, array_like=True):
    """`record` is an `OrderRecord`."""

    id: str
    status: str
    record: Raw


class Update(Struct):
    """What one turn changed in the followed topics. With a new `epoch`, all that was published before is void."""

    epoch: str
    sequence: int
    at: int
    views: list[tuple[AnyTopic, Raw]]
    orders: list[ChangedOrder]
    dropped: list[AnyTopic]


def key_for(account: str, command: AnyCommand, ref: str | None) -> str:
    """An order is known by its content, so sending it again is harmless. Other commands go by the sender's `ref`."""
    identity = b"" if isinstance(command, Entered) else (ref or uuid.uuid4().hex).encode(errors="replace")
    digest = hashlib.blake2b(account.encode() + b"\0" + identity + msgspec.json.encode(command), digest_size=KEY_BYTES)
    return digest.hexdigest()


def new_key() -> str:
    """A key that no journal has seen."""
    return secrets.token_hex(KEY_BYTES)
