"""One Redis subscription for the whole web process.

It hands each frame, as it came, to the local sockets, and each update to the copy of a market that programs poll.
"""

import asyncio
import logging
import time
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import count
from typing import Protocol

import msgspec
from redis import RedisError

from exchange_sim.views.statements import Statement
from exchange_sim.worker.messages import (
    EVERYONE,
    FEED,
    FOLLOWERS,
    HEARTBEAT_SECONDS,
    INSTRUCTORS,
    LEAVING,
    PATIENCE_SECONDS,
    Follow,
    Look,
    Overview,
    Reply,
    Request,
    Send,
    Trouble,
    Update,
    Watch,
    new_reply_channel,
)

from ..access.seats import Seat
from ..core import redis_client
from ..core.problems import trouble
from .catching_up import CatchingUp, Ping
from .fan_out import FanOut
from .followed import FollowedMarket
from .known_seats import KnownSeats
from .socket_messages import PulseMessage
from .worker_client import unconfirmed

log = logging.getLogger(__name__)

RETRY_SECONDS = 0.3

_decode_reply = msgspec.json.Decoder(Reply).decode
_decode_statement = msgspec.json.Decoder(Statement).decode
_decode_update = msgspec.json.Decoder(Update).decode


class Listener(Protocol):
    name: str
    seat: Seat
    connection: str | None

    async def pass_on(self, text: str) -> None: ...

    async def dismiss(self) -> None: ...

    def recheck(self) -> None: ...

    async def tell_statement(self, statement: Statement) -> None: ...

    async def tell_reply(self, reply: Reply, ref: str) -> None: ...


class Hub:
    def __init__(self) -> None:
        self._redis = redis_client.asynchronous()
        self._replies = new_reply_channel()
        self._listeners: dict[str, Listener] = {}
        self._audiences: defaultdict[tuple[int, str], dict[str, Listener]] = defaultdict(dict)
        # Each request with its round, and whether it wakes the market.
        self._outbox: list[tuple[int, Request, bool]] = []
        self._has_mail = asyncio.Event()
        self._subscribed = asyncio.Event()
        self._frames = FanOut()
        self.catching_up = CatchingUp()
        self.seats = KnownSeats()
        self.followed: defaultdict[int, FollowedMarket] = defaultdict(FollowedMarket)
        # The replies that HTTP requests wait for. None stands for one that was lost.
        self._awaited: dict[str, asyncio.Future[Reply | None]] = {}
        self._refs = map(str, count())
        jobs = (self._listen(), self._post(), self._beat(), self.seats.keep_checking())
        self._tasks = [asyncio.create_task(job) for job in jobs]

    def __len__(self) -> int:
        return len(self._listeners)

    def add(self, listener: Listener) -> None:
        self._listeners[listener.name] = listener
        for audience in _audiences(listener.seat):
            self._audiences[audience][listener.name] = listener

    def remove(self, listener: Listener) -> None:
        if self._listeners.pop(listener.name, None):
            for audience in _audiences(listener.seat):
                del self._audiences[audience][listener.name]
                if not self._audiences[audience]:
                    del self._audiences[audience]

    def ask(self, listener: Listener, body: Send | Look, ref: str = "") -> None:
        """While Redis is away the request is dropped; a client sends again what was not answered."""
        # A socket's overview and its heartbeats keep the market awake.
        request = Request(body, self._replies, f"{listener.name} {ref}")
        self._queue(listener.seat.round_id, request, wake=isinstance(body, Look))

    async def request(self, round_id: int, bodies: Sequence[Send | Follow]) -> list[object]:
        """Waits for the worker's replies, as `worker_client` does for a view in a thread."""
        awaited = {next(self._refs): asyncio.get_running_loop().create_future() for _ in bodies}
        self._awaited |= awaited
        for ref, body in zip(awaited, bodies, strict=True):
            self._queue(round_id, Request(body, self._replies, ref))
        try:
            async with asyncio.timeout(PATIENCE_SECONDS + 1):
                return [_body_of(await reply) for reply in awaited.values()]
        except TimeoutError:
            raise unconfirmed() from None
        finally:
            for ref in awaited:
                self._awaited.pop(ref, None)

    def _queue(self, round_id: int, request: Request, *, wake: bool = True) -> None:
        if len(self._outbox) < redis_client.MOST_WAITING:
            self._outbox.append((round_id, request, wake))
            self._has_mail.set()

    async def _post(self) -> None:
        """Sends requests in the order they came, as many at a time as have gathered."""
        while True:
            await self._has_mail.wait()
            await self._subscribed.wait()
            self._has_mail.clear()
            requests, self._outbox = self._outbox, []
            try:
                async with self._redis.pipeline(transaction=False) as pipeline:
                    for round_id, request, wake in requests:
                        redis_client.queue(pipeline, round_id, request, wake=wake)
                    await pipeline.execute()
            except (RedisError, OSError) as error:
                log.warning("Could not pass requests to Redis: %s", error)

    async def _beat(self) -> None:
        """Tells workers who is connected or polling, and tells sockets that this process is alive."""
        while True:
            await asyncio.sleep(HEARTBEAT_SECONDS)
            for round_id, market in list(self.followed.items()):
                if watch := market.heartbeat():
                    self._queue(round_id, Request(watch))
                elif market.is_unread():
                    del self.followed[round_id]
            for (round_id, audience), by_name in list(self._audiences.items()):
                if audience == EVERYONE:
                    listeners = list(by_name.values())
                    viewers = list({listener.seat.viewer for listener in listeners})
                    connections = [listener.connection for listener in listeners if listener.connection]
                    self._queue(round_id, Request(Watch(viewers, connections)))
                    await self._frames.send(listeners, PulseMessage().text())

    async def _listen(self) -> None:
        # A connection that mended itself unnoticed could answer a ping although it had missed messages.
        redis = redis_client.asynchronous(retries=0)
        while True:
            try:
                async with redis.pubsub() as inbox:
                    await inbox.subscribe(self._replies, redis_client.RECHECK, redis_client.SEATS)
                    await inbox.psubscribe(f"{FEED}:*")
                    async for message in inbox.listen():
                        if message["type"] == "psubscribe":
                            self._start_afresh(inbox.ping)
                        await self._hand_on(message)
            except (RedisError, OSError) as error:
                if self._subscribed.is_set():
                    log.warning("Lost Redis: %s", error)
                self._subscribed.clear()
                self._outbox.clear()
                self._start_afresh(None)
                await asyncio.sleep(RETRY_SECONDS)

    def _start_afresh(self, ping: Ping | None) -> None:
        """Whatever was published while there was no subscription is gone."""
        self.followed.clear()
        self.seats.doubt()
        self.catching_up.subscribed(ping)
        for ref in list(self._awaited):
            self._settle(ref, None)

    def _settle(self, ref: str, reply: Reply | None) -> None:
        if (awaited := self._awaited.pop(ref, None)) and not awaited.done():
            awaited.set_result(reply)

    async def _hand_on(self, message: dict[str, bytes]) -> None:
        try:
            match str(message["type"]):
                case "pong":
                    self.catching_up.hear_pong()
                case "psubscribe":
                    self._subscribed.set()
                    self._recheck()
                    for listener in self._listeners.values():
                        self.ask(listener, Look(listener.seat.viewer))
                case "message" if message["channel"].decode() == redis_client.RECHECK:
                    self._recheck()
                case "message" if message["channel"].decode() == redis_client.SEATS:
                    self.seats.doubt()
                case "message":
                    reply = _decode_reply(message["data"])
                    name, _, ref = reply.ref.partition(" ")
                    if isinstance(reply.body, Overview):
                        # No frame from before an overview may come after it.
                        await self._frames.flush()
                    if asker := self._listeners.get(name):
                        await asker.tell_reply(reply, ref)
                    else:
                        self._settle(name, reply)
                case "pmessage":
                    await self._publish(message["channel"].decode(), message["data"])
        except Exception:
            log.exception("Could not hand on a message from Redis")

    def _recheck(self) -> None:
        for listener in self._listeners.values():
            listener.recheck()

    async def _publish(self, channel: str, data: bytes) -> None:
        round_id, _, audience = channel.removeprefix(f"{FEED}:").partition(":")
        if market := self.followed.get(int(round_id)):
            if audience == FOLLOWERS:
                market.hear(_decode_update(data))
            elif audience == EVERYONE:
                market.heard_at = time.monotonic()
            elif (audience, data) == (LEAVING, EVERYONE.encode()):
                del self.followed[int(round_id)]
        addressed = data.decode() if audience == LEAVING else audience
        listeners = list(self._audiences.get((int(round_id), addressed), {}).values())
        if audience == LEAVING:
            for listener in listeners:
                await listener.dismiss()
        elif audience in (EVERYONE, INSTRUCTORS):
            await self._frames.send(listeners, data.decode())
        elif listeners:
            statement = _decode_statement(data)
            for listener in listeners:
                await listener.tell_statement(statement)


def _body_of(reply: Reply | None) -> object:
    if reply is None:
        raise unconfirmed()
    if isinstance(reply.body, Trouble):
        raise trouble(reply.body)
    return reply.body


def _audiences(seat: Seat) -> list[tuple[int, str]]:
    names = [EVERYONE, *seat.audiences, *([INSTRUCTORS] if seat.viewer.instructor else [])]
    return [(seat.round_id, name) for name in names]


@cache
def hub() -> Hub:
    return Hub()


def open_sockets() -> int:
    """Safe to ask from any thread: only the event loop may make the hub."""
    return len(hub()) if hub.cache_info().currsize else 0
