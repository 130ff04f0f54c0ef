"""The worker's replies as they are sent on, the same for HTTP and for sockets."""

from msgspec import Struct

from exchange_sim.engine.vocabulary import Reason
from exchange_sim.teaching.statements import Order, Statement, tell_order, tell_refusal, tell_statement
from exchange_sim.worker import messages
from exchange_sim.worker.messages import Answer, EncodedFrame, EncodedXray

from ..access import seats
from ..core.problems import ProblemError

STATUSES = {
    Reason.UNKNOWN_ORDER: 404,
    Reason.UNKNOWN_TRADE: 404,
    Reason.DUPLICATE_ID: 409,
    Reason.WRONG_PHASE: 409,
    Reason.SUSPENDED: 403,
}


class Seat(Struct):
    name: str
    account: str
    member: str | None
    instructor: bool


class Overview(Struct):
    """All that a seat may see."""

    seat: Seat
    round: int
    members: tuple[str, ...]
    frame: EncodedFrame
    xray: EncodedXray
    statement: Statement


def answered(answer: Answer) -> Order | None:
    """The order as it stands, or None for a command about no order. A refusal is raised."""
    if answer.refusal:
        told = tell_refusal(answer.refusal, answer.rulebook)
        raise ProblemError(told.reason, told.why, told.field, status=STATUSES.get(answer.refusal.reason, 422))
    return tell_order(answer.order) if answer.order else None


def overview(seat: seats.Seat, seen: messages.Overview) -> Overview:
    who = Seat(seat.name, seat.account, seat.viewer.member, seat.viewer.instructor)
    return Overview(who, seat.round_id, seat.members, seen.frame, seen.instructor_frame, tell_statement(seen.statement))
