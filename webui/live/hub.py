"""One Redis subscription for the whole web process, which hands each frame, as it came, to the local sockets."""

import asyncio
import logging
from collections import defaultdict
from functools import cache
from typing import Protocol

import msgspec
from redis import RedisError

from exchange_sim.views.statements import Statement
from exchange_sim.worker.messages import (
    EVERYONE,
    FEED,
    HEARTBEAT_SECONDS,
    INSTRUCTORS,
    LEAVING,
    Look,
    Overview,
    Reply,
    Request,
    Send,
    Watch,
    new_reply_channel,
)

from ..access.seats import Seat
from ..core import redis_client
from .fan_out import FanOut
from .socket_messages import PulseMessage

log = logging.getLogger(__name__)

RETRY_SECONDS = 0.3

_decode_reply = msgspec.json.Decoder(Reply).decode
_decode_statement = msgspec.json.Decoder(Statement).decode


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
        self._outbox: list[tuple[int, Request]] = []
        self._has_mail = asyncio.Event()
        self._subscribed = asyncio.Event()
        self._frames = FanOut()
        jobs = (self._listen(), self._post(), self._beat())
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
        self._queue(listener.seat.round_id, Request(body, self._replies, f"{listener.name} {ref}"))

    def _queue(self, round_id: int, request: Request) -> None:
        if len(self._outbox) < redis_client.MOST_WAITING:
            self._outbox.append((round_id, request))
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
                    for round_id, request in requests:
                        # A socket's overview and its heartbeats keep the market awake.
                        redis_client.queue(pipeline, round_id, request, wake=not isinstance(request.body, Send))
                    await pipeline.execute()
            except (RedisError, OSError) as error:
                log.warning("Could not pass requests to Redis: %s", error)

    async def _beat(self) -> None:
        """Tells workers who is connected, and tells sockets that this process is alive."""
        while True:
            await asyncio.sleep(HEARTBEAT_SECONDS)
            for (round_id, audience), by_name in list(self._audiences.items()):
                if audience == EVERYONE:
                    listeners = list(by_name.values())
                    viewers = list({listener.seat.viewer for listener in listeners})
                    connections = [listener.connection for listener in listeners if listener.connection]
                    self._queue(round_id, Request(Watch(viewers, connections)))
                    await self._frames.send(listeners, PulseMessage().text())

    async def _listen(self) -> None:
        while True:
            try:
                async with self._redis.pubsub() as inbox:
                    await inbox.subscribe(self._replies, redis_client.RECHECK)
                    await inbox.psubscribe(f"{FEED}:*")
                    async for message in inbox.listen():
                        await self._hand_on(message)
            except (RedisError, OSError) as error:
                if self._subscribed.is_set():
                    log.warning("Lost Redis: %s", error)
                self._subscribed.clear()
                self._outbox.clear()
                await asyncio.sleep(RETRY_SECONDS)

    async def _hand_on(self, message: dict[str, bytes]) -> None:
        try:
            match str(message["type"]):
                case "psubscribe":
                    # Whatever was published while there was no subscription is gone, so everyone looks again.
                    self._subscribed.set()
                    self._recheck()
                    for listener in self._listeners.values():
                        self.ask(listener, Look(listener.seat.viewer))
                case "message" if message["channel"].decode() == redis_client.RECHECK:
                    self._recheck()
                case "message":
                    reply = _decode_reply(message["data"])
                    name, _, ref = reply.ref.partition(" ")
                    if isinstance(reply.body, Overview):
                        # No frame from before an overview may come after it.
                        await self._frames.flush()
                    if asker := self._listeners.get(name):
                        await asker.tell_reply(reply, ref)
                case "pmessage":
                    await self._publish(message["channel"].decode(), message["data"])
        except Exception:
            log.exception("Could not hand on a message from Redis")

    def _recheck(self) -> None:
        for listener in self._listeners.values():
            listener.recheck()

    async def _publish(self, channel: str, data: bytes) -> None:
        round_id, _, audience = channel.removeprefix(f"{FEED}:").partition(":")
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


def _audiences(seat: Seat) -> list[tuple[int, str]]:
    names = [EVERYONE, *seat.audiences, *([INSTRUCTORS] if seat.viewer.instructor else [])]
    return [(seat.round_id, name) for name in names]


@cache
def hub() -> Hub:
    return Hub()


def open_sockets() -> int:
    """Safe to ask from any thread: only the event loop may make the hub."""
    return len(hub()) if hub.cache_info().currsize else 0
