"""Every message that the server sends on a socket. `docs/api.md` says when each one comes."""

from typing import Annotated

from msgspec import Meta, Struct

from exchange_sim.teaching.statements import Order, Statement
from exchange_sim.views.frames import AbridgedFrame, Xray
from exchange_sim.views.plain import Inline, encoded
from exchange_sim.views.problems import Problem

from .replies import Overview


class Message(Struct, tag_field="type"):
    def text(self) -> str:
        return encoded(self).decode()


class OverviewMessage(Message, tag="overview"):
    overview: Inline[Overview]


class StatementMessage(Message, tag="statement"):
    statement: Inline[Statement]


class AcceptedMessage(Message, tag="answer"):
    ref: str
    order: Order | None
    ok: Annotated[bool, Meta(extra={"const": True})] = True


class RefusedMessage(Message, tag="answer"):
    problem: Inline[Problem]
    ref: str
    ok: Annotated[bool, Meta(extra={"const": False})] = False


class TroubleMessage(Message, tag="trouble"):
    problem: Inline[Problem]
    ref: str


class PollMessage(Message, tag="poll"):
    pass


class PulseMessage(Message, tag="pulse"):
    pass


class MovedMessage(Message, tag="moved"):
    pass


SocketMessage = (
    OverviewMessage
    | AbridgedFrame
    | Xray
    | StatementMessage
    | AcceptedMessage
    | RefusedMessage
    | TroubleMessage
    | PollMessage
    | PulseMessage
    | MovedMessage
)
