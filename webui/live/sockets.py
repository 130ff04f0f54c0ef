"""A trader's WebSocket: commands in; frames, statements and answers out."""

import contextvars
import uuid
from functools import partial
from typing import Any
from urllib.parse import parse_qs, urlsplit

from channels.consumer import get_handler_name
from channels.db import database_sync_to_async
from channels.generic.websocket import AsyncWebsocketConsumer
from django.conf import settings
from django.contrib.auth import get_user
from django.contrib.sessions.backends.db import SessionStore
from django.http import HttpRequest
from django.http.request import split_domain_port, validate_host
from django.utils import translation

from exchange_sim.classroom.accounts import qualified
from exchange_sim.teaching.statements import tell_statement
from exchange_sim.views.statements import Statement
from exchange_sim.worker import signing
from exchange_sim.worker.messages import Answer, Look, Overview, Reply, Trouble

from ..access import rate_limits
from ..access.seats import Seat, browser_seat, seat_by_key
from ..core import languages
from ..core.problems import ProblemError, trouble
from . import gateway, replies
from . import socket_messages as m
from .hub import hub
from .seat_checks import SeatCheck

LONGEST_REF = 64
# Even refusing costs time that the class shares, so a socket that sends little else is closed, with this code.
MOST_STRIKES = 1_000
FLOODING = 4429
# An overview is the most expensive thing that a trader can ask for.
LOOK_COST = 50


class MarketSocket(AsyncWebsocketConsumer):
    seat: Seat
    name = ""
    connection: str | None = None
    _connection_name: str | None = None
    _strikes = 0
    _closed = False
    # Only an instructor's socket has one, so no student's order waits for the database here.
    _check: SeatCheck | None = None
    # The hub calls from its own task, so the socket's language goes with it. Entering a context is nearly free.
    _reader: contextvars.Context

    async def __call__(self, *arguments: Any) -> None:
        try:
            await super().__call__(*arguments)
        finally:
            # Not in `disconnect`, which a consumer that raises or is cancelled never gets.
            if self.name:
                self._leave()

    async def dispatch(self, message: Any) -> None:
        """Channels would first hop to the database thread, where one slow query stalls every socket."""
        await getattr(self, get_handler_name(message))(message)

    async def connect(self) -> None:
        headers = {name.decode("latin-1"): value.decode("latin-1") for name, value in self.scope["headers"]}
        query = {name: values[0] for name, values in parse_qs(self.scope["query_string"].decode("latin-1")).items()}
        scheme, _, token = headers.get("authorization", "").partition(" ")
        token = token if scheme.lower() == "bearer" else ""
        if not _is_ours(headers, needs_origin=not token):
            await self.close()
            return
        find_seat = partial(self._find_seat, token, instructor=query.get("as") == "instructor")
        seat = await database_sync_to_async(find_seat)()
        if seat is None or seat.archived:
            await self.close()
            return
        self.seat, self.name = seat, uuid.uuid4().hex
        if signing.NAME.fullmatch(name := query.get("connection", "")):
            self._connection_name, self.connection = name, qualified(seat.account, name)
        translation.activate(languages.of_socket(headers, query.get("language", "")))
        self._reader = contextvars.copy_context()
        await self.accept()
        if seat.viewer.instructor:
            self._check = SeatCheck(lambda: _instructs(find_seat()), self._send_text, self._unseat)
            # A change may have been announced since the seat was found.
            self._check.recheck()
        hub().add(self)
        hub().ask(self, Look(seat.viewer))

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        if self._closed:
            return
        ref = ""
        try:
            values = gateway.read_json(text_data or bytes_data or "")
            given = values.pop("ref", None)
            whole_ref = "" if given is None else str(given)
            ref = whole_ref[:LONGEST_REF]
            looks = values.get("action") == "look"
            rate_limits.spend(self.seat, LOOK_COST if looks else 1)
            if self._check and not await self._check.confirm():
                return
            if looks:
                hub().ask(self, Look(self.seat.viewer), ref)
            else:
                hub().ask(self, gateway.prepare(self.seat, values, whole_ref, self._connection_name), ref)
            self._strikes = max(self._strikes - 1, 0)
        except ProblemError as problem:
            await self.pass_on(m.RefusedMessage(problem.told(), ref).text())
            self._strikes += 1
            if self._strikes == MOST_STRIKES:
                await self._hang_up(FLOODING)

    async def pass_on(self, text: str) -> None:
        await (self._check.send(text) if self._check else self._send_text(text))

    async def dismiss(self) -> None:
        await self._send_text(m.MovedMessage().text())
        await self._hang_up()

    def recheck(self) -> None:
        if self._check:
            self._check.recheck()

    async def tell_statement(self, statement: Statement) -> None:
        await self.pass_on(m.StatementMessage(self._reader.run(tell_statement, statement)).text())

    async def tell_reply(self, reply: Reply, ref: str) -> None:
        await self.pass_on(self._reader.run(self._message_for, reply, ref).text())

    def _message_for(self, reply: Reply, ref: str) -> m.Message:
        if isinstance(reply.body, Overview):
            return m.OverviewMessage(replies.overview(self.seat, reply.body))
        if isinstance(reply.body, Trouble):
            return m.TroubleMessage(trouble(reply.body).told(), ref)
        assert isinstance(reply.body, Answer)
        try:
            return m.AcceptedMessage(ref, replies.answered(reply.body))
        except ProblemError as refusal:
            return m.RefusedMessage(refusal.told(), ref)

    async def _send_text(self, text: str) -> None:
        if not self._closed:
            await self.send(text_data=text)

    async def _unseat(self) -> None:
        """A browser is not sent `moved`. It would reload before its new cookie had come, and be signed out."""
        await (self.dismiss() if self.seat.key_id else self._hang_up())

    async def _hang_up(self, code: int | None = None) -> None:
        if not self._closed:
            self._leave()
            await self.close(code)

    def _leave(self) -> None:
        self._closed = True
        hub().remove(self)
        if self._check:
            self._check.stop()

    def _find_seat(self, token: str, *, instructor: bool) -> Seat | None:
        scope: Any = self.scope
        code = scope["url_route"]["kwargs"]["code"]
        if token:
            seat = seat_by_key(token)
            return seat if seat and seat.code == code.upper() else None
        # Read here, once: Channels' session middleware would look at the session again for every message sent.
        request = HttpRequest()
        request.session = SessionStore(scope["cookies"].get(settings.SESSION_COOKIE_NAME))
        return browser_seat(request.session, get_user(request), code, instructor=instructor)


def _instructs(seat: Seat | None) -> bool:
    return seat is not None and seat.viewer.instructor


def _is_ours(headers: dict[str, str], *, needs_origin: bool) -> bool:
    """Browsers send cookies with any site's socket, so the page must have come from this very host and port."""
    host = headers.get("host", "").lower()
    if not validate_host(split_domain_port(host)[0], settings.ALLOWED_HOSTS):
        return False
    if "origin" not in headers:
        return not needs_origin
    try:
        return urlsplit(headers["origin"]).netloc.lower() == host
    except ValueError:
        return False
