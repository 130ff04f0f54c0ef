"""Answers programs' requests on the event loop, without Django's middleware, a thread or a query.

Django answers the first request of each kind, and its headers and language are repeated for the rest. It also gets
whatever is unusual: no valid key, an archived market, a parameter that is wrong, a long body, or no Redis.
"""

import io
import re
from collections import Counter
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from asgiref.sync import sync_to_async
from django.core.exceptions import BadRequest, SuspiciousOperation
from django.core.handlers.asgi import ASGIRequest
from django.core.handlers.exception import response_for_exception
from django.db import OperationalError
from django.http import HttpRequest, HttpResponse
from django.utils import translation

from ..core.middleware import database_failure
from ..core.problems import ProblemError
from ..live.feed_reader import FeedReader
from ..live.hub import hub
from ..live.readers import Reader

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
Application = Callable[[Message, Receive, Send], Awaitable[None]]
Headers = list[tuple[bytes, bytes]]

# The headers of a request that Django's middleware goes by.
DECIDING = frozenset({b"host", b"accept-language", b"cookie"})
MOST_KINDS = 2_000
LONGEST_KIND = 2_000


class Asked(NamedTuple):
    """A request that has been read. The first of `keys` that opens a seat counts. `answer` gives the JSON."""

    keys: Sequence[str]
    answer: Callable[[Reader], Awaitable[bytes]]


@dataclass(frozen=True, eq=False)
class ShortRoute:
    """`read` takes the parts of the path too, and returns None to leave the request to Django."""

    pattern: re.Pattern[str]
    read: Callable[[HttpRequest, dict[str, str]], Asked | None]
    failure: Callable[[HttpRequest, ProblemError], HttpResponse]


class Usual(NamedTuple):
    """How Django answered a request of the same kind."""

    headers: Headers
    language: str


# By method.
routes: dict[str, list[ShortRoute]] = {}
totals: Counter[str] = Counter()


class ShortPath:
    def __init__(self, django: Application) -> None:
        self._django = django
        self._usual: dict[tuple[object, ...], Usual] = {}

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        for route in () if scope.get("root_path") else routes.get(scope["method"], ()):
            if match := route.pattern.fullmatch(scope["path"]):
                return await self._serve(route, match.groupdict(), scope, receive, send)
        return await self._django(scope, receive, send)

    async def _serve(
        self, route: ShortRoute, parts: dict[str, str], scope: Message, receive: Receive, send: Send
    ) -> None:
        first = await receive()
        is_whole = first["type"] == "http.request" and not first.get("more_body")
        try:
            request = ASGIRequest(scope, io.BytesIO(first.get("body", b"")))
            asked = route.read(request, parts) if is_whole else None
        except (SuspiciousOperation, BadRequest, UnicodeDecodeError):
            asked = None
        deciding = [header for header in scope["headers"] if header[0] in DECIDING]
        kind = (route, scope.get("scheme"), *deciding)
        usual = self._usual.get(kind)
        if asked and usual and (reader := await _reader_for(asked, request)):
            translation.activate(usual.language)
            totals["requests"] += 1
            return await _respond(send, usual.headers, await _answer(route, asked, request, reader))
        learns = asked and not usual and sum(len(value) for _name, value in deciding) <= LONGEST_KIND
        return await self._django(scope, _again(first, receive), self._learning(kind, send) if learns else send)

    def _learning(self, kind: tuple[object, ...], send: Send) -> Send:
        async def learn(message: Message) -> None:
            headers = {name.lower(): (name, value) for name, value in message.get("headers", ())}
            if message.get("status") == 200 and b"set-cookie" not in headers:
                if len(self._usual) >= MOST_KINDS:
                    del self._usual[next(iter(self._usual))]
                headers.pop(b"content-length", None)
                self._usual[kind] = Usual(list(headers.values()), headers[b"content-language"][1].decode())
            await send(message)

        return learn


async def _reader_for(asked: Asked, request: HttpRequest) -> Reader | None:
    shared = hub()
    if not await (shared.catching_up.before_read() if request.method == "GET" else shared.catching_up.before_command()):
        return None
    for key in asked.keys:
        if seat := await shared.seats.find(key):
            return None if seat.archived else FeedReader(seat, shared)
    return None


async def _answer(route: ShortRoute, asked: Asked, request: HttpRequest, reader: Reader) -> bytes | HttpResponse:
    try:
        return await asked.answer(reader)
    except ProblemError as problem:
        return route.failure(request, problem)
    except OperationalError as error:
        return database_failure(request, error)
    except Exception as error:
        return await sync_to_async(response_for_exception, thread_sensitive=False)(request, error)


async def _respond(send: Send, usual: Headers, answer: bytes | HttpResponse) -> None:
    if isinstance(answer, bytes):
        status, headers, body = 200, usual, answer
    else:
        own = {name.encode(): value.encode("latin-1") for name, value in answer.items()}
        status, headers, body = answer.status_code, list((dict(usual) | own).items()), answer.content
    length = (b"Content-Length", b"%d" % len(body))
    await send({"type": "http.response.start", "status": status, "headers": [*headers, length]})
    await send({"type": "http.response.body", "body": body})


def _again(first: Message, receive: Receive) -> Receive:
    """Gives Django the message that was taken from it."""
    taken = [first]

    async def again() -> Message:
        return taken.pop() if taken else await receive()

    return again
