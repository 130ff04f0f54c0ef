"""A client for HTTP that does as little as it can, so that the server gets the machine."""

import asyncio
import json
import re
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass

LENGTH = re.compile(rb"\r\ncontent-length: (\d+)", re.IGNORECASE)


class WrongAnswerError(Exception):
    pass


@dataclass
class Program:
    """One connection that is kept open, with the headers that Python's `requests` sends."""

    reader: asyncio.StreamReader
    writer: asyncio.StreamWriter
    key: str

    async def call(self, method: str, path: str, body: dict[str, object] | None = None, status: int = 200) -> bytes:
        content = json.dumps(body) if body else ""
        lines = [
            f"{method} {path} HTTP/1.1",
            "Host: 127.0.0.1",
            "User-Agent: python-requests/2.32.4",
            "Accept-Encoding: gzip, deflate",
            "Accept: */*",
            "Connection: keep-alive",
            f"X-API-Key: {self.key}" if path.startswith("/v1/") else f"Authorization: Bearer {self.key}",
            *([] if method == "GET" else [f"Content-Length: {len(content)}"]),
        ]
        self.writer.write("\r\n".join([*lines, "", content]).encode())
        head = await self.reader.readuntil(b"\r\n\r\n")
        answer = await self.reader.readexactly(int(length[1]) if (length := LENGTH.search(head)) else 0)
        if int(head[9:12]) != status:
            raise WrongAnswerError(f"{method} {path}: {head[9:12].decode()} {answer.decode()}")
        return answer


@asynccontextmanager
async def program(port: int, key: str) -> AsyncIterator[Program]:
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    try:
        yield Program(reader, writer, key)
    finally:
        writer.close()
