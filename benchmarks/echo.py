"""The least that could stand in for the exchange: the same daphne and Redis, no engine and no database.

A message goes from its socket through a Redis stream to a second process, which publishes a canned answer.
That process also publishes the frames that it is handed, at the times that the real exchange sent them.
"""

import asyncio
import json
import os
import socket
import subprocess
import sys
import time
from collections import deque
from pathlib import Path
from typing import Any

from channels.consumer import get_handler_name
from channels.generic.websocket import AsyncWebsocketConsumer
from redis import Redis
from redis.asyncio import Redis as AsyncRedis

from webui.launch.embedded_redis import embedded_redis

STREAM, ANSWERS, FRAMES = "requests", "answers", "frames"


class EchoSocket(AsyncWebsocketConsumer):
    sockets: dict[bytes, "EchoSocket"] = {}
    redis: AsyncRedis | None = None
    relay: asyncio.Task[None]

    async def dispatch(self, message: Any) -> None:
        await getattr(self, get_handler_name(message))(message)

    async def connect(self) -> None:
        if EchoSocket.redis is None:
            EchoSocket.redis = AsyncRedis.from_url(os.environ["REDIS_URL"], socket_timeout=None, max_connections=2_000)
            EchoSocket.relay = asyncio.create_task(_relay(EchoSocket.redis))
        self.sockets[str(id(self)).encode()] = self
        await self.accept()
        await self.send('{"type":"overview","frame":{"number":0}}')

    async def disconnect(self, code: int) -> None:
        self.sockets.pop(str(id(self)).encode(), None)

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        if self.redis:
            await self.redis.xadd(STREAM, {"from": id(self), "text": text_data or ""}, maxlen=10_000)


async def _relay(redis: AsyncRedis) -> None:
    async with redis.pubsub(ignore_subscribe_messages=True) as inbox:
        await inbox.subscribe(ANSWERS, FRAMES)
        async for message in inbox.listen():
            to, _, data = message["data"].partition(b" ")
            text, sockets = data.decode(), EchoSocket.sockets
            for one in [sockets[to]] if to in sockets else [] if to else list(sockets.values()):
                await one.send(text)


def _answer(redis: Any) -> None:
    """A message that names a `script` file starts its frames; any other is answered."""
    frames: deque[tuple[float, str]] = deque()
    read_up_to, order = b"0", None
    while True:
        wait = max(int((frames[0][0] - time.monotonic()) * 1_000), 1) if frames else 200
        with redis.pipeline(transaction=False) as pipeline:
            for _, items in redis.xread({STREAM: read_up_to}, block=wait):
                for read_up_to, fields in items:  # noqa: B007 - the last id is where to read from next
                    message = json.loads(fields[b"text"])
                    if "script" in message:
                        script = json.loads(Path(message["script"]).read_text())
                        frames, order = (
                            deque((time.monotonic() + at, text) for at, text in script["frames"]),
                            script["order"],
                        )
                    else:
                        answer = json.dumps(
                            {"type": "answer", "ref": message["ref"], "ok": True, "order": order}, separators=(",", ":")
                        )
                        pipeline.publish(ANSWERS, fields[b"from"] + b" " + answer.encode())
            while frames and frames[0][0] <= time.monotonic():
                pipeline.publish(FRAMES, f" {frames.popleft()[1]}")
            pipeline.execute()


def _serve() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "webui.settings"
    import django

    django.setup()
    from webui.launch.server import serve

    with embedded_redis() as (command, url), socket.create_server(("127.0.0.1", 0), backlog=1_024) as listener:
        os.environ["REDIS_URL"] = url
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
