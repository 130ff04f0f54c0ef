"""Joining a market from a program."""

from django.http import HttpRequest
from msgspec import Struct

from ..access import seats
from ..history.attendance import arrive
from ..routing.routes import Router

router = Router("market")


class Joining(Struct):
    """A market's code with a name makes a new seat. A personal code opens the seat that it belongs to."""

    code: str
    name: str = ""


class Joined(Struct):
    token: str
    personal_code: str
    name: str
    member: str
    market: str


@router.route("POST", "/join", role="anyone", body=Joining)
def join(request: HttpRequest, body: Joining) -> Joined:
    """Takes a seat, and gives a key to it."""
    trader = seats.join(body.code, body.name, request.META["REMOTE_ADDR"])
    arrive(trader)
    return Joined(seats.issue_key(trader), trader.spelt_code, trader.name, trader.member.code, trader.market.code)
