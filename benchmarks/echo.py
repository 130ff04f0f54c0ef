"""The least that could stand in for the exchange: the same daphne and Redis, no engine and no database.

A message goes from its socket through a Redis stream to a second process, which publishes a canned answer.
That process also publishes the frames that it is handed, at the times that the real exchange sent them.
"""

import asyncio
import os
import socket
import subprocess
import sys
import time
from collections import deque
from functools import cache
from pathlib import Path
from typing import Any

import msgspec
from channels.consumer import get_handler_name
from channels.generic.websocket import AsyncWebsocketConsumer
from django.conf import settings
from redis import Redis

from webui.core import garbage, redis_client
from webui.launch.embedded_redis import embedded_redis
from webui.live.fan_out import FanOut

STREAM, ANSWERS, FRAMES = "requests", "answers", "frames"


class EchoSocket(AsyncWebsocketConsumer):
    async def dispatch(self, message: Any) -> None:
        await getattr(self, get_handler_name(message))(message)

    async def connect(self) -> None:
        self.name = str(id(self)).encode()
        relay().sockets[self.name] = self
        await self.accept()
        await relay().subscribed.wait()
        await self.send('{"type":"overview","frame":{"number":0}}')

    async def disconnect(self, code: int) -> None:
        relay().sockets.pop(self.name, None)

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        relay().ask(self.name + b" " + (text_data or "").encode())

    async def pass_on(self, text: str) -> None:
        await self.send(text)


class Relay:
    """Like the product's hub, it sends requests together, and lets answers pass the frames."""

    def __init__(self) -> None:
        self.sockets: dict[bytes, EchoSocket] = {}
        self.subscribed = asyncio.Event()
        self._redis = redis_client.asynchronous()
        self._outbox: list[bytes] = []
        self._has_mail = asyncio.Event()
        self._frames = FanOut()
        self._tasks = [asyncio.create_task(job) for job in (self._post(), self._listen())]

    def ask(self, request: bytes) -> None:
        self._outbox.append(request)
        self._has_mail.set()

    async def _post(self) -> None:
        while await self._has_mail.wait():
            self._has_mail.clear()
            requests, self._outbox = self._outbox, []
            async with self._redis.pipeline(transaction=False) as pipeline:
                for request in requests:
                    pipeline.xadd(STREAM, {"request": request}, maxlen=redis_client.MOST_WAITING)
                await pipeline.execute()

    async def _listen(self) -> None:
        async with self._redis.pubsub(ignore_subscribe_messages=True) as inbox:
            await inbox.subscribe(ANSWERS, FRAMES)
            self.subscribed.set()
            async for message in inbox.listen():
                to, _, data = message["data"].partition(b" ")
                if not to:
                    await self._frames.send(self.sockets.values(), data.decode())
                elif asker := self.sockets.get(to):
                    await asker.pass_on(data.decode())


relay = cache(Relay)


def _answer(redis: Any) -> None:
    """A message that names a `script` file starts its frames; any other is answered."""
    frames: deque[tuple[float, str]] = deque()
    read_up_to, order = b"0", None
    garbage.collect_seldom()
    while True:
        wait = max(int((frames[0][0] - time.monotonic()) * 1_000), 1) if frames else 200
        with redis.pipeline(transaction=False) as pipeline:
            for _, items in redis.xread({STREAM: read_up_to}, block=wait):
                for read_up_to, fields in items:  # noqa: B007 - the last id is where to read from next
                    sender, _, text = fields[b"request"].partition(b" ")
                    message = msgspec.json.decode(text)
                    if "script" in message:
                        script = msgspec.json.decode(Path(message["script"]).read_bytes())
                        frames = deque((time.monotonic() + at, frame) for at, frame in script["frames"])
                        order = script["order"]
                    else:
                        answer = {"type": "answer", "ref": message["ref"], "ok": True, "order": order}
                        pipeline.publish(ANSWERS, sender + b" " + msgspec.json.encode(answer))
            while frames and frames[0][0] <= time.monotonic():
                pipeline.publish(FRAMES, f" {frames.popleft()[1]}")
            pipeline.execute()


def _serve() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "webui.settings"
    import django

    django.setup()
    from webui.launch.server import serve

    with embedded_redis() as (command, url), socket.create_server(("127.0.0.1", 0), backlog=1_024) as listener:
        os.environ["REDIS_URL"] = settings.REDIS_URL = url
        children = [subprocess.Popen(command)]
        while not Path(url.removeprefix("unix://")).exists():
            time.sleep(0.05)
        children.append(subprocess.Popen([sys.executable, "-m", "benchmarks.echo", "answer"]))
        listener.setblocking(False)
        print(listener.getsockname()[1], flush=True)
        try:
            serve(EchoSocket.as_asgi(), f"fd:fileno={os.dup(listener.fileno())}")
        finally:
            for child in reversed(children):
                child.terminate()
                child.wait()


if __name__ == "__main__":
    if sys.argv[1:] == ["answer"]:
        _answer(Redis.from_url(os.environ["REDIS_URL"]))
    else:
        _serve()
