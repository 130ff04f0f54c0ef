"""Joining a market from a program."""

from django.http import HttpRequest
from msgspec import Struct

from ..access import seats
from ..history.attendance import arrive
from ..routing.routes import Router

router = Router("market")


class Joining(Struct):
    """A market's code with a name makes a new seat. A personal code opens the seat that it belongs to.

    With a personal code for a course, `market` is the code of one of its markets. Left out, it is the newest.
    """

    code: str
    name: str = ""
    market: str = ""


class Joined(Struct):
    token: str
    personal_code: str
    name: str
    member: str
    market: str


@router.route("POST", "/join", role="anyone", body=Joining)
def join(request: HttpRequest, body: Joining) -> Joined:
    """Takes a seat, and gives a key to it."""
    trader, personal_code = seats.join(body.code, body.name, request.META["REMOTE_ADDR"], body.market)
    arrive(trader)
    return Joined(seats.issue_key(trader), personal_code, trader.name, trader.member.code, trader.market.code)
