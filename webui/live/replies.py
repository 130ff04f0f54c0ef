"""The worker's replies as plain data, the same for HTTP and for sockets."""

from typing import Any

from exchange_sim.engine.vocabulary import Reason
from exchange_sim.teaching.statements import tell_order, tell_refusal, tell_statement
from exchange_sim.worker.messages import Answer, Overview

from ..access.seats import Seat
from ..core.problems import ProblemError

STATUSES = {
    Reason.UNKNOWN_ORDER: 404,
    Reason.UNKNOWN_TRADE: 404,
    Reason.DUPLICATE_ID: 409,
    Reason.WRONG_PHASE: 409,
    Reason.SUSPENDED: 403,
}


def answered(answer: Answer) -> dict[str, Any]:
    """The order as it stands, or nothing for a command about no order. A refusal is raised."""
    if answer.refusal:
        told = tell_refusal(answer.refusal, answer.rulebook)
        raise ProblemError(**told, status=STATUSES.get(answer.refusal.reason, 422))
    return tell_order(answer.order) if answer.order else {}


def overview(seat: Seat, seen: Overview) -> dict[str, Any]:
    viewer = seat.viewer
    return {
        "seat": {
            "name": seat.name,
            "account": viewer.account,
            "member": viewer.member,
            "instructor": viewer.instructor,
        },
        "round": seat.round_id,
        "members": seat.members,
        "frame": seen.frame,
        "xray": seen.instructor_frame,
        "statement": tell_statement(seen.statement),
    }
